"""A loop that runs once too often or too few is a slip of the interface, not of the method.

The method's checks read a path by rerunning with max_iter = 1, 2, 3…, so they are given a runner
that makes up for the slip.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import SolverError
from ...conventions.reading import Answer
from ..checks.path import Step
from ..checks.stop_rule import PREVIOUS_ITERATE, StopRule, stopping_mistake
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import show


@dataclass(frozen=True)
class Counting:
    rule: StopRule
    direction: Callable[[Any], Array]
    """Of the method's first step."""

    def offset(self, run: Runner) -> int:
        """What must be added to max_iter for it to count steps, as seen on the rule's witness."""
        case = self.rule.witness
        for offset in (0, 1, -1):
            with suppress(SolverError):
                x = run.x(case, max_iter=1 + offset)
                step = Step(1, case.x0, x, case.gradient(case.x0), case.gradient(x))
                if step.angle(self.direction(case)).passed:
                    return offset
        return 0

    def allowed_for(self, prop: Property) -> Property:
        def check(run: Runner, case: Any) -> Evidence:
            offset = self.offset(run)

            def shifted(match: re.Match[str]) -> str:
                return f"max_iter={int(match[1]) + offset}"

            for found in prop.check(_Shifted(run, offset) if offset else run, case):
                if isinstance(found, Fault):
                    yield replace(found, replay=re.sub(r"max_iter=(\d+)", shifted, found.replay))
                else:
                    yield found

        return replace(prop, check=check)

    @property
    def step_count(self) -> Property:
        statement = "One iteration is one step, and max_iter bounds them."
        pool = Pool("witness", (self.rule.witness,))
        return Property("step-count", Aspect.INTERFACE, statement, self._counts, pool)

    def _counts(self, run: Runner, case: Any) -> Evidence:
        x, offset = run.x(case, max_iter=1), self.offset(run)
        if offset:
            first = run.x(case, max_iter=1 + offset)
            previous = stopping_mistake(run, self.rule) == PREVIOUS_ITERATE
            hint = f"The loop may run once too {'few' if offset > 0 else 'often'}."
            yield Fault(
                f"With max_iter = 1 it returns the end of its first step, {show(first)}.",
                f"It returned x = {show(x)}.",
                f"assert np.allclose(solve(max_iter=1).x, {first.tolist()})",
                PREVIOUS_ITERATE if previous else hint,
            )
        if np.array_equal(x, run.x(case, max_iter=3)):
            yield Fault(
                "Three steps go further than one.",
                f"With max_iter = 1 and with max_iter = 3 it returned x = {show(x)}.",
                "assert not np.array_equal(solve(max_iter=1).x, solve(max_iter=3).x)",
                None if np.array_equal(x, case.x0) else "max_iter may be ignored.",
            )
        yield holds("one step for each iteration")


class _Shifted(Runner):
    def __init__(self, run: Runner, offset: int) -> None:
        self.task, self._run, self._offset = run.task, run, offset

    def __call__(self, case: Any, **changes: float) -> Answer:
        steps = changes.get("max_iter", case.max_iter) + self._offset
        return self._run(case, **changes | {"max_iter": max(steps, 0)})
