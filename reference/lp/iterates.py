"""The iterates of the homogeneous method on one program, and what is done when rounding wins."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..result import Array
from . import homogeneous
from .homogeneous import ROUNDING, Embedding, Point
from .linear_algebra.augmented_system import AugmentedSystem
from .linear_algebra.normal_equations import NormalEquations
from .program import Program
from .scaling import Scaling, scaled

# The scalings to try in turn: outliers discounted, all entries alike, and the caller's own units.
_FITS = (6, 1, 0)
# μ starts at 1. Below eps² even the smaller factor of each product xⱼzⱼ is long lost in rounding.
_LEAST_MU = np.finfo(float).eps ** 2
# With fewer entries in A than this, the accurate augmented system is also the quicker one.
_LARGE = 4000
# On a large program a solve costs far less than a factorisation, so these many are worth a try.
_RECENTRINGS = 3
# Exact steps keep the residuals in proportion to μ. This many times more shows lost digits.
_LAG = 10
# A residual of this size beside the point's largest entry is not worth a slower step.
_NEGLIGIBLE = 1e-14
# Below this μ, a step can only help if it is accurate in entries that the largest ones hide.
_FINE_MU = 1e-20
# κ/τ is the duality gap, and with so small a one τ is close to its limit.
_AT_REST = 1e-8


class Stage(NamedTuple):
    units: Scaling
    point: Point
    guess: Point
    """Where the points seem to be heading."""
    mu: Array


def is_large(lp: Program) -> bool:
    return bool(lp.A.nnz >= _LARGE)


def stages(lp: Program) -> Iterator[Stage]:
    """Each iterate. When no more steps can be taken, start afresh in other units."""
    path = _large_path if is_large(lp) else _small_path
    for fits in _FITS:
        units = scaled(lp, fits)
        with suppress(np.linalg.LinAlgError):
            for embedding, p, guess in path(units.program):
                if not _LEAST_MU < (mu := homogeneous.complementarity(embedding, p)) < np.inf:
                    break
                yield Stage(units, p, guess, mu)


def _small_path(lp: Program) -> Iterator[tuple[Embedding, Point, Point]]:
    careful = Embedding(lp.c, AugmentedSystem(lp), lp.b, lp.signed)
    p = guess = homogeneous.start(careful)
    while True:
        yield careful, p, guess
        p, guess = homogeneous.step(careful, p)


def _large_path(lp: Program) -> Iterator[tuple[Embedding, Point, Point]]:
    """Quick steps for as long as they are accurate, and from there on careful ones."""
    quick = Embedding(lp.c, NormalEquations(lp), lp.b, lp.signed, partial(_rounding, lp))
    p = guess = homogeneous.start(quick)
    at_start = max(_residual(quick, p), 1.0)
    with suppress(np.linalg.LinAlgError):
        while True:
            yield quick, p, guess
            following, guess = homogeneous.step(quick, p, _RECENTRINGS)
            if not _on_course(quick, following, at_start) or _collapsing(p, following):
                break
            p = following
        # That step is not taken, but its guess may be good enough to end the run.
        yield quick, p, guess
    careful = quick._replace(A=AugmentedSystem(lp))
    while True:
        p, guess = homogeneous.step(careful, p, _RECENTRINGS)
        yield careful, p, guess


def _rounding(lp: Program, p: Point) -> tuple[Array, Array, Array]:
    b, c, x, y = abs(lp.b), abs(lp.c), abs(p.x), abs(p.y)
    rows, columns = lp.abs_A @ x + b * p.tau, lp.abs_AT @ y + p.z + c * p.tau
    return ROUNDING * rows, ROUNDING * columns, ROUNDING * (c @ x + b @ y + p.tau)


def _on_course(lp: Embedding, p: Point, at_start: float) -> bool:
    mu, size = homogeneous.complementarity(lp, p), max(abs(p.x).max(), abs(p.y).max(), p.tau)
    return bool(mu > _FINE_MU and _residual(lp, p) <= _LAG * (at_start * mu + _NEGLIGIBLE * size))


def _collapsing(p: Point, following: Point) -> bool:
    """Whether τ halves when it should have come to rest, which a rough Δτ brings about."""
    return bool(p.kappa < _AT_REST * p.tau and following.tau < p.tau / 2)


def _residual(lp: Embedding, p: Point) -> float:
    return abs(np.concatenate(homogeneous.residuals(lp, p))).max()
