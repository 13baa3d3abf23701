"""Linear programs in general form, restated as standard ones."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .. import _inputs
from ..result import Array
from .program import Program, checked_rows
from .result import LinprogResult, Multipliers
from .solve import solve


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
    pair for each, or a `scipy.optimize.Bounds`; None or an infinity is no bound. The method and
    its stop rule are those of `interior_point`, with each bound other than 0 taken as a row.
    """
    c = _inputs.vector("c", c)
    form = _StandardForm(
        c,
        *checked_rows(A_ub, b_ub, c.size, "_ub"),
        *checked_rows(A_eq, b_eq, c.size, "_eq"),
        *_checked_bounds(bounds, c.size),
    )
    result = solve(form.program, *_inputs.limits(tol, max_iter), history)
    farkas = result.farkas
    return LinprogResult(
        x=form.point(result.x),
        fun=result.fun,
        status=result.status,
        nit=result.nit,
        history=tuple(replace(entry, x=form.point(entry.x)) for entry in result.history),
        multipliers=form.multipliers(result.y, result.z),
        farkas=None if farkas is None else form.multipliers(farkas, -(form.program.AT @ farkas)),
        ray=None if result.ray is None else form.direction(result.ray),
    )


class _StandardForm:
    def __init__(self, c, A_ub, b_ub, A_eq, b_eq, lower, upper):
        n = c.size
        self.lower, self.upper = lower, upper
        self.sign = np.where((upper <= 0) & (lower < 0), -1.0, 1.0)
        signed = (lower >= 0) | (upper <= 0)
        self.below = np.flatnonzero(np.isfinite(lower) & (lower != 0))
        self.above = np.flatnonzero(np.isfinite(upper) & ((upper != 0) | (self.sign > 0)))
        I = sparse.eye_array(n, format="csr")
        A = sparse.vstack([A_ub, -I[self.below], I[self.above], A_eq], format="csr")
        A.data *= self.sign[A.indices]
        b = np.concatenate([b_ub, -lower[self.below], upper[self.above], b_eq])
        self.ends = np.cumsum([b_ub.size, self.below.size, self.above.size])
        slacks = self.ends[-1]
        A = sparse.hstack([A, sparse.eye_array(b.size, slacks, format="csr")], format="csr")
        self.program = Program(
            np.append(self.sign * c, np.zeros(slacks)),
            A,
            b,
            np.append(signed, np.ones(slacks, bool)),
        )

    def direction(self, x: Array) -> Array:
        return self.sign * x[: self.sign.size] + 0.0

    def point(self, x: Array) -> Array:
        return np.clip(self.direction(x), self.lower, self.upper)

    def multipliers(self, y: Array, z: Array) -> Multipliers:
        ub, below, above, _ = np.split(np.minimum(y, 0.0), self.ends)
        z = np.maximum(z, 0.0)[: self.sign.size] * self.program.signed[: self.sign.size]
        lower, upper = np.where(self.sign > 0, z, 0.0), np.where(self.sign < 0, -z, 0.0)
        lower[self.below] -= below
        upper[self.above] += above
        return Multipliers(ub=ub, eq=y[self.ends[-1] :], lower=lower, upper=upper)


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
    return lower, upper
