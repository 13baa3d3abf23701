"""Telling a solver that departs from a contract's form from one whose mathematics is wrong."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from oracles.conventions import expressions
from oracles.conventions.contracts import differences
from oracles.suites import Aspect, Failure, PropertyResult, SuiteResult, Task
from oracles.suites.onlooker import NOBODY, Onlooker

from ..isolation import Limits
from ..languages.near_names import is_near
from .candidates import Examined, Wish
from .judgement import Judgement
from .own_terms import examine

_CAUSE = "its form is not the contract's"
_SECONDS_IF_SLOW = 2.0
"""For a second look at a solver that has already kept the user waiting. Most need a tenth of it."""


def explained(
    task: Task,
    path: Path,
    judgement: Judgement,
    function: str | None,
    command: str,
    onlooker: Onlooker = NOBODY,
) -> Judgement:
    """The judgement with one finding in place of many, if it is the form that differs.

    `command` is what would judge the solver on its own terms.
    """
    own = partial(_same_solver, task, path, judgement, function, onlooker)
    return explained_by(own, task, judgement, command)


def explained_by(
    on_own_terms: Callable[[int], Examined], task: Task, judgement: Judgement, command: str
) -> Judgement:
    """`on_own_terms` judges the same solver with a seed, and is called only if need be."""
    suite, problem = judgement.suite, judgement.problem
    if suite is None or suite.passed or task.convention is None:
        if problem and problem.kind == "no-function" and task.convention:
            advice = f"To judge a solver of another name or form, run: {command}"
            return replace(
                judgement, problem=replace(problem, message=f"{problem.message}\n{advice}")
            )
        return judgement
    own = on_own_terms(suite.seed)
    if own.judgement.suite is None or own.task is None or own.task.convention is None:
        misfit = own.judgement.problem
        if judgement.unfilled and misfit:
            message = (
                f"The contract's call {task.signature} has nothing for its parameter "
                f"{', '.join(judgement.unfilled)}. To judge it on its own terms, run: {command}"
            )
            paste = misfit.message.rpartition("\n")[2] if misfit.lines else ""
            return replace(
                judgement,
                suite=None,
                problem=replace(misfit, message=f"{message}\n{paste}".strip()),
            )
        return judgement
    found = list(differences(own.task.convention, task.convention))
    answers = [r for r in suite.results if r.aspect is Aspect.ANSWER]
    # Nothing was judged if the call was refused, or no answer could be read.
    unjudged = bool(judgement.unfilled) or not any(result.passed for result in answers)
    is_right = own.judgement.suite.passed
    if not (found and is_right) and not (
        judgement.unfilled or (found and unjudged and _misread(suite))
    ):
        return judgement
    verdict = (
        "On its own terms its mathematics is right. Change the form, or judge it as it is with"
        if is_right
        else "On its own terms it has faults too. To see them, run"
    )
    call = expressions.written(own.task.convention.call)
    failure = Failure(
        inputs="",
        expected=f"{task.signature}, returning {', '.join(task.fields)}. {task.promise}",
        actual=" ".join(found or [f"It is called as {call}."]),
        hint=f"{verdict}: {command}",
        lines=(),
        snippet="",
        cause=_CAUSE,
    )
    statement = "It is called, returns and stops as the contract says."
    form = PropertyResult("form", Aspect.INTERFACE, statement, 0, 1, 0, None, failure)
    results = (form, *(_put_down_to_form(result, unjudged) for result in suite.results))
    return replace(judgement, suite=replace(suite, results=results))


def _misread(suite: SuiteResult) -> bool:
    failure = suite.failed[0].failure
    return failure is not None and failure.expected.startswith("A result with")


def _same_solver(
    task: Task,
    path: Path,
    judgement: Judgement,
    function: str | None,
    onlooker: Onlooker,
    seed: int,
) -> Examined:
    """All that matters is whether its form differs, and if so, whether it passes."""

    def differs(own: Task) -> bool:
        assert own.convention is not None
        assert task.convention is not None
        return bool(judgement.unfilled or list(differences(own.convention, task.convention)))

    hasty = Onlooker(lambda what: onlooker.doing(f"On its own terms: {what}"), patience=0)
    wish = Wish(task.name, function, seed=seed, onlooker=hasty, only_if=differs)
    assert judgement.suite is not None
    is_slow = judgement.problem or any(result.skipped for result in judgement.suite.results)
    limits = Limits(submission_seconds=_SECONDS_IF_SLOW) if is_slow else Limits()
    found = [e for e in examine(path, wish, limits) if e.is_solver]

    def rank(examined: Examined) -> tuple[bool, bool]:
        signature = examined.signature
        names = (signature.name, signature.method or "") if signature else ()
        near = any(is_near(name, task.function) for name in names if name)
        return examined.judgement.file != judgement.file, not near

    return min(found, key=rank)


def _put_down_to_form(result: PropertyResult, unjudged: bool) -> PropertyResult:
    """A check that the form kept from running has not failed, and has not passed either."""
    if unjudged:
        cases = result.passed + result.failed + result.inconclusive
        return replace(result, passed=0, failed=0, inconclusive=cases, worst=None, failure=None)
    if result.failure is None or result.aspect is Aspect.ADVICE:
        return result
    return replace(result, failure=replace(result.failure, cause=_CAUSE))
