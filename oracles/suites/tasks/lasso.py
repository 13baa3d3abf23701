"""LASSO by a log barrier, with any start, t₀, γ and inner stop rule."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._arrays import Array
from ..checks.claims import solves
from ..checks.path import keeps_moving
from ..families import lasso
from ..families.lasso import COUPLED, RULE, LassoCase, Slips, gap, given
from ..model import Aspect, Bug, Evidence, Fault, Pool, Property, contract_task, holds
from ..runner import Runner

_SLIPS = Slips(
    {"λ is left out of the barrier function": 35 / 9},
    Bug("It returns the bound u in place of x", "It may return the bound u, or |x|."),
    Bug(
        "It does not minimise the barrier function",
        "It misses the minimiser even in one variable. Compare the gradient and Hessian of the "
        "barrier function with finite differences, and check that t grows.",
    ),
)


def _counts_outer_steps(run: Runner, case: LassoCase) -> Evidence:
    start = run.x(case, max_iter=0)
    if gap(case, start) <= case.tol or _is_centred(case, start):
        yield lasso.moves_without_steps(run, case)
    yield from lasso.moves_at_once(run, case, "centres once, and so moves")
    coarse, fine = (gap(case, run.x(case, tol=tol, max_iter=1)) for tol in (1e-2, 1e-6))
    if fine <= 1e-6 < coarse <= 1e-2:
        yield Fault(
            "With max_iter = 1 it centres once, at its first t.",
            f"It reached a gap of {coarse:.2g} for tol = 0.01, and of {fine:.2g} for tol = 1e-06.",
            f"{RULE.source}\ngaps = [error(solve(tol=t, max_iter=1).x) for t in (1e-2, 1e-6)]\n"
            "assert not gaps[1] <= 1e-6 < gaps[0], gaps",
            "The outer steps may not be counted.",
        )
    yield from keeps_moving(RULE, run, case)


def _is_centred(case: LassoCase, x: Array) -> bool:
    """On the central path, t·xⱼ·(λ² − gⱼ²) = −2gⱼ for g = Aᵀ(Ax − b), with one t for every j."""
    g = case.A.T @ (case.A @ x - case.b)
    t = -2 * g / (x * (case.lam**2 - g**2))
    return bool(np.isfinite(t).all() and t.min() > 1e-6 and t.max() < 1.2 * t.min())


def _stays_interior(run: Runner, case: LassoCase) -> Evidence:
    """One coordinate of the minimiser is zero here, which a barrier only ever approaches."""
    for steps in (1, 2):
        x = run.x(case, max_iter=steps)
        # A final answer may be tidied, by rounding small entries or solving on the support.
        if x.any() and not x.all() and gap(case, x) > case.tol:
            yield lasso.exact_zero(x, steps)
    yield holds("no exact zeros")


_SPARSE = (replace(COUPLED, lam=3.0), given([[1, 0.5], [0, 1]], [3, -1], 1))

TASK = contract_task(
    "lasso",
    "Minimises ½‖Ax − b‖² + lam·‖x‖₁ to a duality gap of tol; max_iter counts outer steps.",
    lasso.properties(
        partial(lasso.diagnosed, solves(RULE, patience=400), _SLIPS),
        (
            Property(
                "step-count",
                Aspect.METHOD,
                "One iteration is one centring: max_iter = 0 returns the start, "
                "max_iter = 1 moves.",
                _counts_outer_steps,
                Pool("coupled", (COUPLED,)),
            ),
            lasso.stays_interior(_stays_interior, Pool("sparse", _SPARSE)),
        ),
    ),
)
