"""Deciding whether a solver was written for column vectors. This runs in the grader."""

from collections.abc import Callable
from typing import Any

from oracles.suites import Aspect, SuiteResult, Task, run_suite

_SHAPE_WORDS = (
    "shape",
    "dimension",
    "too many indices",
    "index out of range",
    "to unpack",
    "axis",
    "1-d",
    "2-d",
    "sequence",
    "scalar",
)


def stumbles_on_shapes(suite: SuiteResult) -> bool:
    """Whether a call ended in an error that flat vectors could have caused."""
    errors = [
        text
        for result in suite.failed
        if result.failure and (text := result.failure.actual.lower())
        if "raised" in text or "with the shape" in text
    ]
    return any("assertionerror" in text or any(w in text for w in _SHAPE_WORDS) for text in errors)


def right_answers(task: Task, solver: Callable[..., Any], seed: int) -> tuple[int, int]:
    """On how many cases the answer is right, and on how many it is wrong."""
    only = [prop.name for prop in task.properties if prop.aspect is Aspect.ANSWER]
    suite = run_suite(task, solver, seed=seed, only=only, shrink=False, every_case=True)
    return sum(r.passed for r in suite.results), sum(r.failed for r in suite.results)
