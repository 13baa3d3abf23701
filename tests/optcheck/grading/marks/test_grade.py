from datetime import UTC, datetime, timedelta

import pytest

from optcheck.grading.intake import Student, Submission
from optcheck.grading.intake.tree import Node
from optcheck.grading.marks.grade import grade_student
from optcheck.grading.marks.manual import Manual
from optcheck.grading.running.stored_findings import Record, TaskRecord

from ..builders import CG, assignment, findings

DUE = datetime(2030, 1, 31, tzinfo=UTC)


def grade(task, manual=None, found=None, **facts):
    submission = Submission(Student("student-01"), **{"nodes": (Node("cg.py"),)} | facts)
    record = Record(tasks={CG: found or findings()})
    return grade_student(task, submission, record, manual or Manual())


def test_a_lab_with_time_defence_code_write_up_and_a_bonus():
    lab = assignment(
        task=[{"name": CG, "points": 0.55}],
        manual=[
            {"name": "code", "points": 0.25},
            {"name": "write-up", "points": 0.05},
            {"name": "graphics", "points": 0.3, "bonus": True},
        ],
        late={"on_time_points": 0.15},
    )
    marks = {"code": 0.25, "write-up": 0.05}
    assert lab.max_score == 1
    assert (grade(lab).score, grade(lab).status) == (0.7, "incomplete")
    assert (grade(lab, Manual(marks)).score, grade(lab, Manual(marks)).status) == (1, "graded")
    assert grade(lab, Manual(marks | {"graphics": 0.3})).score == 1.3
    assert grade(lab, Manual(marks), late=True).score == 0.85
    absent = grade(lab, found=TaskRecord.failing("no-code", ""), nodes=())
    assert (absent.score, absent.status) == (0, "missing")


@pytest.mark.parametrize(("hours", "score"), [(-50, 100), (0, 100), (1, 85), (25, 75), (999, 0)])
def test_each_day_begun_costs_its_share(hours, score):
    task = assignment(late={"due": DUE, "penalty": 0.05, "penalty_per_day": 0.1})
    assert grade(task, time=DUE + timedelta(hours=hours)).score == score


def test_lateness_of_unknown_length_is_flagged_and_can_be_excused():
    task = assignment(late={"penalty_per_day": 0.1})
    late, excused = grade(task, late=True), grade(task, Manual(days_late=0), late=True)
    assert (late.score, bool(late.attention)) == (90, True)
    assert (excused.score, bool(excused.attention)) == (100, False)


def test_the_teacher_can_settle_an_ungraded_task():
    found = TaskRecord.failing("missing-package", "It needs autograd.")
    before = grade(assignment(), found=found)
    assert (before.score, before.status) == (None, "ungraded")
    assert before.attention == ("Not graded. It needs autograd.",)
    after = grade(assignment(), Manual({CG: 80}, adjustment=-5), found)
    assert (after.score, after.status, after.attention) == (75, "graded", ())


def test_lateness_of_known_length_is_counted_and_not_flagged():
    task = assignment(late={"due": DUE, "penalty_per_day": 0.1})
    delay = timedelta(days=3, hours=2)
    for facts in ({"late_by": delay}, {"time": DUE + delay}):
        late = grade(task, late=True, **facts)
        assert (late.days_late, late.score, late.attention) == (4, 60, ())
