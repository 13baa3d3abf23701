import pytest

from optcheck.atomic import Folder
from optcheck.errors import InputError

from .builders import contents, kept


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def run(out, files, **options):
    with Folder(out, ledger=out.parent / "ledger", **options) as folder:
        for name, text in files.items():
            if name.endswith(".zip"):
                with folder.replacing(name) as stream:
                    stream.write(text.encode())
            else:
                folder.write(name, text)


def test_what_is_no_longer_written_goes_and_nothing_else(out, capsys):
    run(out, {"a.md": "1", "b/c/d.png": "1", "e/f.py": "1", "g.zip": "1"})
    (out / "e/mine.txt").write_text("mine")
    run(out, {"a.md": "2"})
    assert contents(out) == {"a.md": b"2", "e/mine.txt": b"mine"}
    assert not (out / "b").exists()
    assert not capsys.readouterr().err


@pytest.mark.parametrize("name", ["sub/a.md", "a.zip"])
@pytest.mark.parametrize("again", [True, False], ids=["replaced", "retired"])
def test_each_edit_is_kept_and_told_once(out, capsys, name, again):
    for edit in ("first", "second"):
        run(out, {name: "ours"})
        (out / name).write_text(edit)
        (out / name).chmod(0o600)
        for told in (True, False):
            run(out, {name: "ours"} if again else {})
            assert (f"{name} had been edited" in capsys.readouterr().err) == told
        assert (out / name).exists() == again
    assert kept(out) == [(name, b"first"), (name, b"second")]
    assert {path.stat().st_mode & 0o777 for path in out.glob(f"*/*/{name}")} == {0o600}


@pytest.mark.parametrize("name", ["a.md", "a.zip"])
def test_a_foreign_file_is_refused_also_under_a_name_that_was_once_ours(out, name):
    run(out, {name: "ours"})
    run(out, {})
    (out / name).write_text("mine")
    with pytest.raises(InputError, match=f"{name}: was not written by optcheck"):
        run(out, {name: "ours"})
    assert contents(out) == {name: b"mine"}


def test_an_input_is_neither_replaced_nor_retired_though_optcheck_wrote_it(out, tmp_path):
    run(out, {"a.csv": "1", "pages/b.md": "1"})
    (tmp_path / "link.csv").symlink_to(out / "a.csv")
    inputs = [tmp_path / "link.csv", out / "pages", tmp_path]
    for name in ("a.csv", "pages/b.md", "pages/new.md"):
        with pytest.raises(InputError, match="is an input"):
            run(out, {name: "2"}, inputs=inputs)
    run(out, {"c.md": "2"}, inputs=inputs)
    assert contents(out) == {"a.csv": b"1", "c.md": b"2", "pages/b.md": b"1"}


def test_a_ledger_that_is_cut_short_or_names_a_file_outside_does_no_harm(out, tmp_path):
    run(out, {"a.md": "1"})
    (tmp_path / "outside").write_text("mine")
    with (tmp_path / "ledger").open("a") as ledger:
        ledger.write('\n{"file": "../outside", "sha256": ""}\n{"file": "a.md", "sha2')
    Folder(out, ledger=tmp_path / "ledger").write("b.md", "interrupted")
    run(out, {"a.md": "2", "b.md": "2"})
    assert contents(out) == {"a.md": b"2", "b.md": b"2"}
    assert (tmp_path / "outside").read_text() == "mine"


def test_a_later_ledger_is_refused(out, tmp_path):
    (tmp_path / "ledger").write_text('{"version": 2}')
    with pytest.raises(InputError, match="a newer optcheck"):
        run(out, {})
