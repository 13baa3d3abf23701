"""Linear programs in general form, restated as standard ones."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .. import _inputs
from ..result import Array
from .far_limits import Constraints, near_ones_first
from .main_loop import solve
from .program import Program, checked_rows
from .result import LinprogResult, Multipliers

# As in scipy and in MPS files, where 1e30 is the customary way to write infinity.
_NO_BOUND = 1e20


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    tol: float = 1e-9,
    max_iter: int = 200,
    history: bool = False,
) -> LinprogResult:
    """Minimise cᵀx subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, as scipy's `linprog`.

    The matrices are dense or sparse. `bounds` is one (lower, upper) pair for all variables, a
    pair for each, or a `scipy.optimize.Bounds`; None is no bound, and so is ±1e20 or beyond. The
    method and its stop rule are those of `interior_point`, with each bound but 0 taken as a row.
    Bounds and rows far beyond the other data are left out until an answer breaks them.
    """
    c = _inputs.vector("c", _squeezed("c", c))
    constraints = Constraints(
        *checked_rows(A_ub, b_ub if b_ub is None else _squeezed("b_ub", b_ub), c.size, "_ub"),
        *checked_rows(A_eq, b_eq if b_eq is None else _squeezed("b_eq", b_eq), c.size, "_eq"),
        *_checked_bounds(bounds, c.size),
    )
    tol, max_iter = _inputs.limits(tol, max_iter)
    return near_ones_first(constraints, partial(_solved, c, tol, history), max_iter)


def _solved(
    c: Array, tol: float, history: bool, given: Constraints, max_iter: int
) -> LinprogResult:
    form = _Restated(c, given)
    result = solve(form.program, tol, max_iter, history)
    x = form.point(result.x)
    return LinprogResult(
        x=x,
        fun=float(c @ x) if np.isfinite(result.fun) else result.fun,
        status=result.status,
        nit=result.nit,
        history=tuple(replace(entry, x=form.point(entry.x)) for entry in result.history),
        multipliers=form.multipliers(result.y, result.z, form.program.c),
        farkas=None if result.farkas is None else form.farkas(result.farkas),
        ray=None if result.ray is None else form.direction(result.ray),
    )


class _Restated:
    """A general program in standard form, and the way back.

    A variable that cannot be positive is negated, one that can have either sign stays free, and
    a bound other than that sign becomes a row. Each inequality gets a slack. Shifting x to its
    bound would save a row, but b − A·lower loses digits, and with them the certificates.
    """

    def __init__(self, c: Array, given: Constraints) -> None:
        (A_ub, b_ub, A_eq, b_eq, lower, upper), I = given, sparse.eye_array(c.size, format="csr")
        negated = (lower < 0) & (upper <= 0)
        self._sign, self._lower, self._upper = np.where(negated, -1.0, 1.0), lower, upper
        self._below = np.flatnonzero(np.isfinite(lower) & (lower != 0))
        self._above = np.flatnonzero(np.isfinite(upper) & ~(negated & (upper == 0)))
        self._ends = np.cumsum([b_ub.size, self._below.size, self._above.size])

        A = sparse.vstack([A_ub, -I[self._below], I[self._above], A_eq], format="csr")
        A.data *= self._sign[A.indices]
        b = np.concatenate([b_ub, -lower[self._below], upper[self._above], b_eq])
        slacks = int(self._ends[-1])
        self.program = Program(
            np.append(self._sign * c, np.zeros(slacks)),
            sparse.hstack([A, sparse.eye_array(b.size, slacks, format="csr")], format="csr"),
            b,
            np.append(negated | (lower >= 0), np.ones(slacks, dtype=bool)),
        )

    def direction(self, d: Array) -> Array:
        return self._sign * d[: self._sign.size] + 0.0

    def point(self, x: Array) -> Array:
        """Within its bounds, and exactly on those whose slack is zero."""
        _, below, above, _ = np.split(x[self._sign.size :] == 0, self._ends)
        x = np.clip(self.direction(x), self._lower, self._upper)
        x[self._below[below]] = self._lower[self._below[below]]
        x[self._above[above]] = self._upper[self._above[above]]
        return x

    def farkas(self, y: Array) -> Multipliers:
        z = np.where(self.program.signed, np.maximum(-(self.program.AT @ y), 0.0), 0.0)
        return self.multipliers(y, z, np.zeros_like(z))

    def multipliers(self, y: Array, z: Array, c: Array) -> Multipliers:
        """From the y and z ≥ 0 with Aᵀy + z = c."""
        ub, below, above, eq = np.split(y, self._ends)
        z = self.direction(z)
        lower, upper = np.maximum(z, 0.0), np.minimum(z, 0.0)
        lower[self._below] -= np.minimum(below, 0.0)
        upper[self._above] += np.minimum(above, 0.0)

        # Unless its bounds cross, a variable needs only one of them to balance the rows.
        of_rows = np.concatenate([ub, 0 * below, 0 * above, eq])
        net = self.direction(c - self.program.AT @ of_rows)
        both = (lower > 0) & (upper < 0) & (self._lower <= self._upper)
        net = np.clip(net, upper, lower)[both]
        lower[both], upper[both] = np.maximum(net, 0.0), np.minimum(net, 0.0)
        return Multipliers(ub=np.minimum(ub, 0.0), eq=eq, lower=lower, upper=upper)


def _squeezed(name: str, value: ArrayLike) -> Array:
    """scipy takes a number, a row or a column for a vector."""
    return np.atleast_1d(_inputs.real_array(name, value).squeeze())


def _checked_bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    """The lower and the upper bound of each variable. Bounds that cross are merely infeasible."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = np.array([] if bounds is None else bounds, dtype=object)
    if pairs.size == 0:
        pairs = np.array([0, None])
    if pairs.shape not in [(2,), (1, 2), (n, 2)]:
        raise ValueError(
            f"bounds must be one (lower, upper) pair or {n} of them, not of shape {pairs.shape}"
        )
    pairs = np.where(np.equal(pairs, np.array(None)), [-np.inf, np.inf], pairs)
    lower, upper = np.broadcast_to(_inputs.real_array("bounds", pairs, finite=False), (n, 2)).T
    if (lower == np.inf).any() or (upper == -np.inf).any():
        raise ValueError("bounds has a lower bound of +inf or an upper bound of -inf")
    lower = np.where(lower <= -_NO_BOUND, -np.inf, lower)
    return lower, np.where(upper >= _NO_BOUND, np.inf, upper)
