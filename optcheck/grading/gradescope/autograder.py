"""Grading one submission inside Gradescope's container."""

import json
import sys
import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from ... import atomic
from ...reporting.markdown import bullets
from ..assignment import Assignment
from ..intake import Student, Submission
from ..intake.tree import on_disk
from ..marks.grade import Grade, grade_student
from ..marks.manual import Manual
from ..outputs.feedback import task_feedback
from ..running.job import make_job, run_job
from ..running.record import Record, TaskRecord
from .bundle import ASSIGNMENT

_UNFINISHED = TaskRecord.failing("gave-up", "Grading was stopped before this task was done.")


def autograde(root: Path) -> None:
    """Results are written after each task, so that a timeout does not lose the earlier ones."""
    began = time.monotonic()
    private, results = root / "source" / ASSIGNMENT, root / "results" / "results.json"
    about = root / "submission_metadata.json"
    metadata = json.loads(about.read_bytes()) if about.exists() else {}
    assignment = _automatic(Assignment.model_validate(json.loads(private.read_bytes())), metadata)
    submission = _submission(root / "submission", metadata)
    job = make_job(assignment, submission, (private.parent, results.parent, about))
    record = Record(tasks={task.name: _UNFINISHED for task in assignment.task})

    def publish() -> None:
        grade = grade_student(assignment, submission, record, Manual())
        content = _results(grade) | {"execution_time": round(time.monotonic() - began)}
        atomic.write(results, json.dumps(content, allow_nan=False, indent=1))

    publish()
    for task in assignment.task:
        done = run_job(replace(job, orders=tuple(o for o in job.orders if o.task == task.name)))
        record = done.model_copy(update={"tasks": record.tasks | done.tasks})
        publish()
    # Students do not see standard output.
    attention = grade_student(assignment, submission, record, Manual()).attention
    sys.stdout.buffer.write("".join(f"{line}\n" for line in attention).encode())


def _automatic(assignment: Assignment, metadata: dict[str, Any]) -> Assignment:
    """Manual marks are given in Gradescope, whose due date serves if the assignment has none."""
    due = assignment.late.due or _moment((metadata.get("assignment") or {}).get("due_date"))
    late = assignment.late.model_copy(update={"due": due})
    return assignment.model_copy(update={"manual": [], "late": late})


def _submission(folder: Path, metadata: dict[str, Any]) -> Submission:
    users = metadata.get("users") or [{}]
    first = users[0]
    return Submission(
        Student(first.get("name") or "", str(first.get("sid") or first.get("email") or "")),
        tuple(on_disk(folder).children()),
        team=min(user.get("email") or user.get("name") or "" for user in users),
        time=_moment(metadata.get("created_at")),
    )


def _moment(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text).astimezone() if text else None


def _results(grade: Grade) -> dict[str, Any]:
    outputs = {mark.task.name: task_feedback(mark) for mark in grade.tasks}
    tests = [
        {
            "name": item.name + " (bonus)" * item.bonus,
            "number": str(number),
            "score": item.score or 0,
            "max_score": 0 if item.bonus else item.max_score or 0,
            "status": "passed"
            if item.score is not None and item.score == item.max_score
            else "failed",
            "output": outputs.get(item.name, ""),
            "output_format": "md",
            "visibility": "visible",
        }
        for number, item in enumerate(grade.items, start=1)
    ]
    notes = list(grade.record.remarks)
    if grade.score is None:
        notes.append("This score is not final: the grader could not run a task. Tell your teacher.")
    return {
        "score": round(sum(item.score or 0 for item in grade.items), 4),
        "output": bullets(notes),
        "output_format": "md",
        "stdout_visibility": "hidden",
        "tests": tests,
        "extra_data": {
            "attention": grade.attention,
            "protections": {
                "active": grade.record.protections,
                "missing": grade.record.unprotected,
            },
        },
    }


if __name__ == "__main__":
    autograde(Path(sys.argv[1]))
