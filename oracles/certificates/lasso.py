"""Minimise ½‖Ax − b‖² + λ‖x‖₁.

Every μ with ‖Aᵀμ‖∞ ≤ λ proves that the objective at x is within ½‖r − μ‖² + λ‖x‖₁ + xᵀAᵀμ of the
minimum, where r = Ax − b. That is the usual ½‖r‖² + λ‖x‖₁ + ½‖μ‖² + bᵀμ, rearranged so that its
large terms do not cancel.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Array, answer, data, judge, non_negative, norm, tolerance
from ..exact.lasso import lasso_gap
from ..exact.rational import rounded
from ..verdict import Measure, Verdict
from ._blocks import blocks, entries_of
from ._measures import NO_SCALE, rounding, worst_of
from ._residual import fine_residual
from ._subgradient import OWN_ERROR, subgradient
from .advice import advised

# Five digits of the objective.
RTOL = 1e-5
# The plain gap grows with the error in x, not with its square, so it may have one digit fewer.
PLAIN_LEEWAY = 10
# Where Ax = b can be met the minimum is zero, and six digits of b are asked for instead.
_FIT = 1e-6
# A solver spreads its error over all weights, so a small block gets some of a large one's share.
_PART_LEEWAY = 10
# A weight this many times the median is large. Beside it, up to eight digits are asked for.
_LARGE, _OF_WHOLE = 30, 1e-3
# Three digits of the objective, and one of each weight.
_CLOSE_GAP, _CLOSE = 100, 10
_CLAIM = "x minimises ½‖Ax − b‖² + λ‖x‖₁"


def duality_gap(A: ArrayLike, b: ArrayLike, lam: float, x: ArrayLike) -> float:
    """The gap at μ = min(1, λ/‖Aᵀr‖∞)·r. It is NaN if x is not finite.

    For λ = 0 that μ is useless, and the residual of least squares takes its place.
    """
    M, target, lam = read_lasso(A, b, lam)
    if not np.isfinite(np.asarray(x, float)).all():
        return math.nan
    with np.errstate(all="ignore"):
        return _Point(M, target, lam, data("x", x, M.shape[1:])).plain_gap(0).value


@judge
def check_lasso(
    A: ArrayLike,
    b: ArrayLike,
    lam: float,
    x: ArrayLike,
    *,
    tol: float | None = None,
    exact: bool = False,
) -> Verdict:
    """Whether x is a minimiser, by the duality gap and the subgradient conditions.

    With `tol` the rule is `duality_gap` ≤ tol and nothing else. With `exact` the gap is computed
    in fractions, so that a pass is a proof.
    """
    M, target, lam = read_lasso(A, b, lam)
    tol = tolerance(tol)
    point = _Point(M, target, lam, answer("x", x, M.shape[1:]))
    if not math.isfinite(point.objective):
        return Verdict(_CLAIM, (Measure("duality gap", math.inf, tol or 0.0),))

    if tol is not None:
        return _by_plain_gap(point, exact, tol)
    return with_advice(_by_default(point, exact), partial(_by_plain_gap, point, exact))


def with_advice(verdict: Verdict, judge: Callable[[float], Verdict]) -> Verdict:
    close = all(m.ratio <= _CLOSE for m in verdict.measures if m.name != "duality gap")
    return advised(verdict, _CLOSE_GAP, judge) if close else verdict


def _by_plain_gap(point: "_Point", exact: bool, tol: float) -> Verdict:
    gap = point.plain_gap(tol)
    if exact:
        gap = point.exactly(gap, None)
    elif point.lam > 0 and not (gap.passed or gap.failed):
        # More digits can prove a pass, but not a failure: the solver's own gap does without them.
        finer = _FinePoint(point.A, point.b, point.lam, point.x).plain_gap(tol)
        gap = finer if finer.passed else gap
    if gap.failed:
        gap = replace(gap, where=subgradient(point.A, point.b, point.lam, point.x)[1])
    return Verdict(_CLAIM, (gap,))


def _by_default(point: "_Point", exact: bool) -> Verdict:
    A, b, lam = point.A, point.b, point.lam
    whole, gaps = allowed_excess(A, b, lam, point.objective), []
    for part in (point, *point.independent_parts()):
        own = allowed_excess(part.A, part.b, lam, part.objective)
        limit = min(whole, _PART_LEEWAY * own)
        for judged, most in ((part, limit), *part.beside_large_weights(limit)):
            gap, dual = judged.best_gap(most)
            gaps.append(judged.exactly(gap, dual) if exact else gap)
    gap, (signs, where) = gaps[0] if all(gaps) else worst_of(gaps), subgradient(A, b, lam, point.x)
    measures = replace(gap, where=where) if gap.failed and not signs.failed else gap, signs
    return Verdict(_CLAIM, measures, () if lam or b.any() else (NO_SCALE,))


def read_lasso(A: ArrayLike, b: ArrayLike, lam: float) -> tuple[Array, Array, float]:
    M = data("A", A, (None, None))
    if not M.size:
        raise ValueError(f"A must not be empty, but has shape {M.shape}")
    return M, data("b", b, M.shape[:1]), non_negative("lam", lam)


def allowed_excess(A: Array, b: Array, lam: float, objective: float) -> float:
    """How far above the minimum an objective of this size may be."""
    if b.any():
        return RTOL * objective + float(np.square(_FIT * norm(b)))
    column = float(np.linalg.norm(A, axis=0).max()) or 1.0
    return float(RTOL * np.square(lam / column) if lam else np.square(_FIT * column))


@dataclass(frozen=True)
class _Point:
    A: Array
    b: Array
    lam: float
    x: Array

    @cached_property
    def r(self) -> Array:
        return self.A @ self.x - self.b

    @cached_property
    def g(self) -> Array:
        return self.r @ self.A

    @cached_property
    def objective(self) -> float:
        return float(self.r @ self.r / 2 + self.lam * np.abs(self.x).sum())

    @cached_property
    def lengths(self) -> Array:
        lengths = np.linalg.norm(self.A, axis=0)
        return np.where(lengths > 0, lengths, lengths.max() or 1.0)

    @cached_property
    def r_noise(self) -> float:
        return rounding(len(self.x)) * norm(np.abs(self.A) @ np.abs(self.x) + np.abs(self.b))

    @cached_property
    def pull(self) -> Array:
        """Beyond ±λ exactly where minimising over xⱼ alone would leave it non-zero."""
        return self.g - self.lengths**2 * self.x

    def plain_gap(self, limit: float) -> Measure:
        if self.lam == 0:
            return self._gap(self._repaired(np.full(len(self.x), True), 0 * self.x), limit)
        largest, g_noise = float(np.abs(self.g).max()), self.lengths.max() * self.r_noise
        share = self.lam / max(self.lam, largest)
        gap = self._gap(share * self.r, limit)
        # Rounding in Aᵀr moves the share, and a solver's own gap has terms that cancel.
        doubt = self.lam / max(self.lam, largest - g_noise)
        doubt -= self.lam / max(self.lam, largest + g_noise)
        slope = abs(self.x @ self.g) + (1 - share + doubt) * (self.r @ self.r)
        noise = doubt * slope + g_noise * np.abs(self.x).sum() + self.r_noise * norm(self.r)
        return replace(gap, noise=gap.noise + float(noise))

    def exactly(self, gap: Measure, dual: Array | None) -> Measure:
        value = rounded(lasso_gap(self.A, self.b, self.lam, self.x, dual=dual))
        return replace(gap, value=value, noise=0.0)

    def independent_parts(self) -> Iterator["_Point"]:
        """The blocks of columns that share no row. A single column's subgradient says it all."""
        if self.A.all(axis=0).any() or (self.A.all(axis=1).any() and self.A.any(axis=1).all()):
            return
        count, rows, columns = blocks(entries_of(self.A))
        for k in np.flatnonzero(np.bincount(columns) > 1) if count > 1 else ():
            A, b = self.A[np.ix_(rows == k, columns == k)], self.b[rows == k]
            if b.any():
                yield _Point(A, b, self.lam, self.x[columns == k])

    def beside_large_weights(self, limit: float) -> Iterator[tuple["_Point", float]]:
        """If a few weights make up the objective: the point without their errors, and its limit."""
        size = np.abs(self.x)
        cap = _LARGE * np.quantile(size + self.lam / self.lengths**2, 0.5, method="lower")
        rest = _PART_LEEWAY * RTOL * (self.r @ self.r / 2 + self.lam * np.minimum(size, cap).sum())
        rest, large = rest + np.square(_FIT * norm(self.b)) / _PART_LEEWAY, size > cap
        if self.lam and rest < limit and large.any():
            columns, x = self.A[:, large] / self.lengths[large], self.x.copy()
            miss = (self.g + self.lam * np.sign(x))[large] / self.lengths[large]
            step = np.linalg.lstsq(columns.T @ columns, miss)[0] / self.lengths[large]
            x[large] -= step.clip(-OWN_ERROR * size[large], OWN_ERROR * size[large])
            yield _Point(self.A, self.b, self.lam, x), max(float(rest), _OF_WHOLE * limit)

    def best_gap(self, limit: float) -> tuple[Measure, Array]:
        """The plain gap can be far above the true excess, so better μ are tried before failing."""
        plain, tried = self._shrunk(self.r), []
        if (gap := self._gap(plain, PLAIN_LEEWAY * limit)).passed:
            return gap, plain
        for mu in self._dual_points():
            tried.append((self._gap(mu, limit), mu))
            if tried[-1][0].passed:
                break
        return min(tried, key=lambda pair: pair[0].value + pair[0].noise)

    def _gap(self, mu: Array, limit: float) -> Measure:
        apart, size = norm(self.r - mu), np.abs(self.x)
        value = apart * apart / 2 + (self.lam * size + self.x * (mu @ self.A)).sum()
        noise = self.r_noise * (apart + self.r_noise)
        noise += rounding(len(mu)) * float((self.lam + self.lengths * norm(mu)) @ size)
        return Measure("duality gap", float(value), limit, float(noise))

    def _dual_points(self) -> Iterator[Array]:
        yield self._shrunk(self.r)
        targets = np.clip(self.pull, -self.lam, self.lam)
        active = np.abs(self.pull) >= self.lam
        # A few rounds of an active-set method: from a good x, one or two find the optimal μ.
        for _ in range(8):
            mu = self._repaired(active, targets)
            yield self._shrunk(mu)
            products = mu @ self.A
            entering = ~active & (np.abs(products) > self.lam)
            step = np.linalg.lstsq(self.A[:, active], mu + self.b)[0]
            leaving = np.flatnonzero(active)[step * targets[active] > 0]
            if not (entering.any() or leaving.size):
                break
            targets[entering] = self.lam * np.sign(products[entering])
            active |= entering
            active[leaving] = False
        # For a tiny λ signs mean little, and every column is held to its target.
        yield self._shrunk(self._repaired(np.full(len(active), True), targets))

    def _repaired(self, active: NDArray[np.bool_], targets: Array) -> Array:
        """The μ nearest to r with Aᵀμ = targets in the active columns."""
        columns, lengths = self.A[:, active], self.lengths[active]
        mu = self.r
        for _ in range(2):  # the second pass removes the rounding of the first
            miss = (mu @ columns - targets[active]) / lengths
            mu = mu - np.linalg.lstsq((columns / lengths).T, miss)[0]
        return mu

    def _shrunk(self, mu: Array) -> Array:
        room = self.lam + 4 * rounding(len(mu)) * self.lengths * norm(mu)
        products = np.abs(mu @ self.A)
        return mu * (room / products)[products > room].min(initial=1)


class _FinePoint(_Point):
    """On large data the plain bound on the rounding of r is far above the truth, and near tol."""

    @cached_property
    def _residual(self) -> tuple[Array, Array]:
        return fine_residual(self.A, self.x, self.b)

    @cached_property
    def r(self) -> Array:
        return self._residual[0]

    @cached_property
    def r_noise(self) -> float:
        """It also stands for the rounding of Aᵀr, which is now the larger part."""
        return norm(self._residual[1]) + rounding(len(self.b)) * norm(self.r)
