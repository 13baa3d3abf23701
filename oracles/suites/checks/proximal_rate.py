"""Whether a LASSO solver keeps the rate of the proximal gradient method, or of FISTA.

With steps no shorter than t, and R = ‖x₀ − x*‖, the objective after k steps is within R²/(2tk) of
its minimum, and with momentum within 2R²/(t(k + 1)²): Beck and Teboulle, "A fast iterative
shrinkage-thresholding algorithm for linear inverse problems", 2009, theorems 3.1 and 4.4.

Most problems are solved far sooner. Those here have one direction so flat that the bounds are
nearly reached. A check needs `run.x(case, max_iter=k)`, and a case with A, b, lam and x.
"""

from typing import Any

import numpy as np

from ...conventions.problems import Regression, lasso_objective
from ...verdict import Measure
from ..model import Bug, Evidence, Fault, holds
from ..runner import Runner
from ..snippet import keywords, show, source, with_changes
from .proximal_steps import OBJECTIVE, TOO_LONG

# By now the two bounds are a factor of 250 apart.
STEPS = 1000
# A step may be this many times shorter than 1/L, as when backtracking divides by ten.
_SHORTER = 10
# So fine that no stop rule ends the run.
_NO_TOL = 1e-14


def _valley(flat: float) -> Regression:
    """L is 16, so backtracking from 1 has work to do. Nearly all the way lies along the valley."""
    diagonal, x = np.array([4, flat]), np.array([1.0, 128])
    return Regression(np.diag(diagonal), diagonal * x + 1 / diagonal, 1.0, x)


VALLEYS = (_valley(1), _valley(1 / 2))
"""For the plain rate."""
FLAT_VALLEYS = (_valley(1 / 16),)
"""For the accelerated rate."""


def keeps_plain_rate(run: Runner, case: Any) -> Evidence:
    hint = "The steps may be far shorter than 1/L, where L = ‖A‖₂², or may shrink as it goes on."
    yield from _keeps_rate(run, case, 1 / (2 * STEPS), "R²/(2tk)", hint)


def keeps_accelerated_rate(run: Runner, case: Any) -> Evidence:
    bug = Bug(
        "It does not converge at the accelerated rate",
        "The weight of the momentum may not tend to 1, or the steps may be far shorter than 1/L, "
        "where L = ‖A‖₂².",
    )
    for found in _keeps_rate(run, case, 2 / (STEPS + 1) ** 2, "2R²/(t(k + 1)²)", bug):
        excused = isinstance(found, Fault) and _restarts_on_schedule(run, case)
        yield holds("accelerates between restarts") if excused else found


def _keeps_rate(run: Runner, case: Any, share: float, formula: str, hint: Bug | str) -> Evidence:
    """The bound is `share`·R²/t."""
    early = [run.x(case, max_iter=k) for k in (0, 1) if run.returns(case, max_iter=k)]
    distance = np.nanmax([np.linalg.norm(x - case.x) for x in (0 * case.x, *early)])
    bound = float(f"{share * distance**2 * _SHORTER * np.linalg.norm(case.A, 2) ** 2:.3g}")
    for changes in ({"max_iter": STEPS}, {"max_iter": STEPS, "tol": _NO_TOL}):
        if not run.returns(case, **changes):
            return
        x = run.x(case, **changes)
        excess = Measure("excess", lasso_objective(case, x) - lasso_objective(case, case.x), bound)
        if not excess.failed:
            yield excess
            return
        longer = changes | {"max_iter": 2 * STEPS}
        if run.returns(case, **longer) and np.array_equal(x, run.x(case, **longer)):
            continue  # It has stopped by a rule of its own, which says nothing of its rate.
        yield Fault(
            f"After k = {STEPS} steps the objective is within {formula} = {show(bound)} of its "
            f"minimum, where R = {show(distance)} is the distance from the start to the minimiser "
            f"and t = 1/({_SHORTER}L) allows for short steps.",
            with_changes(
                changes, f"it returned x = {show(x)}, which is {show(excess.value)} above."
            ),
            f"{OBJECTIVE}excess = F(solve({keywords(changes)}).x) - F({source(case.x)})\n"
            f"assert excess <= {bound!r}, excess",
            hint if lasso_objective(case, x) < lasso_objective(case, 0 * case.x) else TOO_LONG,
        )
        return


def _restarts_on_schedule(run: Runner, case: Any) -> bool:
    """Whether it gathers speed along the valley, and loses it without having gone too far.

    The bound then holds only from one restart to the next. A schedule of more steps than are
    looked at here keeps it anyway.
    """
    for stride in (1, 12):
        limits = range(1, 34 * stride, stride)
        if not all(run.returns(case, max_iter=k) for k in limits):
            return False
        gains = np.diff([run.x(case, max_iter=k)[1] for k in limits])
        fastest = np.maximum.accumulate(gains)
        if gains.min() > 0 and ((fastest > 1.5 * gains[0]) & (gains < 0.6 * fastest)).any():
            return True
    return False
