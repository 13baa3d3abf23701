import json
import re
from dataclasses import replace

import pytest

from optcheck.errors import InputError
from optcheck.grading.classroom import grade_class
from optcheck.grading.gradebook import read_gradebook
from optcheck.grading.intake import Student, Submission
from optcheck.grading.intake.tree import on_disk
from optcheck.grading.running import job

from .builders import CG, RIGHT, ZEROS, assignment, lay_out, read_grades, run_here, zipped

LAZY = """
def conjugate_gradients(A, b, x0, tol, max_iter):
    return {"x": x0, "status": "max_iterations"}
"""
# Repeats every input that it has ever seen, by each channel that leads to the student.
TELLTALE = """
seen = []

def conjugate_gradients(A, b, x0, tol, max_iter):
    seen.append(f"<{abs(b).sum() + abs(A).sum():.12e}>")
    print(seen)
    raise ValueError("".join(reversed(seen[-20:])))
"""


@pytest.fixture
def grade(tmp_path):
    """Grades the files, and returns who was run."""

    def graded(files=None, task=None, **options):
        ran = []

        def run(jobs):
            for key, record in run_here(jobs):
                ran.append(key)
                yield key, record

        folder = lay_out(tmp_path / "class", files or {})
        grade_class(task or assignment(), folder, tmp_path / "out", run, **options)
        return ran

    return graded


def test_everyone_gets_a_row_and_one_bad_submission_affects_one_student(grade, tmp_path):
    grade(
        {
            "right.zip": zipped({"lab/inner.zip": zipped({"cg.py": RIGHT})}),
            "zeros.py": ZEROS,
            "lazy.py": LAZY,
            "damaged.zip": zipped({"cg.py": RIGHT})[:100],
            "empty/": "",
            "broken.py": "def conjugate_gradients(:",
            "sealed.rar": b"Rar!",
            "needs.py": "import absent_from_this_machine as m\n"
            + ZEROS.replace("0 * b", "m.cg(b)"),
        }
    )
    rows = read_grades(tmp_path / "out")
    assert all(float(rows.pop(name)["score"]) < 25 for name in ("zeros", "lazy"))
    assert {name: (r["score"], r["status"], bool(r["attention"])) for name, r in rows.items()} == {
        "right": ("100", "graded", False),
        "damaged": ("0", "graded", True),
        "empty": ("0", "missing", False),
        "broken": ("0", "graded", True),
        "sealed": ("", "ungraded", True),
        "needs": ("", "ungraded", True),
    }
    assert "absent_from_this_machine" in rows["needs"]["attention"]
    assert grade() == ["needs", "sealed"]


def test_a_rerun_judges_only_what_changed(grade, tmp_path, monkeypatch):
    assert grade({"a.py": "", "b.py": ""}) == ["a", "b"]
    assert grade() == []
    assert grade({"b.py": RIGHT}) == ["b"]
    (tmp_path / "out" / "manual.csv").write_text("student,adjustment\na,3\n")
    assert grade(task=assignment(task=[{"name": CG, "points": 10}])) == []
    assert [row["score"] for row in read_grades(tmp_path / "out").values()] == ["3", "10"]

    assert grade({"b.py": "# withdrawn"}, only=["A"]) == ["a"]
    assert "has changed since" in read_grades(tmp_path / "out")["b"]["attention"]
    assert grade(task=assignment(seed=1)) == ["a", "b"]
    monkeypatch.setattr(job, "checks_version", lambda: "99")
    assert grade(task=assignment(seed=1)) == ["a", "b"]
    (tmp_path / "out" / ".optcheck" / "a.json").write_text('{"version": 1, "finger')
    assert grade(task=assignment(seed=1)) == ["a"]
    assert read_grades(tmp_path / "out")["a"]["score"] == "3"
    with pytest.raises(InputError, match="no student with the name or id 'c'"):
        grade(only=["c"])


def test_feedback_holds_nothing_of_the_hidden_cases(grade, tmp_path):
    task = {"name": CG, "hidden": ["answer"], "partial_credit": "cases"}
    grade({"telltale.py": TELLTALE}, assignment(seed=987654321, task=[task]))
    text = (tmp_path / "out" / "feedback" / "telltale.md").read_text(encoding="utf-8")
    (found,) = json.loads((tmp_path / "out" / "results.json").read_text())["students"][0]["tasks"]
    assert "Of 1 hidden check, 1 failed." in text
    assert all(str(seed) not in text for seed in (987654321, found["hidden"]["seed"]))
    assert found["hidden"]["seed"] != found["visible"]["seed"]
    assert re.search(r"<\d\.\d+e", json.dumps(found["hidden"]))

    # The visible part is the same when the hidden checks are not run at all.
    submission = Submission(Student("telltale"), tuple(on_disk(tmp_path / "class").children()))
    whole = job.make_job(assignment(seed=987654321, task=[task]), submission, ())
    alone = job.run_job(replace(whole, orders=whole.orders[:1]))
    assert alone.tasks[CG].visible.suite == found["visible"]["suite"]


def test_results_inside_the_class_folder_are_not_a_student(tmp_path):
    lay_out(tmp_path, {"a.py": "", "b.py": ""})
    for _ in range(2):
        grade_class(assignment(), tmp_path, tmp_path / "results", run_here)
    assert list(read_grades(tmp_path / "results")) == ["a", "b"]


def test_a_gradebook_is_never_left_stale_or_partial_in_silence(tmp_path):
    roster = "Student,ID,Lab (7)\nPoints Possible,,120\na,1,\nabsent,2,\n"
    lay_out(tmp_path, {"class/a.py": "", "book.csv": roster})
    lab, out = assignment(manual=[{"name": "code", "points": 20}]), tmp_path / "out"

    def warnings(with_book):
        book = read_gradebook(tmp_path / "book.csv", None, "") if with_book else None
        return " ".join(grade_class(lab, tmp_path / "class", out, run_here, book=book).warnings)

    assert "partial scores for 1 student" in warnings(True)
    (out / "manual.csv").write_text("student,code\na,15\n")
    with pytest.raises(InputError, match="old marks; give --gradebook again"):
        warnings(False)
    assert {name: row["score"] for name, row in read_grades(out).items()} == {
        "a": "0",
        "absent": "0",
    }
    assert not warnings(True)
    assert "a,1,,15" in (out / "gradebook.csv").read_text()
    (out / "gradebook.csv").unlink()
    assert "An earlier run had --gradebook" in warnings(False)


def test_a_forbidden_package_that_looks_mistyped_is_pointed_out(tmp_path):
    names = ["scipi.optimize", "linalg.solve", "chol", "cvxpy", "absent_from_this_machine.cg"]
    lab = assignment(task=[{"name": CG, "forbidden": names}])
    folder = lay_out(tmp_path / "class", {"a.py": ""})
    warnings = grade_class(lab, folder, tmp_path / "out", run_here).warnings
    assert [text.split("'")[-2] for text in warnings] == ["scipy.optimize", "numpy.linalg.solve"]
