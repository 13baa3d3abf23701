"""The points for one task.

A task's points are divided among the parts of the rubric, and each part equally among the
functions that it checks. Each finding takes points away once. No part and no function can lose
more than it has, so a wrong Newton's method never touches the points of a right gradient descent.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from oracles.suites import Aspect, Harm, PropertyResult

from ...languages.octave.stand_ins import octave_names
from ...reporting.wording import function_of
from ..assignment import INTERFACE, AssignedTask
from ..running.stored_findings import TaskRecord
from ..teacher_files.sheet import rounded
from .findings import Finding, charges, departures, findings_of
from .prices import is_wrong_answer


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
    findings: tuple[Finding, ...] = ()
    """Dearest first. Their costs add up to the points that are lost."""


@dataclass(frozen=True)
class _Loss:
    finding: int
    function: str
    part: str | None
    """None for a cut of the parts' sum."""
    points: float


def mark_task(task: AssignedTask, record: TaskRecord) -> TaskMark:
    mark = _by_findings(task, record)
    if not any(forbidden_calls(task, run.forbidden_calls) for run in record.runs):
        return mark
    # The name of a call made in a hidden check could tell of the case.
    call = next(iter(forbidden_calls(task, record.visible.forbidden_calls)), "a function")
    first = Finding(f"It calls {call}, which the assignment forbids", cost=task.points)
    findings = (first, *(replace(finding, cost=0.0) for finding in mark.findings))
    cut = "The solver calls a function that the assignment forbids, so it earns nothing."
    return replace(mark, score=0.0, cut=cut, findings=findings)


def _by_findings(task: AssignedTask, record: TaskRecord) -> TaskMark:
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
    worth = {name: task.points * task.weight(name) / total for name in counted}
    shares = _shares(counted, worth)
    findings = findings_of(task, record)
    losses = _losses(task, findings, results, worth, shares)
    parts = tuple(
        Part(
            name,
            max(worth[name] - sum(loss.points for loss in losses if loss.part == name), 0),
            worth[name],
            len(checks) + (name == INTERFACE),
            sum(results[check].failed > 0 for check in checks)
            + (name == INTERFACE and bool(departures(task, record))),
        )
        for name, checks in counted.items()
    )
    cuts, reason = _cuts(task, findings, losses, shares, {c for cs in counted.values() for c in cs})
    costs = _sums([*losses, *cuts], lambda loss: loss.finding)
    priced = [replace(finding, cost=costs[i]) for i, finding in enumerate(findings)]
    priced.sort(key=lambda finding: -rounded(finding.cost, task.points))
    lost = sum(costs.values())
    # A right solver's score is exact, however the weights divide.
    score = rounded(max(task.points - lost, 0), task.points) if lost else task.points
    return TaskMark(task, record, score, parts, reason, tuple(priced))


def forbidden_calls(task: AssignedTask, calls: tuple[str, ...]) -> list[str]:
    """Ready-made solvers are always watched, but cost points only if the task forbids them."""
    prefixes = tuple(f"{name}." for name in (*task.forbidden, *octave_names(task.forbidden)))
    return [call for call in calls if f"{call}.".startswith(prefixes)]


def _shares(
    counted: Mapping[str, list[str]], worth: Mapping[str, float]
) -> dict[str, dict[str, float]]:
    """For each function, its points in each part."""
    everyone = [check for checks in counted.values() for check in checks]
    shares: dict[str, dict[str, float]] = defaultdict(dict)
    for part, checks in counted.items():
        functions = dict.fromkeys(map(function_of, checks or everyone or [""]))
        for function in functions:
            shares[function][part] = worth[part] / len(functions)
    return dict(shares)


def _losses(
    task: AssignedTask,
    findings: Sequence[Finding],
    results: Mapping[str, PropertyResult],
    worth: Mapping[str, float],
    shares: Mapping[str, Mapping[str, float]],
) -> list[_Loss]:
    forfeited = [
        _Loss(index, function, part, points)
        for function, own in shares.items()
        if (index := _forfeits(function, findings, results)) is not None
        for part, points in own.items()
    ]
    totals = {function: sum(own.values()) for function, own in shares.items()}
    working = [f for f in shares if totals[f] and all(loss.function != f for loss in forfeited)]
    losses = []
    for index, finding in enumerate(findings):
        own = tuple(r for r in finding.results if function_of(r.name) in working)
        if not working or (finding.results and not own):
            continue
        finding = replace(finding, results=own)
        named = [f for f in working if f in finding.title]
        functions = finding.functions or named or working
        together = sum(totals[function] for function in functions)
        for part, points in charges(task, finding, worth):
            losses += [_Loss(index, f, part, points * totals[f] / together) for f in functions]
    gone = _sums(forfeited, lambda loss: loss.part)
    losses = _within(losses, lambda loss: loss.part, {p: worth[p] - gone[p] for p in worth})
    return forfeited + _within(losses, lambda loss: loss.function, totals)


def _forfeits(
    function: str, findings: Sequence[Finding], results: Mapping[str, PropertyResult]
) -> int | None:
    """The finding for which a function earns nothing: it is not written, or passes no case."""
    own = [
        r for r in results.values() if function_of(r.name) == function and r.aspect != Aspect.ADVICE
    ]
    unwritten = any(r.failure and r.failure.harm is Harm.UNWRITTEN for r in own)
    # Hidden checks may hold all the answers, and then what is left says too little.
    hopeless = not any(r.passed for r in own) and any(
        r.failed and (r.aspect is Aspect.ANSWER or (r.failure and r.failure.harm)) for r in own
    )
    blamed = (i for i, f in enumerate(findings) if function in f.functions and not f.is_advice)
    return next(blamed, None) if unwritten or hopeless else None


def _within(
    losses: Sequence[_Loss], account: Callable[[_Loss], object], limits: Mapping[str, float]
) -> list[_Loss]:
    """Losses that would overdraw an account shrink together, so that each still shows."""
    sums = _sums(losses, account)
    scales: dict[object, float] = {
        name: max(limit, 0) / sums[name] for name, limit in limits.items() if sums[name] > limit
    }
    return [replace(loss, points=loss.points * scales.get(account(loss), 1)) for loss in losses]


def _sums(losses: Sequence[_Loss], key: Callable[[_Loss], object]) -> dict[object, float]:
    sums: dict[object, float] = defaultdict(float)
    for loss in losses:
        sums[key(loss)] += loss.points
    return sums


def _cuts(
    task: AssignedTask,
    findings: Sequence[Finding],
    losses: Sequence[_Loss],
    shares: Mapping[str, Mapping[str, float]],
    counted: set[str],
) -> tuple[list[_Loss], str | None]:
    """What is taken from the parts' sum, and why."""
    lost = _sums(losses, lambda loss: loss.function)
    left = {function: sum(own.values()) - lost[function] for function, own in shares.items()}
    failed = [(i, r) for i, f in enumerate(findings) for r in f.results if r.name in counted]

    def cut(index: int, functions: Sequence[str], factor: float) -> list[_Loss]:
        return [_Loss(index, f, None, left[f] * (1 - factor)) for f in functions]

    if failed and task.partial_credit == "none":
        return cut(failed[0][0], [*left], 0), "This task earns points only if every check passes."
    factor, whole_task = task.wrong_answer_factor, "wrong_answer_factor" in task.model_fields_set
    blamed: dict[str, int] = {}
    for index, result in reversed(failed):
        if _earns_cut(result, task, whole_task):
            blamed[function_of(result.name)] = index
    if whole_task and blamed:
        cuts, whose = cut(min(blamed.values()), [*left], factor), "the task's"
    else:
        cuts = [loss for f, index in blamed.items() for loss in cut(index, [f], factor)]
        whose = "that function's" if task.suite.functions else "the task's"
    reason = f"Some answers are wrong, so the rest of {whose} points is multiplied by {factor:g}."
    return cuts, reason if any(loss.points > 1e-9 for loss in cuts) else None


def _earns_cut(result: PropertyResult, task: AssignedTask, any_check: bool) -> bool:
    """A teacher who sets the factor asks for it whenever a check of the answers fails."""
    assert result.failure is not None
    if result.failure.harm is Harm.UNWRITTEN:
        return False
    if any_check and result.failure.harm is Harm.STOPS_SHORT:
        return result.aspect is Aspect.ANSWER
    return is_wrong_answer(result, in_template=task.suite.is_template and not any_check)
