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
from ..runner import Runner

ALWAYS_CONVERGED = "The status may be 'converged' whenever the loop ends, also when steps run out."
BARE_POINT = "A bare x claims convergence. Return {'x': x, 'status': ...} to say otherwise."
IGNORES_TOL = "The stop test may not depend on tol: a far larger tol does not stop it sooner."
LAST_STEP_UNTESTED = (
    "The stop rule may be tested only at the top of the loop, "
    "so that the point reached by the last permitted step is never tested."
)
NO_FIRST_TEST = "The stop rule may not be tested before the first step."
PREVIOUS_ITERATE = "The returned point may be the previous iterate, not the one that was tested."
STALE_TEST = "The stop test may use a value from before the step, not from the new point."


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


def stopping_mistake(run: Runner, rule: StopRule) -> str | None:
    """What experiments on the witness show to be wrong with the solver's stop test, if anything.

    It does not depend on the case that failed, so failures with this one cause share a hint.
    """
    try:
        path = [run.x(rule.witness, max_iter=k) for k in range(5)]
        if not np.isfinite(path).all() or np.array_equal(path[2], path[3]):
            return _status_mistake(run, rule)
        return _rule_mistake(run, rule, path)
    except SolverError:
        return None


def _rule_mistake(run: Runner, rule: StopRule, path: Sequence[Array]) -> str | None:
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
        suspects[f"The stop test may compare tol with {name}, not with {rule.name}."] = value
    for hint, value in suspects.items():
        if stops_on(value):
            return hint
    return IGNORES_TOL if ends_at(1e3 * errors[0]) == 4 else _status_mistake(run, rule)


def _status_mistake(run: Runner, rule: StopRule) -> str | None:
    answer = run(rule.witness, max_iter=1)
    if not answer.converged or run(rule.witness, max_iter=0).status == "max_iterations":
        return None
    return ALWAYS_CONVERGED if answer.has_status else BARE_POINT
