"""An extension through each way of using a task."""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import optcheck

from ..grading.builders import lay_out
from ..languages.builders import needs_octave
from ..testing.test_plugin import run_pytest
from .builders import EXAMPLE, ROOT, run, source

RIGHT, WRONG = "def root(a):\n    return a**0.5\n", "def root(a):\n    return a / 2\n"
ASSIGNMENT = '[[task]]\nname = "root"\nextension = "mine.py"\n'
SLIP = """
@root.check(drawn, aspect="claim")
def slip(solve, case):
    "It has a slip."
    expect(solve(case) == case.answer)
"""


@pytest.fixture(autouse=True)
def _lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"class/right.py": RIGHT, "class/wrong.py": WRONG, "a.toml": ASSIGNMENT}
    lay_out(tmp_path, files | {"mine.py": source(ROOT)})


def grade(*arguments):
    done = run("grade", *arguments, "--out", "out", "--workers", "1")
    assert done.exit_code == 0, done.output
    with Path("out/grades.csv").open(encoding="utf-8") as table:
        return {row["student"]: float(row["score"]) for row in csv.DictReader(table)}, done.output


def test_a_changed_extension_is_graded_again_and_its_mistake_costs_nothing():
    scores, _ = grade("a.toml", "class")
    assert scores["right"] == 100 > 20 > scores["wrong"]
    assert "0 submissions run" in grade("a.toml", "class")[1]
    Path("mine.py").write_text(source(ROOT + SLIP), encoding="utf-8")
    scores, output = grade("a.toml", "class")
    assert "2 submissions run" in output
    assert scores["right"] == 100
    assert output.count("mine.py, line 15: AttributeError") == 1
    assert "mine.py" not in "".join(p.read_text("utf-8") for p in Path("out").glob("feedback/*.md"))
    for words in (["a.toml"], ["root", "--extension", "mine.py"]):
        checked = run("check", *words, "class/right.py", "--json", "r.json")
        assert (checked.exit_code, "mine.py, line 15" in checked.output) == (2, True)
        assert json.loads(Path("r.json").read_bytes())["passed"] is False


def test_a_mistake_that_shows_at_once_stops_the_grading():
    Path("mine.py").write_text(source(ROOT.replace("@root", "@rot")), encoding="utf-8")
    done = run("grade", "a.toml", "class", "--out", "out")
    assert (done.exit_code, Path("out").exists()) == (2, False)
    assert "task[1].extension: mine.py, line 7: NameError" in done.output
    assert "there is no task" not in done.output


def test_a_solver_cannot_read_the_extension(guard):
    guard("files")
    peek = f"def root(a):\n    open({str(Path('mine.py').resolve())!r})\n    return a**0.5\n"
    lay_out(Path(), {"peek.py": peek})
    assert "PermissionError" in run("check", "root", "peek.py", "--extension", "mine.py").output


@needs_octave
def test_a_solver_in_matlab_needs_nothing_more():
    lay_out(Path(), {"root.m": "function t = root(a)\n  t = a / 2;\nend\n"})
    found = run("check", "root", "root.m", "--extension", "mine.py")
    assert (found.exit_code, "The square is wrong" in found.output) == (1, True)


@needs_octave
def test_each_function_of_a_task_may_have_its_own_m_file():
    assert run("kit", EXAMPLE / "assignment.toml", "--out", "kit", "--octave").exit_code == 0
    whole = "function p = cauchy_point(g, B, radius)\n  p = -radius * g / norm(g);\nend\n"
    lay_out(Path("kit"), {"cauchy_point.m": whole})
    arguments = ("check", "trust-region", "kit", "--extension", EXAMPLE / "trust_region.py")
    found = run(*arguments).output
    assert "dogleg is not written" in found
    assert "    cauchy_point(g, B, radius)" in found
    bound = "min(radius, norm(g)^3 / max(g' * B * g, 0)) * g"
    lay_out(
        Path("kit"),
        {
            "cauchy_point.m": whole.replace("radius * g", bound),
            "dogleg.m": "function p = dogleg(g, B, radius)\n p = (;\nend",
        },
    )
    found = run(*arguments).output
    assert "passed       cauchy_point.lowest" in found
    assert "could not be loaded" in found


def test_the_examples_kit_foretells_the_visible_part_and_keeps_the_rest():
    assert run("kit", EXAMPLE / "assignment.toml", "--out", "kit").exit_code == 0
    everything = "".join(path.read_text("utf-8") for path in Path("kit").iterdir())
    assert "corner" not in everything
    assert "lies on the path" not in everything
    assert "def dogleg(g, B, radius)" in Path("kit/starter.py").read_text("utf-8")
    # The whole kit is handed in, with a fault that only the hidden check sees.
    shutil.copy(EXAMPLE / "submissions/wrong-root.py", "kit/starter.py")
    assert run("check", "kit/assignment.toml", "kit").exit_code == 0
    shutil.rmtree("class")
    shutil.copytree("kit", "class/student")
    assert 30 < grade(EXAMPLE / "assignment.toml", "class")[0]["student"] < 80
    assert "0.436" not in Path("out/feedback/student.md").read_text("utf-8")


def test_init_and_tasks_take_it():
    assert run("init", "root", "--extension", "mine.py", "--out", "lab").exit_code == 0
    assert "def root(a):" in Path("lab/starter.py").read_text("utf-8")
    assert run("check", "lab/assignment.toml", "class/right.py").exit_code == 0
    assert "t² = a." in run("tasks", "root", "--extension", "mine.py").output
    assert "it has root" in run("tasks", "newton", "--extension", "mine.py").output


def test_the_gradescope_bundle_carries_it(tmp_path):
    assert run("gradescope", "root", "--extension", "mine.py").exit_code == 0
    shutil.unpack_archive("autograder.zip", "box/source")
    Path("mine.py").unlink()
    lay_out(tmp_path / "box", {"submission/a.py": WRONG, "submission_metadata.json": "{}"})
    lay_out(tmp_path / "box", {"results/": ""})
    command = [sys.executable, "-m", "optcheck.grading.gradescope.autograder", tmp_path / "box"]
    subprocess.run(command, check=True, capture_output=True)
    results = json.loads(Path("box/results/results.json").read_bytes())
    assert results["score"] < 20
    assert "The square is wrong" in results["tests"][0]["output"]


def test_pytest_takes_it_beside_a_students_own_oracles(tmp_path):
    test = (
        "import oracles\nfrom optcheck.testing import suite\nassert oracles.MINE\n"
        "test_root = suite('root', lambda a: a / 2, extension='mine.py')\n"
    )
    files = {"oracles.py": "MINE = True\n", "mine.py": source(ROOT + SLIP), "test_it.py": test}
    output = run_pytest(tmp_path, files).stdout
    assert "FAILED test_it.py::test_root[squares]" in output
    assert "The extension has a mistake at mine.py, line 15" in output


def test_a_notebook_takes_it():
    assert optcheck.check(lambda a: np.sqrt(a), "root", extension="mine.py")
