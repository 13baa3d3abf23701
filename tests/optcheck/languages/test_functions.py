import pytest

from optcheck.errors import InputError
from optcheck.languages.functions import opened

from .builders import written
from .python.builders import notebook


def test_the_likeliest_files_come_first(tmp_path):
    names = ["solution.py", "a.m", "b.py", "deep/a.py", "a.ipynb", "old/solver.py"]
    folder = written(tmp_path, dict.fromkeys([*names, "report.pdf"], ""))
    with opened(folder) as submission:
        assert (submission.files, submission.notes) == (tuple(names), ())
    with opened(folder / "b.py", root=folder) as submission:
        assert submission.files == ("b.py",)
    with pytest.raises(InputError, match="does not exist"), opened(folder / "absent.py"):
        pass


def test_the_text_is_the_code_whatever_another_file_does_when_it_is_run(tmp_path):
    files = {
        "a.py": "open('b.ipynb', 'w')",
        "b.ipynb": notebook("def f(): pass", "f()"),
        "c.m": "% Спуск".encode("cp1251"),
    }
    with opened(written(tmp_path, files)) as submission, submission.loaded("a.py") as loaded:
        assert (loaded.signatures, loaded.notes) == ((), ())
        assert (submission.text("b.ipynb"), submission.text("c.m")) == (
            "def f(): pass\nf()",
            "% Спуск",
        )
