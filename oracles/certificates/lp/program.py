"""The one form in which every linear or quadratic program is judged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array, data, is_sparse, matrix
from .._blocks import Entries, entries_of

_SEMIDEFINITE = 1e-9


@dataclass(frozen=True)
class Names:
    """How the user wrote the program, so that messages can speak of it in that way."""

    rows: Sequence[str] = ()
    variables: Sequence[str] = ()
    signs: Array | None = None
    """−1 for a row that was written with ≥, and has been negated."""
    sense: float = 1.0
    constant: float = 0.0
    """The user's objective is this plus `sense` times the one that is minimised."""


@dataclass(frozen=True, eq=False)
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
    P: Any = None
    """A sparse, positive semidefinite matrix that adds ½xᵀPx to the objective."""
    names: Names = Names()

    @cached_property
    def abs_A(self) -> Any:
        return abs(self.A)

    @cached_property
    def entries(self) -> Entries:
        return entries_of(self.A)

    @cached_property
    def widths(self) -> Array:
        """Of each variable's range. That of a fixed variable says nothing, and is infinite."""
        return np.where(self.upper > self.lower, self.upper - self.lower, np.inf)

    def gradient(self, x: Array) -> Array:
        return self.c if self.P is None else self.c + self.P @ x

    def objective(self, x: Array) -> float:
        """As the user states it."""
        return self.names.constant + self.names.sense * float((self.c + self.gradient(x)) @ x) / 2

    def row(self, i: int) -> str:
        if self.names.rows:
            return self.names.rows[i]
        if self.standard:
            return f"A[{i}] @ x"
        return f"A_ub[{i}] @ x" if i < self.k else f"A_eq[{i - self.k}] @ x"

    def variable(self, j: int) -> str:
        return self.names.variables[j] if self.names.variables else f"x[{j}]"

    def sign(self, i: int) -> float:
        return 1.0 if self.names.signs is None else float(self.names.signs[i])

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
    lp = Program(cost, A, data("b", b, (m,)), 0, lower, lower + np.inf, True)
    return _negated(lp) if maximize else lp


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
    lp = Program(cost, A, b, len(b_ub), *_bounds(bounds, len(cost)))
    return _negated(lp) if maximize else lp


def _negated(lp: Program) -> Program:
    return replace(lp, c=-lp.c, names=Names(sense=-1.0))


def quadratic_form(
    P: Any, q: ArrayLike, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, maximize: bool
) -> Program:
    from scipy import sparse

    q = data("q", q, (None,))
    if not q.size:
        raise ValueError("q must not be empty")
    bounds = (None, None) if bounds is None else bounds
    lp = general_form(q, A_ub, b_ub, A_eq, b_eq, bounds, maximize)
    P = sparse.csr_array(matrix("P", P, (len(q), len(q)))) * (-1 if maximize else 1)
    require_convex(P, maximize)
    return replace(lp, P=sparse.csr_array(P / 2 + P.T / 2)) if P.count_nonzero() else lp


def require_convex(P: Any, maximize: bool) -> None:
    """At a unit diagonal, P must be symmetric and semidefinite to the digits of a product AᵀA."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    diagonal = P.diagonal()
    units = np.sqrt(np.where(diagonal > 0, diagonal, 1))
    M = sparse.csr_array(P * (1 / units) * (1 / units)[:, None])
    if abs(M - M.T).max() > _SEMIDEFINITE:
        raise ValueError("P must be symmetric; give both of its triangles")
    convex = not abs(P).sum(axis=1)[diagonal <= 0].any()
    if convex:
        # Without pivoting this is Cholesky's method, whose pivots have the eigenvalues' signs.
        shifted = sparse.csc_array(M + _SEMIDEFINITE * sparse.eye_array(len(units)))
        try:
            factors = splu(shifted, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
            convex = (factors.U.diagonal() > 0).all() and (factors.perm_r == factors.perm_c).all()
        except RuntimeError:
            convex = False
    if not convex:
        sign, shape = ("negative", "concave") if maximize else ("positive", "convex")
        raise ValueError(f"P must be {sign} semidefinite, but the objective is not {shape}")


def _rows(kind: str, A: Any, b: Any, c: Array) -> tuple[Any, Array]:
    if A is None or (isinstance(A, list | tuple) and not A):
        if b is not None and np.size(b):
            raise ValueError(f"b_{kind} is given without A_{kind}")
        return np.zeros((0, len(c))), np.zeros(0)
    A = matrix(f"A_{kind}", A, (None, len(c)))
    return A, data(f"b_{kind}", [b] if np.isscalar(b) else b, (A.shape[0],))


def _bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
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
