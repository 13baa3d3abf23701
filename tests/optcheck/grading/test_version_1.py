"""The files in version_1 are frozen: every later optcheck must read them, and write no less."""

import json
import re
import shutil
from pathlib import Path

from optcheck.grading.assignment import load_assignment
from optcheck.grading.classroom import grade_class
from optcheck.grading.intake import Student
from optcheck.grading.marks.manual import Manual, sync_manual
from optcheck.reporting.suite_json import from_json

from .builders import CG, ZEROS, assignment, lay_out, run_here

FROZEN = Path(__file__).with_name("version_1")
SOURCES = {"student-01.py": ZEROS, "student-02.py": "def conjugate_gradients(:"}


def shape(value, path=""):
    """The path of every key, with the JSON type of each value that is not null."""
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in shape(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {(path, "list")}.union(*(shape(v, path) for v in value if isinstance(v, dict)))
    kind = {int: "number", float: "number"}.get(type(value), type(value).__name__)
    return set() if value is None else {(path, kind)}


def test_the_assignment():
    found, _ = load_assignment(str(FROZEN / "assignment.toml"))
    assert (found.max_score, found.per_student_seeds, found.late.penalty) == (1, True, 0.05)
    assert [task.function_names[0] for task in found.task] == ["descend", "conjugate_gradients"]
    assert found.late.due.isoformat() == "2030-01-31T23:59:00+01:00"


def test_the_manual_marks(tmp_path):
    one, two = Student("student-01", "11"), Student("student-02", "12")
    path = Path(shutil.copy(FROZEN / "manual.csv", tmp_path))
    lab, _ = load_assignment(str(FROZEN / "assignment.toml"))
    marks, warnings = sync_manual(path, lab, [one, two])
    assert not warnings
    assert marks == {
        one: Manual(
            {"code": 0.25, "write-up": 0.05, "graphics": 0.3}, comment="Clear, and well drawn"
        ),
        two: Manual({"steepest-descent": 0.2, "code": 0.125, "write-up": 0}, 2, -0.05),
    }


def test_the_results(tmp_path):
    frozen = json.loads((FROZEN / "results.json").read_bytes())
    assert not from_json(frozen["students"][0]["tasks"][0]["visible"]["suite"]).passed
    task = assignment(task=[{"name": CG, "hidden": ["invariance"]}])
    grade_class(task, lay_out(tmp_path / "class", SOURCES), tmp_path / "out", run_here)
    today = json.loads((tmp_path / "out" / "results.json").read_bytes())
    assert today["version"] == frozen["version"]
    assert shape(frozen) <= shape(today)


def test_the_assignment_in_the_manual_is_the_lab_that_it_describes(tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
    lay_out(tmp_path, {"a.toml": re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]})
    assert load_assignment(str(tmp_path / "a.toml"))[0].max_score == 1
