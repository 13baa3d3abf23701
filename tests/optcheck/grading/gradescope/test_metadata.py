import json

import pytest
import yaml

from optcheck.grading.gradescope.metadata import read_submission
from optcheck.grading.gradescope.results import results
from optcheck.grading.intake import gradescope
from optcheck.grading.intake.tree import on_disk
from optcheck.grading.marks.grade import grade_student
from optcheck.grading.marks.manual import Manual
from optcheck.grading.running.stored_findings import Record

from ..builders import CG, assignment, findings, lay_out


def day(number):
    return number and f"2030-01-{number:02}T23:00:00.000000-07:00"


def metadata(usual, *own):
    """Handed in an hour before the end of the 12th."""
    users = [
        {"name": f"Student {i}", "email": f"{i}@example.com", "sid": None}
        | ({"assignment": {"due_date": day(due), "late_due_date": day(30)}} if due else {})
        for i, due in enumerate(own)
    ]
    time = "2030-01-13T05:00:00Z"
    return {"created_at": time, "assignment": {"due_date": day(usual)}, "users": users}


def read(tmp_path, text, special=()):
    lay_out(tmp_path, {"submission/a.py": "", "about.json": text})
    return read_submission(tmp_path / "submission", tmp_path / "about.json", special)


def graded(submission, due=None):
    asked = assignment(late={"due": day(due), "penalty_per_day": 0.1})
    grade = grade_student(asked, submission, Record(tasks={CG: findings()}), Manual())
    return grade, results(grade, submission, asked.late, {})


@pytest.mark.parametrize(
    ("in_file", "usual", "own", "days"),
    [
        (None, 12, [12], 0),
        (None, 10, [10], 2),
        (None, 10, [None], 2),
        (None, 10, [12], 0),
        (None, 10, [11], 1),
        (None, 12, [10], 2),
        (None, None, [11], 1),
        (None, 10, [10, 12, None], 0),
        (None, 11, [9, None], 1),
        (9, 12, [12], 3),
        (9, 10, [12], 0),
        (12, 9, [10], 0),
    ],
)
def test_lateness_goes_by_the_students_own_due_date_also_in_an_export(
    tmp_path, in_file, usual, own, days
):
    grade, shown = graded(read(tmp_path, json.dumps(metadata(usual, *own))), in_file)
    assert (grade.days_late, shown["score"]) == (days, 100 - 10 * days)
    record = {":created_at": "2030-01-13 05:00:00.000000000 Z", ":results": shown}
    index = yaml.safe_dump({"submission_1": json.loads(json.dumps(record))})
    export = lay_out(
        tmp_path / "export", {"submission_1/a.py": "", "submission_metadata.yml": index}
    )
    (exported,) = gradescope.read(on_disk(export).children())[0]
    assert graded(exported, in_file)[0].days_late == days


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        '{"users": null, "assignment": null, "created_at": null}',
        '{"users": [null, {"assignment": 3, "sid": 7}], "created_at": "2030-01-13T05:00:00"}',
        json.dumps(metadata(10, 10) | {"created_at": "yesterday"}),
    ],
)
def test_what_cannot_be_read_makes_nobody_late_and_the_teacher_is_told(tmp_path, text):
    _, shown = graded(read(tmp_path, text))
    assert shown["score"] == 100
    assert any("taken as on time" in line for line in shown["extra_data"]["attention"])


def test_a_group_gets_the_adapter_of_any_member_and_the_same_cases_whoever_submits(tmp_path):
    group = metadata(10, 10, 12)
    first = read(tmp_path, json.dumps(group), special=["Student 1"])
    assert first.student.name == "Student 1"
    assert "different due dates" in first.remarks[0]
    group["users"].reverse()
    assert read(tmp_path, json.dumps(group)).team == first.team
