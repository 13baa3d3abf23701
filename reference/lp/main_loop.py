"""The loop of the homogeneous method: take a step, then look for a certificate."""

from dataclasses import replace

import numpy as np

from ..result import Array, Iterate, Status
from . import certificates
from .homogeneous import Point
from .iterates import is_large, stages
from .program import Program
from .result import LPResult
from .scaling import Scaling

# An iterate that meets the stop rule waits for an answer without noise, until μ is this small.
_SPENT_MU = 1e-28
# Steps on a large program are dear. There it is enough that xⱼ or zⱼ is about 1e-9 in every pair,
_SETTLED = 1e-18
# or that this many steps have failed to halve the products xⱼzⱼ.
_PATIENCE = 4
# A relative error this small is the rounding of the sums that measure it.
_EXACT = 1e-14
# A loose tol may buy a rough optimum, but must not turn `infeasible` into `unbounded`.
_FEASIBLE = 1e-9


def solve(lp: Program, tol: float, max_iter: int, history: bool) -> LPResult:
    """Minimise. A ray means `unbounded` only once a second run has found a feasible point."""
    with np.errstate(all="ignore"):
        first = _run(lp, tol, max_iter, history)
        if first.ray is None:
            return first
        costless = replace(lp, c=np.zeros_like(lp.c))
        second = _run(costless, min(tol, _FEASIBLE), max_iter - first.nit, history)
        steps = tuple(replace(entry, fun=float(lp.c @ entry.x)) for entry in second.history[1:])
    both = replace(second, nit=first.nit + second.nit, history=first.history + steps)
    if second.status is Status.INFEASIBLE:
        return both
    if second.converged:
        return replace(first, x=both.x, fun=-np.inf, nit=both.nit, history=both.history)
    return replace(both, fun=float(lp.c @ both.x), z=_reduced_costs(lp, both.y))


def _run(lp: Program, tol: float, max_iter: int, history: bool) -> LPResult:
    """Step until a certificate holds. An optimum gets one more step, which gains four digits."""
    entries, products = [], []
    proved: LPResult | None = None
    best, least = _no_answer(lp, Status.STALLED), np.inf
    for nit, (units, p, guess, mu) in enumerate(stages(lp)):
        x, y = _estimate(lp, units, p)
        products.append(mu / p.tau**2)
        error = certificates.optimality_error(lp, x, y, tol)
        # Errors of mere rounding tie, and then the later iterate is closer to its bounds.
        if error <= max(least, min(tol, _EXACT)) or (nit == max_iter and least > tol):
            unfinished = Status.MAX_ITERATIONS if nit == max_iter else Status.STALLED
            best, least = _answer(lp, x, y, Status.CONVERGED if error <= tol else unfinished), error

        spent = best.converged and (mu < _SPENT_MU or (is_large(lp) and _settled(products)))
        last = proved is not None or nit == max_iter or spent
        found = _certified(lp, units, guess, tol if proved is None else _error(lp, proved))
        proved = proved if found is None else found
        answer = best if proved is None else proved
        if history:
            if answer.converged:
                x, error = answer.x, certificates.optimality_error(lp, answer.x, answer.y, tol)
            entries.append(Iterate(x=x, fun=float(lp.c @ x), error=float(error)))
        if last or (proved is not None and _error(lp, proved) < _EXACT):
            break
    return replace(best if proved is None else proved, nit=nit, history=tuple(entries))


def _settled(products: list[Array]) -> bool:
    """From the mean of the products xⱼzⱼ at each step so far."""
    earlier = min(products[:-_PATIENCE], default=np.inf)
    return bool(products[-1] < _SETTLED or min(products) > earlier / 2)


def _estimate(lp: Program, units: Scaling, p: Point) -> tuple[Array, Array]:
    """The iterate as an answer to lp."""
    x, y = units.x_unit * p.x / p.tau, units.y_unit * p.y / p.tau
    # As τ falls to 0, so large an x makes any residual look small, and only the gap tells.
    if p.tau < p.kappa:
        return x, y
    # If b = 0 then x = 0 will do, and if c = 0 then y = 0, which the iterates only approach.
    return lp.b.any() * x, lp.c.any() * y


def _certified(lp: Program, units: Scaling, guess: Point, tol: float) -> LPResult | None:
    """The answer that the guess points to, if it can be verified on the caller's own data."""
    # In the limit exactly one of xⱼ and zⱼ is zero, and exactly one of τ and κ.
    x = units.x_unit * np.where(lp.signed & (guess.x < guess.z), 0.0, guess.x)
    y = units.y_unit * guess.y
    if guess.tau > guess.kappa:
        pair = certificates.optimum(lp, x / guess.tau, y / guess.tau, tol)
        if pair is None:
            return None
        answer = _answer(lp, *pair, Status.CONVERGED)
        return replace(answer, z=np.where(answer.x == 0, answer.z, 0.0))
    if (farkas := certificates.farkas_vector(lp, y)) is not None:
        return replace(_no_answer(lp, Status.INFEASIBLE), farkas=farkas)
    if (ray := certificates.improving_ray(lp, x)) is not None:
        return replace(_no_answer(lp, Status.UNBOUNDED), ray=ray)
    return None


def _error(lp: Program, proved: LPResult) -> float:
    """What a further step could still improve."""
    return certificates.optimality_error(lp, proved.x, proved.y) if proved.converged else 0.0


def _reduced_costs(lp: Program, y: Array) -> Array:
    return np.where(lp.signed, np.maximum(lp.c - lp.AT @ y, 0.0), 0.0)


def _answer(lp: Program, x: Array, y: Array, status: Status) -> LPResult:
    return LPResult(x=x, fun=float(lp.c @ x), status=status, nit=0, y=y, z=_reduced_costs(lp, y))


def _no_answer(lp: Program, status: Status) -> LPResult:
    x, y = np.full_like(lp.c, np.nan), np.full_like(lp.b, np.nan)
    return LPResult(x=x, fun=np.inf, status=status, nit=0, y=y, z=x.copy())
