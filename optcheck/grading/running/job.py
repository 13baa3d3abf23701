"""One student's grading as a value, which needs no file of the teacher's to be run."""

import base64
import hashlib
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from oracles.conventions.model import Convention
from oracles.suites import Aspect
from oracles.suites.onlooker import NOBODY, Onlooker

from ...errors import shortage
from ...extension import Extension
from ...judging import Commands, Judgement, Limits, Problem, judge
from ...reporting.figures import failure_picture
from ...reporting.markdown import printable
from ...reporting.suite_json import to_json
from ..assignment import AssignedTask, Assignment
from ..assignment.model import Special, task_of
from ..assignment.ready_made import ready_made
from ..intake import Bundle, Submission, collect, expand
from .checks_version import checks_version
from .stored_findings import Record, Run, TaskRecord


@dataclass(frozen=True)
class Order:
    """Some checks of one task."""

    task: str
    checks: tuple[str, ...]
    hidden: bool
    seed: int
    function: str | None
    adapter: str | None
    own_terms: bool
    """Whether the function's name or the adapter is this student's alone."""
    watched: tuple[str, ...]
    every_case: bool
    commands: Commands | None
    convention: Convention | None
    extension: Extension | None


@dataclass(frozen=True)
class Job:
    key: str
    folder: str
    """The name of the student's folder, from which the code may import as from a package."""
    bundle: Bundle = field(repr=False)
    orders: tuple[Order, ...]
    limits: Limits
    secrets: tuple[Path, ...]
    """The teacher's files and folders."""
    version: str
    """Of the code of the checks."""

    @property
    def fingerprint(self) -> str:
        """Changes with anything that could change what is found."""
        facts = (self.bundle.digest, self.orders, self.limits, self.version)
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def failed(self, message: str) -> Record:
        tasks = {order.task: TaskRecord.failing("grader-error", message) for order in self.orders}
        return Record(fingerprint=self.fingerprint, tasks=tasks)


@cache
def own_version() -> str:
    return metadata.version("optcheck")


def make_job(assignment: Assignment, submission: Submission, secrets: tuple[Path, ...]) -> Job:
    # Hidden checks come last and in processes of their own, so that a solver has nothing of
    # theirs to repeat in an exception that the student will read.
    orders = tuple(
        _order(assignment, task, submission, hidden)
        for hidden in (False, True)
        for task in assignment.task
        if not hidden or task.checks(hidden=True)
    )
    bundle, limits = collect(submission.nodes), Limits(**assignment.limits)  # type: ignore[arg-type]
    name = submission.student.name
    folder = name if name.isidentifier() and len(name) < 60 else "submission"
    return Job(submission.student.key, folder, bundle, orders, limits, secrets, checks_version())


def run_job(
    job: Job, progress: Callable[[Record], None] = lambda _: None, onlooker: Onlooker = NOBODY
) -> Record:
    """Never raises: whatever goes wrong is recorded against this student alone.

    `progress` is given what has been found so far, before each order of hidden checks.
    """
    if job.version != checks_version():
        return job.failed(
            "A worker has another optcheck, numpy, scipy or hypothesis than this machine. "
            "Install the same versions on both."
        )
    try:
        with tempfile.TemporaryDirectory(prefix="optcheck-", ignore_cleanup_errors=True) as scratch:
            return _run_in(job, Path(scratch, job.folder), progress, onlooker)
    except Exception as error:
        return job.failed(shortage(error) or printable(f"optcheck itself failed: {error!r}"))


def _run_in(
    job: Job, folder: Path, progress: Callable[[Record], None], onlooker: Onlooker
) -> Record:
    bundle = expand(job.bundle)
    bundle.write(folder)
    tasks: dict[str, TaskRecord] = {}
    for order in job.orders:
        if order.hidden and tasks[order.task].visible.suite is None:
            continue
        if order.hidden:
            progress(Record(tasks=tasks))
        judgement = judge(
            task_of(order.task, order.convention, order.extension),
            folder,
            seed=order.seed,
            limits=job.limits,
            adapter=order.adapter,
            function=order.function,
            forbidden=order.watched,
            hidden_paths=job.secrets,
            only=order.checks,
            shrink=not order.hidden,
            every_case=order.every_case,
            commands=order.commands,
            onlooker=NOBODY if order.hidden else onlooker,
        )
        run = _run(order, judgement, bundle)
        if order.hidden:
            tasks[order.task].hidden = run
        else:
            tasks[order.task] = TaskRecord(visible=run)
    return Record(
        fingerprint=job.fingerprint,
        tasks=tasks,
        remarks=_storable(bundle.remarks),
        protections=judgement.protections.active,
        unprotected=judgement.protections.missing,
    )


def _run(order: Order, found: Judgement, bundle: Bundle) -> Run:
    problem = found.problem
    if problem and problem.kind in ("no-code", "no-function") and bundle.sealed:
        advice = "optcheck opens zip and tar archives only: unpack it and grade again."
        problem = Problem("sealed-archive", f"{bundle.sealed[0]} was not opened. {advice}")
    elif problem and problem.kind in ("no-code", "no-function") and bundle.too_large:
        advice = "Make it smaller, as by clearing a notebook's outputs, and grade again."
        problem = Problem("too-large", f"{bundle.too_large[0]}, and was not read. {advice}")
    # A suite's own notes are about forms of answer that the contract allows.
    allowed = found.suite.notes if found.suite is not None else ()
    facts = {
        "seed": order.seed,
        "suite": to_json(found.suite) if found.suite is not None else None,
        "problem": vars(problem) if problem else None,
        "file": found.file,
        "notes": found.notes,
        "deviations": found.deviations,
        "adapted": order.own_terms or any(note not in allowed for note in found.deviations),
        "forbidden_calls": found.forbidden_calls,
        "pictures": {} if order.hidden else _pictures(found),
    }
    return Run.model_validate(_storable(facts))


def _pictures(found: Judgement) -> dict[str, str]:
    """They are drawn now, since a record keeps no cases. Advice gets none."""
    groups = found.suite.groups if found.suite is not None else ()
    drawn = {r.name: failure_picture(r) for r, *_ in groups if r.aspect is not Aspect.ADVICE}
    return {name: base64.b64encode(png).decode() for name, png in drawn.items() if png}


def _storable(value: Any) -> Any:
    """Without the lone surrogates, which a submission can raise and UTF-8 cannot hold."""
    if isinstance(value, dict):
        return {key: _storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_storable(item) for item in value]
    return printable(value) if isinstance(value, str) else value


def _order(
    assignment: Assignment, task: AssignedTask, submission: Submission, hidden: bool
) -> Order:
    student = submission.student
    entries = (tasks for who, tasks in assignment.students.items() if student.is_called(who))
    special = next((tasks[task.name] for tasks in entries if task.name in tasks), Special())
    owner = (submission.team or student.id or student.name) if assignment.per_student_seeds else ""
    # One way only: the visible cases tell nothing of the assignment's seed or the hidden cases.
    digest = hashlib.sha256(repr((assignment.seed, task.name, owner, hidden)).encode()).digest()
    return Order(
        task=task.name,
        checks=task.checks(hidden=hidden),
        hidden=hidden,
        seed=int.from_bytes(digest[:6]),
        function=special.function or task.function,
        adapter=special.adapter or task.adapter,
        own_terms=bool(special.function or special.adapter),
        watched=tuple(
            sorted({*task.forbidden, *ready_made(task_of(task.name, None, task.extension))})
        ),
        every_case=task.partial_credit == "cases",
        commands=task.commands,
        convention=task.convention,
        extension=task.extension,
    )
