"""Grading one submission inside Gradescope's container."""

import json
import sys
import time
from dataclasses import replace
from pathlib import Path

from ... import atomic
from ..assignment import Assignment
from ..marks.grade import grade_student
from ..marks.manual import Manual
from ..running.job import Job, make_job
from ..running.stored_findings import Record, TaskRecord
from .bundle import ASSIGNMENT, CONTAINER
from .container import Container
from .metadata import read_submission
from .results import attention, results
from .supervisor import DIED, Outcome, supervise


def autograde(root: Path) -> None:
    began = time.monotonic()
    source, about = root / "source", root / "submission_metadata.json"
    container = Container(**json.loads((source / CONTAINER).read_bytes()))
    assignment = Assignment.model_validate(json.loads((source / ASSIGNMENT).read_bytes()))
    # Manual marks are given in Gradescope.
    assignment = assignment.model_copy(update={"manual": []})
    submission = read_submission(root / "submission", about, assignment.students)
    job = make_job(assignment, submission, ((source / ASSIGNMENT).parent, root / "results", about))
    job = replace(job, limits=container.fitted(job.limits))
    outcomes = {task.name: Outcome(Record(), DIED) for task in assignment.task}

    def publish() -> list[str]:
        grade = grade_student(assignment, submission, _joined(outcomes), Manual())
        stopped = {name: each.stopped for name, each in outcomes.items() if each.stopped}
        content = results(grade, submission, assignment.late, stopped)
        content["execution_time"] = round(time.monotonic() - began)
        atomic.write(root / "results/results.json", json.dumps(content, allow_nan=False, indent=1))
        return attention(grade, submission, assignment.late)

    for place, name in enumerate(outcomes, start=1):
        # Should this process die, what it has judged so far is still shown.
        publish()
        seconds = container.seconds_for(place, len(outcomes), time.monotonic() - began)
        outcomes[name] = supervise(_only(job, name), seconds, container.ceiling_mb)
    # Students do not see standard output.
    sys.stdout.buffer.write("".join(f"{line}\n" for line in publish()).encode(errors="replace"))


def _only(job: Job, task: str) -> Job:
    return replace(job, orders=tuple(order for order in job.orders if order.task == task))


def _joined(outcomes: dict[str, Outcome]) -> Record:
    """A task that was stopped is ungraded, and keeps its visible checks if they were done."""
    tasks = {}
    for name, outcome in outcomes.items():
        found = outcome.record.tasks.get(name)
        if outcome.stopped:
            cut = TaskRecord.failing("grader-error", outcome.stopped)
            found = TaskRecord(visible=found.visible, hidden=cut.visible) if found else cut
        tasks[name] = found
    # What it says beside its tasks is the same in every record that was finished.
    whole = next((o.record for o in outcomes.values() if o.record.protections), Record())
    return whole.model_copy(update={"tasks": tasks})


if __name__ == "__main__":
    autograde(Path(sys.argv[1]))
