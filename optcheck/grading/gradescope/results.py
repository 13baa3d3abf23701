"""A grade as Gradescope's results.json."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from ...phrases import count, listed
from ...reporting import markdown as md
from ..assignment.model import Late
from ..intake import Submission
from ..kit.visible import visible_part
from ..marks.grade import Grade, Item, due_date
from ..marks.rubric import TaskMark, mark_task
from ..outputs.feedback import task_feedback
from ..running.stored_findings import TaskRecord
from ..teacher_files.sheet import spelt


def results(
    grade: Grade, submission: Submission, late: Late, stopped: Mapping[str, str]
) -> dict[str, Any]:
    """`stopped` says, for each task that the grader did not finish, why not."""
    outputs = {mark.task.name: _feedback(mark, stopped.get(mark.task.name)) for mark in grade.tasks}
    timing = _timing(grade, submission, late)
    tests = [
        _test(item, number, outputs.get(item.name, timing))
        for number, item in enumerate(grade.items, start=1)
    ]
    dates = {"due": _platforms_due(submission), "own_due": submission.due}
    return {
        "score": round(sum(item.score or 0 for item in grade.items), 4),
        "output": md.page(*_not_final(grade), md.bullets(grade.record.remarks)).strip(),
        "output_format": "md",
        "stdout_visibility": "hidden",
        "tests": tests,
        "extra_data": {
            "attention": attention(grade, submission, late),
            "ungraded": [item.name for item in grade.items if item.score is None],
            "protections": {
                "active": grade.record.protections,
                "missing": grade.record.unprotected,
            },
            # An export has these results and no due dates, so `grade` reads them from here.
            "optcheck": {"version": 1} | {k: due.isoformat() for k, due in dates.items() if due},
        },
    }


def attention(grade: Grade, submission: Submission, late: Late) -> list[str]:
    """For the teacher alone."""
    matters = late.on_time_points or late.penalty or late.penalty_per_day
    untimed = matters and not (submission.time and _due(submission, late))
    doubt = "Gradescope gave no time of submission or no due date, so this was taken as on time."
    mistakes = (f"Your extension has a mistake, which cost nothing: {m}" for m in grade.mistakes)
    return [*mistakes, *grade.attention, *[doubt] * bool(untimed)]


def _test(item: Item, number: int, output: str) -> dict[str, Any]:
    """Without a score and a status, a test is neither passed nor failed."""
    test: dict[str, Any] = {
        "name": item.name + " (bonus)" * item.bonus,
        "number": str(number),
        "output": output,
        "output_format": "md",
        "visibility": "visible",
    }
    if item.score is None:
        return test
    return test | {
        "score": item.score,
        "max_score": 0 if item.bonus else item.max_score or 0,
        "status": "passed" if item.score == item.max_score else "failed",
    }


def _feedback(mark: TaskMark, stopped: str | None) -> str:
    if mark.score is not None:
        return task_feedback(mark)
    heading = f"**Not graded.** {stopped or ''}".strip()
    if not stopped:
        return md.page(heading, task_feedback(mark))
    if (suite := mark.record.visible.result) is None:
        return md.page(heading)
    failed = f"{len(suite.failed)} failed" if suite.failed else "none failed"
    seen = f"The visible checks were run, and {failed}. The hidden ones were not finished."
    if not suite.failed:
        return md.page(heading, seen)
    visible = mark_task(visible_part(mark.task), TaskRecord(visible=mark.record.visible))
    return md.page(heading, seen, task_feedback(visible))


def _not_final(grade: Grade) -> Iterator[str]:
    if waiting := [item for item in grade.items if item.score is None]:
        names = md.text(listed([item.name for item in waiting]))
        points = spelt(sum(item.max_score or 0 for item in waiting))
        yield (
            f"**This score is not final.** It leaves out {names} ({points} points), which the "
            "grader could judge neither right nor wrong. The reason is below. If you cannot "
            "remove it and submit again, tell your teacher."
        )


def _timing(grade: Grade, submission: Submission, late: Late) -> str:
    if not (submission.time and (due := _due(submission, late))):
        return ""
    handed_in, wanted = (
        f"{moment.astimezone(due.tzinfo):%Y-%m-%d %H:%M:%S}" for moment in (submission.time, due)
    )
    verdict = f"{count(grade.days_late, 'day')} late" if grade.days_late else "on time"
    whose = "Your own due date" if due == submission.due else "The due date"
    return (
        f"Handed in {handed_in}. {whose} is {wanted} ({due.tzname()}), so it counts as {verdict}."
    )


def _due(submission: Submission, late: Late) -> datetime | None:
    return due_date(late, submission) or _platforms_due(submission)


def _platforms_due(submission: Submission) -> datetime | None:
    if submission.time and submission.late_by is not None:
        return submission.time - submission.late_by
    return None
