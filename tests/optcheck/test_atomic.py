import pytest

from optcheck import atomic
from optcheck.errors import InputError


def test_an_interrupted_write_leaves_the_old_file_alone(tmp_path):
    atomic.write(path := tmp_path / "grades.csv", "old")

    def interrupted():
        with atomic.replacing(path) as stream:
            stream.write(b"half of the ne")
            stream.flush()
            assert path.read_text() == "old"
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("grades.csv", "old")]


def test_a_second_run_is_kept_out_until_the_first_ends(tmp_path):
    with atomic.sole_writer(tmp_path), pytest.raises(InputError, match="another run"):
        atomic.sole_writer(tmp_path).__enter__()
    with atomic.sole_writer(tmp_path):
        pass
