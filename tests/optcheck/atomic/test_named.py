"""Every command but `grade`, whose folder has tests of its own."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck import atomic
from optcheck.cli import group

from ..grading.builders import CG, RIGHT
from .builders import contents, files_of_at_most, kept

SOLVE = "solve quadratic A=2 b=1"
CHECK = f"check {CG} cg.py --only solves"
WRITERS = {
    "a.json": f"{SOLVE} --save",
    "a.npz": f"{SOLVE} --save",
    "a.mat": f"{SOLVE} --save",
    "a.npy": f"{SOLVE} --save",
    "a.csv": f"{SOLVE} --save",
    "verdict.json": f"{SOLVE} --json",
    "check.json": f"{CHECK} --json",
    "check.md": f"{CHECK} --markdown",
    "a.zip": "gradescope bfgs --out",
}


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    (here := tmp_path / "here").mkdir()
    (here / "cg.py").write_text(RIGHT, encoding="utf-8")
    monkeypatch.chdir(here)
    return here


def run(line):
    return CliRunner().invoke(group, line.split())


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_is_replaced_only_if_it_is_ours(here, name, monkeypatch):
    path, line = Path(name), f"{WRITERS[name]} {name}"
    path.write_text("1\n2\n")
    result = run(line)
    assert (result.exit_code, result.stdout, path.read_text()) == (2, "", "1\n2\n")
    assert f"{name}: was not written by optcheck" in result.stderr

    path.write_text("")
    assert run(line).exit_code == 0
    written = path.read_bytes()
    atomic.write_through(path, written + b"1.5\n")
    assert set(contents(here)) == {"cg.py", name}

    # Known by its form alone, as is a file from 0.1.0 or from another machine.
    monkeypatch.setenv("XDG_STATE_HOME", str(here.parent / "elsewhere"))
    atomic.write_through(path, "later")
    assert kept(here) == [(name, written + b"1.5\n")]


def test_an_edited_answer_is_kept(here):
    run(f"{SOLVE} --save x.csv")
    Path("x.csv").write_text("0.75\n")
    result = run(f"{SOLVE} --save x.csv")
    assert (result.exit_code, "x.csv had been edited" in result.stderr) == (0, True)
    assert (kept(here), Path("x.csv").read_text()) == ([("x.csv", b"0.75\n")], "0.5\n")


def test_a_home_that_cannot_be_written_stops_nothing(monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", os.devnull)
    for b in (1, 3):
        assert run(f"solve quadratic A=2 b={b} --save x.csv").exit_code == 0
    assert Path("x.csv").read_text() == "1.5\n"


def test_two_reports_cannot_share_a_name():
    assert "is the file for --json" in run(f"{CHECK} --json a --markdown a").stderr


@pytest.mark.parametrize(
    "line",
    [f"{SOLVE} --save a.npz", "init bfgs", "kit bfgs --out kit", "gradescope bfgs"],
    ids=lambda line: line.split()[0],
)
def test_a_full_disk_is_one_line_and_running_again_completes_the_work(line):
    with files_of_at_most(400):
        result = run(line)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "run the same command again" in result.stderr
    assert run(line).exit_code == 0


def test_init_completes_what_an_interruption_left():
    run("init bfgs")
    Path("assignment.toml").unlink()
    assert run("init bfgs").exit_code == 0
    assert Path("assignment.toml").exists()
