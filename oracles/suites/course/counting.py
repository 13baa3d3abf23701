"""That max_iter counts the steps. In the template this is a matter of the interface."""

from functools import partial
from typing import Any

import numpy as np

from ..checks.miscount import TOO_FEW, extra_steps, too_many
from ..checks.stop_rule import PREVIOUS_ITERATE, StopRule, stopping_mistake
from ..model import Aspect, Bug, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import show


def step_count(rule: StopRule) -> Property:
    statement = "One iteration is one step, and max_iter bounds them."
    pool = Pool("witness", (rule.witness,))
    return Property("step-count", Aspect.INTERFACE, statement, partial(_counts, rule), pool)


def miscount(rule: StopRule, run: Runner, extra: int) -> Bug:
    """Why the returned point is so many steps further on than max_iter says."""
    if extra > 0:
        return too_many(extra)
    return PREVIOUS_ITERATE if stopping_mistake(run, rule) == PREVIOUS_ITERATE else TOO_FEW


def _counts(rule: StopRule, run: Runner, case: Any) -> Evidence:
    x = run.x(case, max_iter=1)
    if extra := extra_steps(run, case):
        first = run.x(case, max_iter=1 - extra)
        yield Fault(
            f"With max_iter = 1 it returns the end of its first step, {show(first)}.",
            f"It returned x = {show(x)}, after {1 + extra} steps.",
            f"assert np.allclose(solve(max_iter=1).x, {first.tolist()})",
            miscount(rule, run, extra),
        )
    if np.array_equal(x, run.x(case, max_iter=3)):
        yield Fault(
            "Three steps go further than one.",
            f"With max_iter = 1 and with max_iter = 3 it returned x = {show(x)}.",
            "assert not np.array_equal(solve(max_iter=1).x, solve(max_iter=3).x)",
            None if np.array_equal(x, case.x0) else "max_iter may be ignored.",
        )
    yield holds("one step for each iteration")
