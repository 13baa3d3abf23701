"""grades.csv and results.json, each written a student at a time."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from ...atomic import Folder
from ..assignment import Assignment
from ..marks.grade import Grade
from ..marks.rubric import TaskMark
from ..running.job import own_version
from ..running.stored_findings import Run
from ..teacher_files.sheet import csv_text, inert, rounded, spelt

RESULTS_VERSION = 1


def feedback_path(grade: Grade) -> str:
    return f"feedback/{grade.student.key}.md"


@contextmanager
def grades_csv(folder: Folder, assignment: Assignment) -> Iterator[Callable[[Grade], object]]:
    names = [item.name for item in assignment.items]
    header = ["student", "score", "max_score", "id", "status", *map(inert, names)]
    with folder.replacing("grades.csv") as stream:
        stream.write(csv_text([[*header, "days_late", "attention", "feedback"]]).encode())
        yield lambda grade: stream.write(csv_text([_row(grade, len(names))]).encode())


@contextmanager
def results_json(folder: Folder, assignment: Assignment) -> Iterator[Callable[[Grade], object]]:
    head = {
        "version": RESULTS_VERSION,
        "optcheck": own_version(),
        "title": assignment.heading,
        "max_score": assignment.max_score,
    }
    separator = "\n"

    def add(grade: Grade) -> None:
        nonlocal separator
        entry = json.dumps(_student(grade), ensure_ascii=True, allow_nan=False)
        stream.write((separator + entry).encode())
        separator = ",\n"

    with folder.replacing("results.json") as stream:
        stream.write(f'{json.dumps(head)[:-1]}, "students": ['.encode())
        yield add
        stream.write(b"\n]}\n")


def _row(grade: Grade, items: int) -> list[object]:
    total, *scores = (
        "" if score is None else spelt(score)
        for score in (grade.score, *(item.score for item in grade.items[:items]))
    )
    name, number = inert(grade.student.name), inert(grade.student.id)
    attention = inert(" ".join(" ".join(grade.attention).split()))
    first = [name, total, spelt(grade.max_score), number, grade.status]
    return [*first, *scores, grade.days_late, attention, feedback_path(grade)]


def _student(grade: Grade) -> dict[str, Any]:
    return {
        "student": grade.student.name,
        "id": grade.student.id,
        "status": grade.status,
        "score": grade.score,
        "max_score": grade.max_score,
        "days_late": grade.days_late,
        "comment": grade.comment,
        "attention": grade.attention,
        "feedback": feedback_path(grade),
        "protections": {"active": grade.record.protections, "missing": grade.record.unprotected},
        "items": [asdict(item) for item in grade.items],
        "tasks": [_task(mark) for mark in grade.tasks],
    }


def _task(mark: TaskMark) -> dict[str, Any]:
    return {
        "task": mark.task.name,
        "score": mark.score,
        "max_score": mark.task.points,
        "parts": [asdict(part) for part in mark.parts],
        "cut": mark.cut,
        "findings": [
            {
                "title": finding.title,
                "cost": rounded(finding.cost, mark.task.points),
                "checks": [result.name for result in finding.results],
            }
            for finding in mark.findings
        ],
        "visible": _run(mark.record.visible),
        "hidden": _run(mark.record.hidden) if mark.record.hidden else None,
    }


def _run(run: Run) -> dict[str, Any]:
    keys = {"seed", "file", "problem", "notes", "deviations", "forbidden_calls", "suite"}
    return run.model_dump(mode="json", include=keys)
