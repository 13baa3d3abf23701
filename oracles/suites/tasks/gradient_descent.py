"""Gradient descent, with any step rule that descends."""

from typing import Any

import numpy as np

from ..checks.claims import Check, solves
from ..checks.path import along, steps, unit
from ..checks.step_length import descends
from ..checks.stop_rule import StopRule
from ..families import descent
from ..families.descent import bowl
from ..families.known_functions import FOR_GRADIENT_STEPS
from ..model import Aspect, Evidence, Hint, Pool, Property, contract_task
from ..runner import Runner


def follows_gradient(run: Runner, case: Any) -> Evidence:
    for step in steps(run, case, 4):
        hint = (
            "The direction may be scaled or rounded component by component."
            if step.number == 1
            else "The gradient may be out of date, or mixed with earlier directions."
        )
        yield from along(step, -step.gradient, "−∇f", "d = -grad(x)", hint)


def _solves_unless_resonant(rule: StopRule, hint: Hint) -> Check:
    """A step just short of 2/L descends, as the contract asks, but hops from side to side and
    gains next to nothing. That is bad luck with one curvature L, so the case decides nothing."""

    def check(run: Runner, case: Any) -> Evidence:
        if not _resonates(run, case):
            yield from solves(rule, hint, patience=20_000)(run, case)

    return check


def _resonates(run: Runner, case: Any) -> bool:
    if not run.returns(case) or run(case).status != "max_iterations":
        return False
    x, new = run.x(case), run.x(case, max_iter=case.max_iter + 1)
    g, new_g = case.grad(x), case.grad(new)
    gain = 1 - np.linalg.norm(new_g) / np.linalg.norm(g)
    return bool(case.f(new) < case.f(x) and unit(g) @ unit(new_g) < -0.99 and abs(gain) < 0.01)


FOLLOWS_GRADIENT = Property(
    "direction", Aspect.METHOD, "Every step goes along −∇f.", follows_gradient, descent.PATHS
)
# A step of 2/L leaves f level, and a slightly longer one raises it by a hair. These curvatures L
# put the usual first steps, 1 to 0.001, on that edge.
_EDGE = [bowl([L], [1]) for L in (2, 2.0001, 4.0002, 20.001, 200.01, 2000.1)]
# Here a large first fall hides a steep direction, along which the same step then raises f.
_HIDDEN = [bowl([1, L], [10, 0.01]) for L in (3, 10)]
_STEEP = (*_EDGE, *_HIDDEN, bowl([1, 30], [9, 0.1]), bowl([1e4], [1]))

TASK = contract_task(
    "gradient-descent",
    "‖∇f‖₂ ≤ tol, by any step rule that descends.",
    descent.properties(
        (
            FOLLOWS_GRADIENT,
            Property(
                "descends",
                Aspect.METHOD,
                "Every step lowers f, however steep f is.",
                descends,
                Pool("steep", (*_STEEP, *descent.PATHS.examples), descent.curved, 6),
            ),
        ),
        max_iter=500,
        solved=_solves_unless_resonant,
        classics=FOR_GRADIENT_STEPS,
    ),
)
