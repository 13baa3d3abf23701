"""A user's own pytest run, in a process of its own."""

import subprocess
import sys

import pytest

import reference
from optcheck.testing import suite
from tests import specimens

SOURCES = {
    s.name: s.source
    for s in (*specimens.right(), *specimens.wrong())
    if s.task == "conjugate-gradients"
}
TEST = """
from optcheck.testing import suite
from solver import conjugate_gradients

test_cg = suite("conjugate-gradients", conjugate_gradients{options})
"""


def run_pytest(folder, files, *arguments):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    command = [sys.executable, "-P", "-m", "pytest", "-q", "-rxXf", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def test_a_students_oracles_stays_theirs_beside_the_suite_and_its_report(tmp_path):
    files = {
        "oracles.py": "MINE = True\n",
        "reference.py": "MINE = True\n",
        "solver.py": f"import oracles\nassert oracles.MINE\n{SOURCES['aliased-gradient']}",
        "test_it.py": TEST.format(options="")
        + "def test_mine():\n    import oracles, reference\n"
        + "    assert oracles.MINE and reference.MINE\n",
    }
    done = run_pytest(tmp_path, files, "--optcheck-report", "out/report.md", "--optcheck-seed", "3")
    assert done.returncode == 1
    assert "FAILED test_it.py::test_cg[conjugate]" in done.stdout
    assert "test_mine" not in done.stdout
    assert "may be an alias" in done.stdout
    assert "Look at [conjugate] first" in done.stdout
    report = (tmp_path / "out/report.md").read_text(encoding="utf-8")
    assert "from solver import conjugate_gradients" in report
    assert "Seed 3" in report
    (picture,) = (tmp_path / "out").glob("*.png")
    assert picture.name in report


def test_expected_failures_and_advice_keep_a_run_green_also_under_xdist(tmp_path):
    files = {
        "solver.py": SOURCES["changes-start"],
        "test_it.py": TEST.format(options=", xfail={'inputs-unchanged': 'saves memory'}"),
    }
    done = run_pytest(tmp_path, files, "-n", "1", "--optcheck-report", "report.md")
    assert done.returncode == 0, done.stdout
    assert "test_cg[inputs-unchanged] - saves memory" in done.stdout
    assert "The call changed x0" in (tmp_path / "report.md").read_text(encoding="utf-8")


def test_advice_fails_only_when_strict_and_an_expected_failure_must_fail(tmp_path):
    options = "strict=True, xfail={'rate': 'no'}"
    more = f"test_strict = suite('conjugate-gradients', conjugate_gradients, {options})"
    files = {"solver.py": SOURCES["integer-start"], "test_it.py": TEST.format(options="") + more}
    output = run_pytest(tmp_path, files).stdout
    assert "XFAIL test_it.py::test_cg[integers] - advice" in output
    assert "FAILED test_it.py::test_strict[integers]" in output
    assert "FAILED test_it.py::test_strict[rate]" in output
    assert "2 failed" in output


def test_being_installed_changes_no_import(tmp_path):
    test = """
import sys
sys.path.append("src")

def test_imports():
    assert not {"oracles", "reference", "numpy"} & set(sys.modules)
    import oracles, reference.notes
    assert oracles.MINE and reference.notes.MINE
"""
    files = {
        "src/oracles.py": "MINE = True",
        "reference/notes.py": "MINE = True",
        "test_it.py": test,
    }
    done = run_pytest(tmp_path, files)
    assert done.returncode == 0, done.stdout


def test_mistakes_in_the_call_are_named():
    with pytest.raises(ValueError, match="The tasks are"):
        suite("cg", print)
    with pytest.raises(ValueError, match="no property 'speed'; it has smooth"):
        suite("brent", print, xfail={"speed": "slow"})
    with pytest.raises(TypeError, match=r"brent\(f, a, b, tol\)"):
        suite("brent", "brent.py")


class TestInAClass:
    test_bracket = suite("bracket", reference.bracket)
