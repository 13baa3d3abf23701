import os
from types import SimpleNamespace

from optcheck.isolation import scratch
from optcheck.isolation.scratch import copy_submission, remove
from optcheck.languages.copying import CODE
from tests.optcheck.languages.python.builders import write


def test_clutter_links_and_special_files_are_not_copied(tmp_path):
    write(tmp_path, {"secret.py": ""})
    names = "a.py data/b.csv env/pyvenv.cfg env/lib/c.py .git/d __MACOSX/a.py ._a.py out/grades.csv"
    work = write(tmp_path / "work", dict.fromkeys(names.split(), ""))
    (work / "outside.py").symlink_to(tmp_path / "secret.py")
    (work / "inside.py").symlink_to("a.py")
    (work / "up").symlink_to(tmp_path)
    (work / "loop.py").symlink_to("loop.py")
    os.mkfifo(work / "pipe.py")
    copied, left = copy_submission(work, tmp_path / "copy", None, [work.resolve() / "out"], CODE)
    assert (copied, left) == (["a.py", "inside.py", "data/b.csv"], [])


def test_one_file_takes_along_only_what_it_leads_to(tmp_path):
    files = {"a.py": "import lib.b", "lib/__init__.py": "", "lib/b.py": "open('my-data.csv')"}
    others = {"my-data.csv": "", "tax.pdf": "", "other.py": "", "far/__init__.py": ""}
    work = write(tmp_path / "home", files | others)
    copied, left = copy_submission(work, tmp_path / "copy", work / "a.py", [], CODE)
    assert (copied, left) == ([*files, "my-data.csv"], [])


def test_code_is_copied_before_data_when_room_is_short(tmp_path, monkeypatch):
    monkeypatch.setattr(scratch, "MOST_BYTES", 100)
    work = write(tmp_path / "work", {"a.csv": "1" * 90, "deep/solver.py": "#" * 50})
    assert copy_submission(work, tmp_path / "copy", None, [], CODE) == (
        ["deep/solver.py"],
        ["a.csv"],
    )


def test_a_tree_deeper_than_any_path_is_removed(tmp_path, monkeypatch):
    def overflow(_):
        raise RecursionError

    monkeypatch.setattr(scratch, "shutil", SimpleNamespace(rmtree=overflow))
    (tmp_path / "tree").mkdir()
    handle = os.open(tmp_path / "tree", os.O_RDONLY)
    for _ in range(30):
        os.mkdir("d" * 200, dir_fd=handle)
        handle, above = os.open("d" * 200, os.O_RDONLY, dir_fd=handle), handle
        os.close(above)
    os.close(handle)
    remove(tmp_path / "tree")
    assert not (tmp_path / "tree").exists()
