import pytest

from optcheck import atomic
from optcheck.errors import InputError

from .builders import files_of_at_most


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


def test_a_link_is_written_through_and_a_private_file_is_never_readable(tmp_path):
    (shared := tmp_path / "shared.csv").write_text("old")
    shared.chmod(0o600)
    (link := tmp_path / "grades.csv").symlink_to("shared.csv")
    with atomic.replacing(link) as stream:
        assert {path.stat().st_mode & 0o777 for path in tmp_path.iterdir()} == {0o600}
        stream.write(b"new")
    assert (link.is_symlink(), shared.read_text()) == (True, "new")
    assert shared.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("linked", [False, True])
def test_a_full_disk_names_the_file_and_leaves_it_whole(tmp_path, linked):
    (path := tmp_path / "manual.csv").write_text("old")
    if linked:
        (tmp_path / "shared.csv").hardlink_to(path)
    with pytest.raises(OSError, match=r"/manual\.csv'$"), files_of_at_most(100):
        atomic.amend(path, b"new" * 100)
    assert {p.read_text() for p in tmp_path.iterdir()} == {"old"}
