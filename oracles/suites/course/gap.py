"""The student's `lasso_duality_gap`, against the formula."""

from contextlib import suppress
from typing import Any

import numpy as np

from ...certificates.lasso import duality_gap
from ...conventions.errors import SolverError
from ...generators.draw import Draw
from ...generators.lasso import lasso
from ...verdict import Measure
from ..model import Aspect, Bug, Evidence, Fault, Function, Pool, Property
from ..runner import Runner
from ..snippet import show
from .cases import GapCall
from .runner import about

FUNCTION = Function(
    "lasso_duality_gap",
    "x, Ax_b, ATAx_b, b, regcoef",
    "the gap",
    "½‖r‖² + λ‖x‖₁ + ½‖μ‖² + bᵀμ, where r = Ax_b, λ = regcoef and μ = min(1, λ/‖ATAx_b‖∞)·r.",
)


def call(A: Any, b: Any, lam: float, x: Any) -> GapCall:
    A, b, x = (np.array(value, float) for value in (A, b, x))
    return GapCall(A, b, float(lam), x, function=FUNCTION.name, bare=True)


def _drawn(draw: Draw) -> GapCall:
    problem = lasso(draw)
    x = problem.x + draw.integers(1, 8, len(problem.x)) / draw.choice((8, -8, 1024))
    return call(problem.A, problem.b, problem.lam, x)


def _matches(run: Runner, case: GapCall) -> Evidence:
    gap, wanted = float(run(case).array("gap")), duality_gap(case.A, case.b, case.lam, case.x)
    r = case.arguments["Ax_b"]
    # Room for a small guard in the divisor; a wrong term is of the size of the terms.
    limit = float(1e-6 * (r @ r + abs(case.b) @ abs(r) + case.lam * abs(case.x).sum()))
    measure = Measure("error in the gap", abs(gap - wanted), limit)
    if measure.failed:
        yield Fault(
            f"The gap {show(wanted)}.",
            f"It returned {show(gap)}.",
            f"gap = {run.task.function}()\nassert abs(gap - {wanted!r}) <= {limit:.1g}, gap",
            mistake(case, gap),
        )
    yield measure


def wrong_value(run: Runner) -> Bug | None:
    """The mistake in the student's gap, if it returns a wrong number."""
    with suppress(SolverError):
        for found in (found for case in _EXAMPLES for found in _matches(run, case)):
            if isinstance(found, Fault):
                return found.bug
    return None


def mistake(case: GapCall, gap: float) -> Bug:
    r, g, lam = case.arguments["Ax_b"], case.arguments["ATAx_b"], case.lam

    def value(share: Any, penalty: float = abs(case.x).sum(), sign: int = 1) -> Any:
        return (1 + share**2) * (r @ r) / 2 + lam * penalty + sign * share * (case.b @ r)

    share = min(1, lam / abs(g).max())
    mistakes = {
        "‖x‖₁ may lack its absolute values.": value(share, case.x.sum()),
        "bᵀμ may have the wrong sign.": value(share, sign=-1),
        "The factor of μ may not be capped at 1.": value(lam / abs(g).max()),
        "The residual may not be scaled to make μ feasible.": value(1),
        "‖ATAx_b‖∞ may be taken as a 2-norm.": value(min(1, lam / np.linalg.norm(g))),
        "‖ATAx_b‖∞ may lack its absolute values.": value(min(1, lam / g.max())),
    }
    found = (hint for hint, wrong in mistakes.items() if np.isclose(gap, wrong))
    return Bug("The duality gap is wrong", next(found, f"The gap is {FUNCTION.promise}"))


_POINTS = ((0, 0, 0), (1, 1, 1), (-1, 2, -3), (0.5, 1.5, 2.5))
_EXAMPLES = tuple(call(np.eye(3), (1, 2, 3), 2, x) for x in _POINTS)
PROPERTIES = about(
    FUNCTION.name,
    (
        Property(
            "formula",
            # The barrier's 'success' rests on it. A mistake that reaches x fails the answers too.
            Aspect.CLAIM,
            "It returns ½‖r‖² + λ‖x‖₁ + ½‖μ‖² + bᵀμ, with μ = min(1, λ/‖Aᵀr‖∞)·r.",
            _matches,
            Pool("gap", _EXAMPLES, _drawn, 6),
        ),
        Property(
            "zero-gradient",
            Aspect.ADVICE,
            "It takes μ = r where Aᵀr = 0, and does not divide by zero.",
            _matches,
            Pool("flat-gap", (call([[1], [0]], (1, 2), 1, [1]),)),
        ),
    ),
)
