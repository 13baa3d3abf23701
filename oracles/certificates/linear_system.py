"""Solve Ax = b, for a dense or sparse matrix or a scipy LinearOperator."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, Array, answer, data, is_sparse, judge, matrix, norm, tolerance
from ..verdict import Measure, Verdict
from ._blocks import blocks, entries_of, greatest
from ._measures import NO_SCALE, rounding, worst
from .advice import advised

# What scipy's iterative solvers ask of ‖Ax − b‖/‖b‖ by default.
RTOL = 1e-5
# When A is ill-conditioned a small residual says little, so x must also have two right digits.
_ERROR, _OF_BLOCK = 1e-2, 1e-4
# Three digits of b, where five are asked for.
_CLOSE = 100
# Beyond these sizes a factorisation would cost far more than the solve that it judges.
_LARGEST_DENSE, _LARGEST_SPARSE = 2000, 20_000


@judge
def check_linear_system(A: Any, b: ArrayLike, x: ArrayLike, *, tol: float | None = None) -> Verdict:
    """Whether x solves Ax = b. With `tol` the rule is ‖Ax − b‖₂ ≤ tol and nothing else."""
    A, b = read_system(A, b)
    tol = tolerance(tol)
    x = answer("x", x, (A.shape[1],))
    r, blur = A @ x - b, _blur(A, b, x)
    claim = "x solves Ax = b"

    def by_residual(limit: float) -> Verdict:
        where = _row(int(np.abs(r).argmax()), b, r) * (norm(r) > limit)
        return Verdict(claim, (Measure("residual", norm(r), limit, norm(blur), where),))

    if tol is not None:
        return by_residual(tol)

    notes = [] if b.any() else [NO_SCALE]
    measures = list(by_residual(allowed_residual(A, b)).measures)
    if r.any() and not measures[0].failed:
        error = _error(A, r, blur, _ERROR * norm(x) if b.any() else RTOL)
        if error is None:
            notes.append("A is too large to factorise, so only the residual is judged")
        else:
            measures.append(error)
        measures += _by_rows(A, b, x, r, blur)
    verdict = Verdict(claim, tuple(measures), tuple(notes))
    return advised(verdict, _CLOSE, by_residual) if measures[0].failed else verdict


def read_system(A: Any, b: ArrayLike) -> tuple[Any, Array]:
    """A small operator is written out as a matrix."""
    if not hasattr(A, "matvec"):
        A = matrix("A", A)
    elif max(A.shape) <= _LARGEST_DENSE:
        A = data("A", np.column_stack([A.matvec(e) for e in np.eye(A.shape[1])]), A.shape)
    else:
        data("A", A @ _signs(A.shape[1]), (A.shape[0],))
    if 0 in A.shape:
        raise ValueError(f"A must not be empty, but has shape {A.shape}")
    return A, data("b", b, (A.shape[0],))


def allowed_residual(A: Any, b: Array) -> float:
    return RTOL * (norm(b) or norm(A @ _signs(A.shape[1])))


def _signs(n: int) -> Array:
    return np.random.default_rng(0).choice([-1.0, 1.0], n)


def _blur(A: Any, b: Array, x: Array) -> Array:
    """The rounding in each entry of Ax − b."""
    if hasattr(A, "matvec"):  # random signs keep its hidden terms from cancelling
        return 4 * EPS * (np.abs(A @ (x * _signs(len(x)))) + np.abs(b))
    terms = int(np.diff(A.indptr).max()) if is_sparse(A) else len(x)
    return rounding(terms) * (abs(A) @ np.abs(x) + np.abs(b))


def _by_rows(A: Any, b: Array, x: Array, r: Array, blur: Array) -> list[Measure]:
    """Norms overlook rows in small units, and a small block that is independent of the rest.

    So each row must have two right digits of its own terms, or else four of its block's b when
    columns and rows are scaled to 1.
    """
    if hasattr(A, "matvec") or (np.abs(r) <= (own := _ERROR * (abs(A) @ np.abs(x)))).all():
        return []
    E = entries_of(A)
    units = greatest(E.i, E.a / greatest(E.j, E.a, E.n)[E.j], E.m)
    units[units == 0] = 1
    count, block, _ = blocks(E)
    limits = np.maximum(own, _OF_BLOCK * units * greatest(block, np.abs(b) / units, count)[block])
    # A block whose b is lost in the rounding of the rest may be meant as zero, and has no size.
    sized = greatest(block, np.abs(b), count)[block] > EPS * np.abs(b).max()
    misses = np.abs(r) * sized
    return [worst("residual of a row", misses, limits, blur * sized, lambda i: _row(i, b, r))]


def _row(i: int, b: Array, r: Array) -> str:
    return f"A[{i}] @ x is {r[i] + b[i]:.10g}, but must be {b[i]:.10g}"


def _error(A: Any, r: Array, blur: Array, limit: float) -> Measure | None:
    """The distance to the nearest solution, which is the correction that would remove r."""
    if hasattr(A, "matvec") or max(A.shape) > (_LARGEST_SPARSE if is_sparse(A) else _LARGEST_DENSE):
        return None
    # Two samples of what rounding might be show how much of the correction is due to it.
    sides = np.column_stack([r, *(blur * np.random.default_rng(0).standard_normal((2, len(r))))])
    if not np.isfinite(sides).all():
        return Measure("error in x", np.inf, limit)
    solvers: list[Callable[[Any, Array], Array]] = [_by_factors] * (A.shape[0] == A.shape[1])
    solvers += [_by_least_squares] * (max(A.shape) <= _LARGEST_DENSE)
    for solve in solvers:
        error, *noise = map(norm, solve(A, sides).T)
        if all(part <= limit / 2 for part in noise) or solve is _by_least_squares:
            return Measure("error in x", error, limit, max(noise))
    return None


def _by_factors(A: Any, sides: Array) -> Array:
    from scipy.sparse.linalg import spsolve

    try:
        with warnings.catch_warnings(action="ignore"):
            return spsolve(A, sides) if is_sparse(A) else np.linalg.solve(A, sides)
    except np.linalg.LinAlgError:
        return sides * np.nan


def _by_least_squares(A: Any, sides: Array) -> Array:
    """Leaves out the directions that A all but annihilates: along them x is not unique."""
    dense = A.toarray() if is_sparse(A) else A
    return np.linalg.lstsq(dense, sides, rcond=10 * rounding(len(dense)) / _ERROR)[0]
