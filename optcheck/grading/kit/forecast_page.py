"""A forecast as a page for the student, and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from ...reporting import markdown as md
from ..marks.rubric import TaskMark
from ..outputs.feedback import task_feedback
from ..running.job import own_version
from ..teacher_files.sheet import rounded, spelt
from .forecast import Forecast

FORMAT_VERSION = 1


def forecast_markdown(forecast: Forecast) -> str:
    rows = ([md.text(_title(mark)), _points(mark)] for mark in forecast.marks)
    several = len(forecast.marks) > 1
    return md.page(
        f"# {md.text(forecast.assignment.heading)}",
        f"**{headline(forecast)}**",
        md.table(["For", "Points"], rows) if several else None,
        md.bullets([*_unseen(forecast), *forecast.notes]),
        *(md.page(f"## {md.text(_title(m))}" * several, _findings(m)) for m in forecast.marks),
    )


def headline(forecast: Forecast) -> str:
    if forecast.score is None:
        return "No mark: something could not be run here."
    visible = " visible" * (forecast.max_score != forecast.assignment.max_score)
    return f"{spelt(forecast.score)} of {spelt(forecast.max_score)}{visible} points."


def forecast_json(forecast: Forecast) -> dict[str, Any]:
    keys = {"file", "problem", "notes", "deviations", "forbidden_calls", "suite"}
    tasks = [
        {"task": mark.task.name, "score": mark.score, "max_score": mark.task.points}
        | {"bonus": mark.task.bonus, "parts": [asdict(part) for part in mark.parts]}
        | mark.record.visible.model_dump(mode="json", include=keys)
        for mark in forecast.marks
    ]
    record = forecast.record
    return {
        "format": "optcheck-mark",
        "version": FORMAT_VERSION,
        "optcheck": own_version(),
        "title": forecast.assignment.heading,
        "passed": forecast.passed,
        "score": forecast.score,
        "max_score": forecast.max_score,
        "assignment_max_score": forecast.assignment.max_score,
        "notes": forecast.notes,
        "protections": {"active": record.protections, "missing": record.unprotected},
        "tasks": tasks,
    }


def _title(mark: TaskMark) -> str:
    return mark.task.name + " (bonus)" * mark.task.bonus


def _points(mark: TaskMark) -> str:
    return f"{'–' if mark.score is None else spelt(mark.score)} of {spelt(mark.task.points)}"


def _findings(mark: TaskMark) -> str:
    """What `grade` would leave to the teacher is here the reader's own to mend."""
    if mark.score is None and (problem := mark.record.obstacle or mark.record.visible.problem):
        lines = md.code("\n".join(problem.lines)) if problem.lines else None
        return md.page(md.text(problem.message), lines)
    return task_feedback(mark)


def _unseen(forecast: Forecast) -> Iterator[str]:
    assignment = forecast.assignment
    for task, mark in zip(assignment.task, forecast.marks, strict=True):
        if hidden := task.checks(hidden=True):
            points = spelt(rounded(task.points - mark.task.points, task.points))
            yield (
                f"Hidden checks of {task.name} carry {points} more points, and failing one can "
                f"cost more: {', '.join(hidden)}."
            )
    others = [f"{c.name} ({spelt(c.points)}{', bonus' * c.bonus})" for c in assignment.manual]
    if points_on_time := assignment.late.on_time_points:
        others.append(f"being on time ({spelt(points_on_time)})")
    if others:
        yield f"Your teacher gives the points for {', '.join(others)}."
