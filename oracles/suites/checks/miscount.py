"""A loop that runs too often or too few times, and judging its steps all the same.

The checks read a path by rerunning with max_iter = 1, 2, 3… If max_iter = 1 takes four steps, they
would take all four for one, and blame its direction. So they get a runner that makes up for it.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import SolverError
from ...conventions.reading import Answer
from ..model import Bug, Evidence, Fault, Harm, Property
from ..runner import Runner

TOO_MANY = Bug(
    "It takes more steps than max_iter allows", "The loop may run once too often.", Harm.MISCOUNT
)
TOO_FEW = Bug(
    "It takes fewer steps than max_iter allows", "The loop may run once too few.", Harm.MISCOUNT
)
# Further than this, a loop is not off by a slip.
_MOST_EXTRA = 6
# No method's first step on a witness is shorter than this share of its second.
_SHORTEST_STEP = 0.1


def too_many(extra: int) -> Bug:
    hint = f"The loop may run {extra} times too often."
    return TOO_MANY if extra == 1 else replace(TOO_MANY, hint=hint)


def extra_steps(run: Runner, witness: Any) -> int:
    """How many more steps than max_iter it takes, found by lowering max_iter until it stays put."""

    def end(limit: int) -> Array | None:
        try:
            return run.x(witness, max_iter=limit)
        except SolverError:
            return None

    def among(x: Array | None, *others: Array | None) -> bool:
        return x is None or any(o is not None and np.array_equal(x, o) for o in others)

    start = getattr(witness, "x0", None)
    if start is None or (one := end(1)) is None:
        return 0
    if among(one, start):
        return 0 if among(end(2), start) else -1
    # A solver may start from the origin, or take 0 and below for "no limit".
    if among(none := end(0), start, one, np.zeros(len(start))):
        return 0
    if run(witness, max_iter=0).converged or among(none, whole := end(witness.max_iter)):
        return 0
    lowest = (k for k in range(1, _MOST_EXTRA) if among(end(-k), start, end(1 - k), whole))
    if not (extra := next(lowest, 0)):
        return 0
    # A start or an answer that is merely nudged is no step.
    first, second = (run.x(witness, max_iter=steps - extra) for steps in (1, 2))
    is_step = np.linalg.norm(first - start) > _SHORTEST_STEP * np.linalg.norm(second - first)
    return extra if is_step else 0


class Recounted(Runner):
    """The same solver, with a max_iter that counts its steps."""

    def __init__(self, run: Runner, extra: int) -> None:
        super().__init__(run.task, run)
        self._run, self._extra = run, extra

    def __call__(self, case: Any, **changes: float) -> Answer:
        steps = changes.get("max_iter", case.max_iter) - self._extra
        return self._run(case, **changes | {"max_iter": steps})


def through_miscount(witness: Any, prop: Property) -> Property:
    return replace(prop, witness=witness)


def evidence(run: Runner, prop: Property, case: Any) -> Evidence:
    """What the property's check finds, once any miscount has been made up for."""
    if not (extra := extra_steps(run, prop.witness)):
        yield from prop.check(run, case)
        return
    for found in prop.check(Recounted(run, extra), case):
        if isinstance(found, Fault):
            found = replace(
                found, replay=found.replay.replace("max_iter=", f"max_iter={-extra} + ")
            )
        yield found
