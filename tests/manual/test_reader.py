"""A page that misleads its reader fails."""

import pytest

from . import reader
from .pages import blocks


@pytest.fixture
def follow(tmp_path):
    def run(*fenced):
        page = tmp_path / "page.md"
        page.write_text("".join(f"```{block}\n```\n\n" for block in fenced), encoding="utf-8")
        return reader.follow(page, tmp_path)

    return run


def test_files_folders_and_variables_last_through_a_page(follow):
    assert not follow(
        "python\n# saved_by_page.py\nWORD = 'saved'",
        "python\nfrom saved_by_page import WORD\nprint(WORD)",
        "text\nsaved",
        "sh\n# Two lines make one command.\ncd examples &&\n  last=3",
        'sh\nfor n in 1 2 $last; do\n  echo "$n" \\\n    student/*.py\ndone',
        "text\n1 student/…\n…\n3   student/my_cg.py",
        "sh\noptcheck certify lp stored/shop.lp x=3,0  # it's infeasible",
        "text\nFailed.",
        "sh\noptcheck tasks no-such-task",
        "text\nError: …",
    )


@pytest.mark.parametrize(
    ("fenced", "complaint"),
    [
        (["sh\nfalse\ntrue"], "exits with 1"),
        (["sh\nfalse | cat"], "exits with 1"),
        (["sh\necho Failed\nfalse", "text\nFailed"], "exits with 1"),
        (["sh\noptcheck check missing.py"], "exits with 2"),
        (["sh\necho one", "text\ntwo"], "'two' is not in its place"),
        (["sh\necho one two", "text\ntwo\none"], "'one' is not in its place"),
        (["python\nprint(1)", "text\n2"], "'2' is not in its place"),
        (["sh\necho 'open"], "cannot read"),
    ],
)
def test_a_wrong_example_fails(follow, fenced, complaint):
    with pytest.raises(AssertionError, match=complaint):
        follow(*fenced)


def test_a_block_that_needs_a_missing_program_is_named(follow, monkeypatch):
    monkeypatch.setattr(reader.shutil, "which", lambda _: None)
    assert follow("sh\noptcheck check descend.m") == ["page.md, line 1 needs octave-cli"]


@pytest.mark.parametrize(
    ("command", "installs"),
    [
        ("python3 -m venv .venv", True),
        ('.venv/bin/pip install ".[dask]"', True),
        ("cd optcheck && make test", True),
        ("optcheck kit a.toml --out kit  # to make a kit", False),
    ],
)
def test_a_block_that_installs_is_told_from_others(tmp_path, command, installs):
    (tmp_path / "page.md").write_text(f"```sh\n{command}\n```\n")
    assert [block.installs for block in blocks(tmp_path / "page.md")] == [installs]
