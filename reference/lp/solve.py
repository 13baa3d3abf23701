"""The loop of the homogeneous method: step, and look for a certificate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..result import Array, Iterate, Status
from . import certificates, homogeneous
from .augmented import SparseConstraints
from .homogeneous import Point
from .program import Program
from .result import LPResult
from .scaling import scaled


def solve(lp: Program, tol: float, max_iter: int, history: bool) -> LPResult:
    """Minimise. A ray means `unbounded` only once a second run has found a feasible point."""
    with np.errstate(all="ignore"):
        first = _run(lp, tol, max_iter, history)
        if first.ray is None:
            return first
        second = _run(replace(lp, c=np.zeros_like(lp.c)), tol, max_iter - first.nit, history)
    steps = tuple(replace(entry, fun=float(lp.c @ entry.x)) for entry in second.history[1:])
    both = replace(second, nit=first.nit + second.nit, history=first.history + steps)
    if second.status is Status.INFEASIBLE:
        return both
    both = replace(both, fun=float(lp.c @ both.x), y=first.y, z=first.z)
    if second.converged:
        return replace(both, status=Status.UNBOUNDED, fun=-np.inf, ray=first.ray)
    return both


def _run(lp: Program, tol: float, max_iter: int, history: bool) -> LPResult:
    inner, x_unit, y_unit = scaled(lp)
    entries = []
    status, farkas, ray = Status.STALLED, None, None
    for nit, (p, guess) in enumerate(_iterates(inner)):
        x, y = x_unit * p.x / p.tau, y_unit * p.y / p.tau
        if guess.tau > guess.kappa:
            kept = np.where(inner.signed & (guess.x < guess.z), 0.0, guess.x)
            found = certificates.optimum(
                lp, x_unit * kept / guess.tau, y_unit * guess.y / guess.tau, tol
            )
            if found:
                (x, y), status = found, Status.CONVERGED
        elif (farkas := certificates.farkas_vector(lp, y_unit * guess.y)) is not None:
            status = Status.INFEASIBLE
        elif (
            ray := certificates.improving_ray(
                lp, x_unit * np.where(inner.signed & (guess.x < guess.z), 0.0, guess.x)
            )
        ) is not None:
            status = Status.UNBOUNDED
        if history:
            entries.append(
                Iterate(x=x, fun=float(lp.c @ x), error=certificates.optimality_error(lp, x, y))
            )
        if status is Status.STALLED and nit == max_iter:
            status = Status.MAX_ITERATIONS
        if status is not Status.STALLED:
            break
    fun = float(lp.c @ x)
    if status in (Status.INFEASIBLE, Status.UNBOUNDED):
        x, y, fun = x * np.nan, y * np.nan, np.inf
    z = np.where(
        lp.signed & (x == 0 if status is Status.CONVERGED else True),
        np.maximum(lp.c - lp.AT @ y, 0.0),
        0.0,
    )
    return LPResult(
        x=x,
        fun=fun,
        status=status,
        nit=nit,
        history=tuple(entries),
        y=y,
        z=z,
        farkas=farkas,
        ray=ray,
    )


def _iterates(lp: Program) -> Iterator[tuple[Point, Point]]:
    embedding = homogeneous.Embedding(lp.c, SparseConstraints(lp), lp.b, lp.signed)
    p = guess = homogeneous.start(embedding)
    while 1e-30 < homogeneous.complementarity(embedding, p) < np.inf:
        yield p, guess
        try:
            p, guess = homogeneous.step(embedding, p)
        except np.linalg.LinAlgError:
            return
