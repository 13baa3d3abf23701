"""The points for one task."""

from dataclasses import dataclass

from oracles.suites import Aspect, PropertyResult

from ...languages.octave.stand_ins import octave_names
from ...reporting.wording import function_of
from ..assignment import INTERFACE, AssignedTask
from ..files.sheet import rounded
from ..running.record import TaskRecord


@dataclass(frozen=True)
class Part:
    """An aspect, the interface, or a check with a weight of its own."""

    name: str
    score: float
    max_score: float
    checks: int
    failed: int


@dataclass(frozen=True)
class TaskMark:
    task: AssignedTask
    record: TaskRecord
    score: float | None
    """None while something on the teacher's side keeps the task from being graded."""
    parts: tuple[Part, ...] = ()
    cut: str | None = None
    """Why the score is less than the sum of the parts."""


def mark_task(task: AssignedTask, record: TaskRecord) -> TaskMark:
    if record.obstacle:
        return TaskMark(task, record, None)
    if any(run.suite is None for run in record.runs):
        return TaskMark(task, record, 0.0)
    results = record.results
    counted = {name: checks for name, checks in task.parts().items() if task.weight(name)}
    if any(check not in results for checks in counted.values() for check in checks):
        stale = TaskRecord.failing("grader-error", "It was graded against other checks.")
        return TaskMark(task, stale, None)
    total = sum(map(task.weight, counted))
    parts, lost = [], 0.0
    for name, checks in counted.items():
        failed = sum(results[check].failed > 0 for check in checks)
        found = [results[check] for check in checks]
        if name == Aspect.METHOD and task.partial_credit == "checks":
            credit = _method_credit(found)
        else:
            credit = _credit(found, task.partial_credit)
        if name == INTERFACE and any(run.adapted for run in record.runs):
            failed, credit = failed + 1, 0.0
        worth = task.points * task.weight(name) / total
        parts.append(Part(name, worth * credit, worth, len(checks) + (name == INTERFACE), failed))
        lost += worth * (1 - credit)
    broken = [results[c] for checks in counted.values() for c in checks if results[c].failed]
    factor, cut = _cut(task, record, broken)
    score = rounded(max(task.points - lost, 0) * factor, task.points)
    # A right solver's score is exact, however the weights divide.
    return TaskMark(task, record, score if lost or cut else task.points, tuple(parts), cut)


def forbidden_calls(task: AssignedTask, calls: tuple[str, ...]) -> list[str]:
    """Ready-made solvers are always watched, but cost points only if the task forbids them."""
    prefixes = tuple(f"{name}." for name in (*task.forbidden, *octave_names(task.forbidden)))
    return [call for call in calls if f"{call}.".startswith(prefixes)]


def _credit(results: list[PropertyResult], partial_credit: str) -> float:
    """The share of a part that is earned. What was inconclusive is not held against it."""
    if not any(result.failed for result in results):
        return 1.0
    if partial_credit == "cases":
        shares = [1 - r.failed / (r.failed + r.passed + r.inconclusive or 1) for r in results]
        return sum(shares) / len(results)
    # Half is for having no fault, or one false claim among many true ones would cost a trifle.
    return sum(not result.failed for result in results) / len(results) / 2


def _method_credit(results: list[PropertyResult]) -> float:
    """Each function is the named method or is not, and has an equal share.

    Another method leaves most checks inconclusive, so counting those that fail would flatter it.
    """
    functions: dict[str, list[PropertyResult]] = {}
    for result in results:
        functions.setdefault(function_of(result.name), []).append(result)
    shares = [0 if _departs(own) else _credit(own, "checks") for own in functions.values()]
    return sum(shares) / len(shares)


def _departs(results: list[PropertyResult]) -> bool:
    """Miscounting the steps is a slip within the method, and no other method."""
    return any(r.failed and r.name.rpartition(".")[2] != "step-count" for r in results)


def _cut(
    task: AssignedTask, record: TaskRecord, broken: list[PropertyResult]
) -> tuple[float, str | None]:
    if any(forbidden_calls(task, run.forbidden_calls) for run in record.runs):
        return 0, "The solver calls a function that the assignment forbids, so it earns nothing."
    contract = (r for r in record.results.values() if r.aspect is not Aspect.ADVICE)
    if broken and not any(result.passed for result in contract):
        return 0, "The solver passes no case at all, so it earns nothing."
    if broken and task.partial_credit == "none":
        return 0, "This task earns points only if every check passes."
    factor = task.wrong_answer_factor
    if factor < 1 and any(result.aspect is Aspect.ANSWER for result in broken):
        return factor, f"Some answers are wrong, so these points are multiplied by {factor:g}."
    return 1, None
