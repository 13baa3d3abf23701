"""Why a teacher should look at a task, since its mark may be unfair."""

import re
import textwrap
from collections.abc import Iterator

from oracles.suites import Aspect, Failure, Harm, PropertyResult
from oracles.suites.no_answer import UNREADABLE, WRONG_PARAMETERS

from ...reporting.wording import function_of
from .rubric import TaskMark, forbidden_calls

_ARGUMENTS = re.compile(
    r"raised TypeError: .*(not callable|not subscriptable|not iterable|argument|has no len)"
    r"|raised TypeError: .*(cannot be interpreted as an integer|scalar)"
    r"|raised AttributeError: '(numpy\.\w+|function|Formula|float|int)' object"
    r"|raised (Value|Index)Error: .*(shape|dimension|broadcast|unpack|too many indices)"
    r"|called with too many|nonconformant"
)
_ADAPTER = " If it takes or returns things its own way, it needs an adapter."


def doubts(mark: TaskMark) -> Iterator[str]:
    for run in mark.record.runs:
        if run.problem:
            yield ("Not graded. " if mark.score is None else "") + run.problem.message
        forbidden = forbidden_calls(mark.task, run.forbidden_calls)
        for call in run.forbidden_calls:
            ruling = "which is forbidden" if call in forbidden else "which may be doing the work"
            yield f"The solver calls {call}, {ruling}."
    if mark.record.visible.problem:
        return
    by_function: dict[str, list[PropertyResult]] = {}
    for result in mark.record.results.values():
        if result.aspect is not Aspect.ADVICE:
            by_function.setdefault(function_of(result.name), []).append(result)
    # Two functions that share a fault share a line.
    who: dict[str, list[str]] = {}
    for function, results in by_function.items():
        for doubt in _about_function(results):
            who.setdefault(doubt, []).append(function)
    for doubt, functions in who.items():
        yield f"{', '.join(functions)}: {doubt}" if any(functions) else doubt


def _about_function(results: list[PropertyResult]) -> Iterator[str]:
    failures = [result.failure for result in results if result.failure]
    answers, method = (
        [result for result in results if result.aspect is aspect]
        for aspect in (Aspect.ANSWER, Aspect.METHOD)
    )
    # Each check stops at its first failure, so the checks stand in for the cases.
    silent = [f for f in failures if f.harm is Harm.NO_RESULT]
    no_answer = [r.failure for r in answers if r.failure and r.failure.harm is Harm.NO_RESULT]
    unseen = any(result.inconclusive for result in method)
    if missing := [f for f in failures if f.harm is Harm.UNWRITTEN]:
        # A stub is plain to see. A function that was not found may go by another name.
        yield from (f.actual for f in missing[:1] if "is not written" not in f.actual)
    elif silent and (2 * len(silent) >= len(results) or 2 * len(no_answer) > len(answers)):
        first = (no_answer or silent)[0]
        adaptable = _of_call_or_shape(first) and not any(result.passed for result in answers)
        how = textwrap.shorten(first.actual, 160, placeholder=" …").rstrip(".")
        yield f"It gives no result on most cases. {how}.{_ADAPTER * adaptable}"
    elif answers and not any(result.passed or result.failed for result in answers):
        yield "No check of the answers was conclusive."
    elif answers and not any(result.passed for result in (*answers, *method)):
        yield "It solves no case, and none of its steps is right."
    elif unseen and any(f.harm is Harm.OUT_OF_STEPS for f in failures):
        yield (
            "It gives no result when max_iter is used up, so its steps could not all be "
            "seen. It has the points for the method on trust."
        )


def _of_call_or_shape(failure: Failure) -> bool:
    """Whether the solver expected other arguments, or returned something in a form of its own."""
    if failure.title in (UNREADABLE, WRONG_PARAMETERS):
        # A missing return leaves no result to translate.
        return not re.search(r"returned (None|nothing)\b", failure.actual)
    return bool(_ARGUMENTS.search(failure.actual))
