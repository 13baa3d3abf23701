"""Conjugate gradients on a general function, with any of the known formulas for β."""

from typing import Any

from ...verdict import Measure
from ..checks.conjugacy import Turn, turns
from ..checks.path import steps
from ..families import ray_search
from ..model import Aspect, Evidence, Fault, Property, contract_task
from ..runner import Runner
from ..snippet import show, source

_NO_RESTART = "The first n steps are right, so look at the restart: d must become −∇f again."


def conjugate(run: Runner, case: Any, *, restarts_freely: bool = False) -> Evidence:
    # Step n + 1 may be a periodic restart, so it is read only where any restart is allowed.
    for turn in turns(steps(run, case, case.n + 2 * (restarts_freely and case.n > 2))):
        low, high = min(turn.formulas.values()), max(turn.formulas.values())
        if restarts_freely and not turn.step.angle(-turn.step.gradient).failed:
            continue
        if abs(turn.beta) < 1e-6 and may_restart(turn):
            continue
        # Hybrid methods choose or blend among the formulas, so all between them pass.
        beyond = max(low - turn.beta, turn.beta - high, 0) / turn.formulas["Fletcher–Reeves"]
        # Where the direction points uphill, a search of the whole line rightly goes backwards.
        backwards = restarts_freely and turn.step.gradient @ turn.direction > 0
        direction = -turn.direction if backwards else turn.direction
        measures = (turn.step.angle(direction), Measure("error in β", beyond, 0.02))
        if not any(measure.failed for measure in measures):
            yield from measures
            continue
        slack = 0.02 * turn.formulas["Fletcher–Reeves"]
        yield Fault(
            f"Step {turn.step.number} goes along −∇f + β·d for the previous direction "
            f"d = {show(turn.previous)}. The known formulas give β from {low:.4g} to {high:.4g}.",
            f"{turn.step}, which is no such direction."
            if measures[0].failed
            else f"{turn.step}, for which β = {turn.beta if abs(turn.beta) > 1e-9 else 0:.4g}.",
            f"{turn.step.source}d = {source(turn.previous)}\n"
            "basis = np.column_stack([-grad(x), d])\n"
            "weights = np.linalg.lstsq(basis, new - x, rcond=None)[0]\n"
            "assert np.linalg.norm(basis @ weights - (new - x)) < 1e-5 * np.linalg.norm(new - x)\n"
            "beta = weights[1] / weights[0]\n"
            f"assert weights[0] > 0 and {low - slack:.6g} <= beta <= {high + slack:.6g}, beta",
            turn.hint if turn.step.number <= case.n else _NO_RESTART,
        )


def may_restart(turn: Turn) -> bool:
    """The usual reasons: a negative β, Powell's test, or a direction that would barely descend."""
    g, betas = turn.step.gradient, turn.formulas.values()
    slopes = [g @ (beta * turn.previous - g) for beta in betas]
    return bool(
        min(betas) <= 0 or abs(g @ turn.old_gradient) >= 0.1 * g @ g or max(slopes) > -0.1 * g @ g
    )


TASK = contract_task(
    "nonlinear-cg",
    "‖∇f‖₂ ≤ tol, by conjugate directions and a search along each ray.",
    ray_search.properties(
        Property(
            "conjugate",
            Aspect.METHOD,
            "Each later direction is −∇f + β·(the previous direction), for a known formula for β.",
            conjugate,
            ray_search.WIDE,
        ),
        steps_in_valley=400,
    ),
)
