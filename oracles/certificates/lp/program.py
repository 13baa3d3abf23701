"""The one form in which every LP is judged."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array, data, is_sparse, matrix


@dataclass(slots=True)
class Program:
    """Minimise cᵀx with lower ≤ x ≤ upper, Ax ≤ b in the first k rows and Ax = b in the rest.

    A multiplier is the derivative of the minimum with respect to its bᵢ, so y[:k] ≤ 0.
    """

    c: Array
    A: Any
    b: Array
    k: int
    lower: Array
    upper: Array
    standard: bool = False
    """Whether it is just Ax = b, x ≥ 0, for which several formulas are shorter."""

    def violation(self, residual: Array) -> Array:
        """By how much each row is broken, given Ax − b."""
        broken = np.abs(residual)
        if self.k:
            broken[: self.k] = np.maximum(residual[: self.k], 0)
        return broken

    def bound_facing(self, z: Array) -> Array:
        """The bound at which each zⱼxⱼ is least."""
        return np.where(z > 0, self.lower, self.upper)

    def origin(self) -> Array:
        """The point within the bounds that is nearest to zero."""
        return np.clip(0, self.lower, self.upper)


def standard_form(c: ArrayLike | None, A: Any, b: ArrayLike, maximize: bool = False) -> Program:
    A = matrix("A", A)
    m, n = A.shape
    if not n:
        raise ValueError("A must have at least one column")
    cost, lower = np.zeros(n) if c is None else data("c", c, (n,)), np.zeros(n)
    return Program(
        -cost if maximize else cost, A, data("b", b, (m,)), 0, lower, lower + np.inf, True
    )


def general_form(
    c: ArrayLike, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, maximize: bool = False
) -> Program:
    cost = data("c", c, (None,))
    if not cost.size:
        raise ValueError("c must not be empty")
    (A_ub, b_ub), (A_eq, b_eq) = _rows("ub", A_ub, b_ub, cost), _rows("eq", A_eq, b_eq, cost)
    if is_sparse(A_ub) or is_sparse(A_eq):
        from scipy import sparse

        A = sparse.vstack([sparse.csr_array(A_ub), sparse.csr_array(A_eq)], format="csr")
    else:
        A = np.vstack([A_ub, A_eq])
    b = np.concatenate([b_ub, b_eq])
    return Program(-cost if maximize else cost, A, b, len(b_ub), *_bounds(bounds, len(cost)))


def _rows(kind: str, A: Any, b: Any, c: Array) -> tuple[Any, Array]:
    if A is None or (isinstance(A, list | tuple) and not A):
        if b is not None and np.size(b):
            raise ValueError(f"b_{kind} is given without A_{kind}")
        return np.zeros((0, len(c))), np.zeros(0)
    A = matrix(f"A_{kind}", A, (None, len(c)))
    return A, data(f"b_{kind}", [b] if np.isscalar(b) else b, (A.shape[0],))


def _bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    try:
        pairs = np.array((0, None) if bounds is None else bounds, object)
        if pairs.shape not in ((2,), (1, 2), (n, 2)):
            raise ValueError
        pairs = np.broadcast_to(pairs, (n, 2))
        lower = np.array([-np.inf if v is None else v for v in pairs[:, 0]], float)
        upper = np.array([np.inf if v is None else v for v in pairs[:, 1]], float)
    except (TypeError, ValueError):
        raise ValueError(f"bounds must be one (lower, upper) pair, or {n} of them") from None
    if not ((lower < np.inf) & (upper > -np.inf)).all():
        raise ValueError("bounds contains NaN, a lower bound of +inf or an upper bound of -inf")
    return lower, upper
