"""Deciding whether a solver was written for column vectors."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from oracles.suites import Aspect, SuiteResult, Task, run_suite

DEVIATION = "The solver needs column vectors, so it was given arrays of the shape (n, 1)."
_STUMBLE = re.compile(
    r"(?is)returned \w+ with the shape|raised (AssertionError|.*(shape|dimension|too many indices|"
    r"index out of range|invalid index|to unpack|axis|[12]-?d\b|sequence|scalar|column))"
)
Count = Callable[[], tuple[int, int]]


def upright(value: Any) -> Any:
    """A view, so that a change to the column is a change to the vector."""
    return value[:, None] if isinstance(value, np.ndarray) and value.ndim == 1 else value


def upright_source(parameters: Sequence[str]) -> str:
    """The line with which a snippet does the same."""
    names = ", ".join(parameters)
    return f"{names}, = (v[:, None] if getattr(v, 'ndim', 0) == 1 else v for v in ({names},))"


def are_needed(flat_suite: SuiteResult, flat: Count, columns: Count) -> bool:
    """Whether flat vectors mostly fail, with errors of shape, and columns do far better.

    One convention then serves for the whole suite. Trying both on each case would give a wrong
    solver two chances, and turn a real error of shape into some other failure.
    """
    if not any(r.failure and _STUMBLE.search(r.failure.actual) for r in flat_suite.failed):
        return False
    right, wrong = flat()
    return wrong > right and columns()[0] > 2 * right


def count_answers(task: Task, solver: Callable[..., Any], seed: int) -> tuple[int, int]:
    """On how many cases the answer is right, and on how many it is wrong."""
    only = [prop.name for prop in task.properties if prop.aspect is Aspect.ANSWER]
    suite = run_suite(task, solver, seed=seed, only=only, shrink=False, every_case=True)
    return sum(r.passed for r in suite.results), sum(r.failed for r in suite.results)
