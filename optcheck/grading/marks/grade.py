"""A student's grade: the tasks, the teacher's marks and lateness together."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from ..assignment import Assignment
from ..assignment.model import Late
from ..intake import Student, Submission
from ..running.stored_findings import Record, TaskRecord
from .doubts import doubts
from .manual import Manual
from .rubric import TaskMark, mark_task


@dataclass(frozen=True)
class Item:
    """A line of the sum."""

    name: str
    score: float | None
    max_score: float | None = None
    bonus: bool = False
    manual: bool = False


@dataclass(frozen=True)
class Grade:
    student: Student
    status: str
    """graded, incomplete (manual marks are awaited), missing (nothing handed in) or ungraded."""
    score: float | None
    max_score: float
    items: tuple[Item, ...]
    tasks: tuple[TaskMark, ...]
    days_late: int
    comment: str
    attention: tuple[str, ...]
    """Why a person should look. For the teacher alone."""
    record: Record

    @property
    def mistakes(self) -> list[str]:
        """In the teacher's extension. The cases that they spoilt have cost nothing."""
        results = (result for mark in self.tasks for result in mark.record.results.values())
        return list(dict.fromkeys(result.mistake for result in results if result.mistake))


def grade_student(
    assignment: Assignment, submission: Submission, record: Record, manual: Manual
) -> Grade:
    absent = TaskRecord.failing("grader-error", "It has not been graded yet.")
    marks = tuple(mark_task(t, record.tasks.get(t.name, absent)) for t in assignment.task)
    items = [
        Item(t.name, manual.points.get(t.name, m.score), t.points, t.bonus, t.name in manual.points)
        for t, m in zip(assignment.task, marks, strict=True)
    ]
    ungraded = any(item.score is None for item in items)
    items += [
        Item(c.name, manual.points.get(c.name), c.points, c.bonus, manual=True)
        for c in assignment.manual
    ]
    handed_in = bool(submission.nodes or manual.points)
    awaited = any(item.score is None and not item.bonus for item in items)
    days = _days_late(assignment.late, submission, manual)
    items += _lateness(assignment.late, days, handed_in, sum(item.score or 0 for item in items))
    if manual.adjustment:
        items.append(Item("adjustment", manual.adjustment, manual=True))
    attention = [*submission.remarks, *record.remarks]
    if submission.nodes:
        for mark in (mark for mark in marks if mark.task.name not in manual.points):
            prefix = f"{mark.task.name}: " * (len(marks) > 1)
            attention += [prefix + reason for reason in dict.fromkeys(doubts(mark))]
    untimed = manual.days_late is None and _delay(assignment.late, submission) is None
    if submission.late and untimed and assignment.late.penalty_per_day:
        attention.append("Late by an unknown time, taken as one day. Enter days_late to change it.")
    status = "incomplete" if awaited else "graded"
    total = round(max(math.fsum(item.score or 0 for item in items), 0), 4)
    return Grade(
        submission.student,
        status="ungraded" if ungraded else status if handed_in else "missing",
        score=None if ungraded else total,
        max_score=assignment.max_score,
        items=tuple(items),
        tasks=marks,
        days_late=days,
        comment=manual.comment,
        attention=tuple(attention),
        record=record,
    )


def _days_late(late: Late, submission: Submission, manual: Manual) -> int:
    """Days begun. The teacher's word comes first, then the clock, then the platform's flag."""
    if manual.days_late is not None:
        return math.ceil(manual.days_late)
    if (delay := _delay(late, submission)) is not None:
        return max(math.ceil(delay / timedelta(days=1)), 0)
    return int(submission.late)


def due_date(late: Late, submission: Submission) -> datetime | None:
    """The assignment's, unless the student has a later one."""
    return max(filter(None, (late.due, submission.due)), default=None)


def _delay(late: Late, submission: Submission) -> timedelta | None:
    due = due_date(late, submission)
    return submission.time - due if due and submission.time else submission.late_by


def _lateness(late: Late, days: int, handed_in: bool, earned: float) -> Iterator[Item]:
    if late.on_time_points:
        yield Item("on time", late.on_time_points * (handed_in and not days), late.on_time_points)
    if days and (share := min(late.penalty + late.penalty_per_day * days, 1)) and earned:
        yield Item("late penalty", -round(share * earned, 4))
