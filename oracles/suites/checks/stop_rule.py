"""A contract's stop rule, and working out which rule a solver uses in its place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions import stop_rules
from ...conventions.errors import SolverError
from ...conventions.model import Stop
from ...verdict import Measure
from ..model import Bug, Harm
from ..runner import Runner
from .miscount import Recounted, extra_steps, too_many

ALWAYS_CONVERGED = Bug(
    "It reports success however the loop ends",
    "The status may be 'converged' whenever the loop ends, also when steps run out.",
    Harm.FALSE_SUCCESS,
)
BARE_POINT = Bug(
    "It never says that it has failed",
    "A bare x claims convergence. Return {'x': x, 'status': ...} to say otherwise.",
    Harm.FALSE_SUCCESS,
)
IGNORES_TOL = Bug(
    "The stop test does not use tol",
    "The stop test may not depend on tol: a far larger tol does not stop it sooner.",
)
LAST_STEP_UNTESTED = Bug(
    "The point after the last step is never tested",
    "The stop rule may be tested only at the top of the loop, "
    "so that the point reached by the last permitted step is never tested.",
)
NO_FIRST_TEST = Bug(
    "It takes a step although it starts at the solution",
    "The stop rule may not be tested before the first step.",
)
PREVIOUS_ITERATE = Bug(
    "It returns the iterate before the one that it tested",
    "The returned point may be the previous iterate, not the one that was tested.",
)
STALE_TEST = Bug(
    "The stop test looks at the point before the step",
    "The stop test may use a value from before the step, not from the new point.",
)
OTHER_QUANTITY = "The stop test measures the wrong quantity"


@dataclass(frozen=True)
class StopRule:
    """`converged` is right exactly when `error` is at most tol."""

    stop: Stop
    noise: Callable[[Any, Array], float]
    """How far a right solver's own value of the error may lie from ours."""
    source: str
    """Python that defines `error(x)`, for the snippets."""
    witness: Any
    """A case on which the error falls at each of four steps, and stays above its tol."""
    lookalikes: Callable[[Any, Array, Array], dict[str, float]]
    """From a case, an iterate and the one before: what is often tested by mistake, by its name."""

    @property
    def name(self) -> str:
        return stop_rules.quantity(self.stop, linear=hasattr(self.witness, "b"))

    def error(self, case: Any, x: Array) -> float:
        return stop_rules.at(self.stop, case, x)

    def measure(self, case: Any, x: Array, tol: float) -> Measure:
        if not np.isfinite(x).all():
            return Measure(self.name, np.nan, tol)
        return Measure(self.name, self.error(case, x), tol, self.noise(case, x))


def just_above(value: float) -> float:
    return float(f"{value * 1.002:.4g}")


def just_below(value: float) -> float:
    return float(f"{value * 0.998:.4g}")


def stopping_mistake(run: Runner, rule: StopRule) -> Bug | None:
    """What experiments on the witness show to be wrong with the solver's stop test, if anything.

    It does not depend on the case that failed, so failures with this one cause share a hint.
    """
    extra = max(extra_steps(run, rule.witness), 0)
    run = Recounted(run, extra) if extra else run
    try:
        # The course template leaves max_iter = 0 open, and some of its solvers crash on it.
        start = getattr(rule.witness, "x0", None)
        path = [run.x(rule.witness, max_iter=0) if start is None else start]
        path += [run.x(rule.witness, max_iter=k) for k in range(1, 5)]
        if not np.isfinite(path).all() or np.array_equal(path[2], path[3]):
            return _status_mistake(run, rule)
        mistake = _rule_mistake(run, rule, path)
    except SolverError:
        return None
    # The extra round was meant to test the last step, and takes one more that is not tested.
    return too_many(extra) if extra and mistake == LAST_STEP_UNTESTED else mistake


def _rule_mistake(run: Runner, rule: StopRule, path: Sequence[Array]) -> Bug | None:
    case = rule.witness
    errors = [rule.error(case, x) for x in path]

    def ends_at(tol: float) -> int:
        x = run.x(case, tol=tol, max_iter=4)
        return int(np.argmin([np.linalg.norm(x - point) for point in path]))

    def stops_on(value: float) -> bool:
        """Whether this is the very tol at which it starts to return the second iterate."""
        return value > 0 and ends_at(just_above(value)) == 2 and ends_at(just_below(value)) > 2

    if stops_on(errors[2]):
        if not run(case, tol=just_above(errors[2]), max_iter=2).converged:
            return LAST_STEP_UNTESTED
        return _status_mistake(run, rule) or (NO_FIRST_TEST if ends_at(2 * errors[0]) else None)
    suspects = {STALE_TEST: errors[1], PREVIOUS_ITERATE: errors[3]}
    for name, value in rule.lookalikes(case, path[2], path[1]).items():
        hint = f"The stop test may compare tol with {name}, not with {rule.name}."
        suspects[Bug(OTHER_QUANTITY, hint)] = value
    for bug, value in suspects.items():
        if stops_on(value):
            return bug
    return IGNORES_TOL if ends_at(1e3 * errors[0]) == 4 else _status_mistake(run, rule)


def _status_mistake(run: Runner, rule: StopRule) -> Bug | None:
    answer = run(rule.witness, max_iter=1)
    if not answer.converged:
        return None
    if run.returns(rule.witness, max_iter=0) and not run(rule.witness, max_iter=0).converged:
        return None
    return ALWAYS_CONVERGED if answer.has_status else BARE_POINT
