"""The LASSO's data, its duality gap, and the linear algebra on AᵀA."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpotrf, dpotrs

from .. import _inputs
from ..result import Array


@dataclass(frozen=True, eq=False)
class Candidate:
    """A point, with what A and b say about it."""

    x: Array
    fun: float
    gap: float
    correlation: Array
    """Aᵀ(Ax − b), the gradient of the smooth part."""


@dataclass(frozen=True, eq=False)
class Problem:
    A: Array
    b: Array
    lam: float

    def assess(self, x: Array) -> Candidate:
        """The gap ½‖r‖² + λ‖x‖₁ + ½‖μ‖² + bᵀμ, with r = Ax − b and μ = min(1, λ/‖Aᵀr‖∞)·r.

        Putting b = Ax − r turns it into ½‖r − μ‖² + λ‖x‖₁ + xᵀAᵀμ, in which ‖r‖² need not cancel.
        """
        r = self.A @ x - self.b
        correlation = self.A.T @ r
        largest = abs(correlation).max()
        scale = self.lam / largest if largest > self.lam else 1.0
        penalty = self.lam * abs(x)
        gap = (1 - scale) ** 2 * (r @ r) / 2 + (penalty + scale * x * correlation).sum()
        return Candidate(x, float(r @ r / 2 + penalty.sum()), max(float(gap), 0.0), correlation)

    @property
    def wide(self) -> bool:
        return self.A.shape[0] < self.A.shape[1]

    @cached_property
    def gram(self) -> Array:
        """AᵀA, formed once, and never for a wide A."""
        return self.A.T @ self.A

    @cached_property
    def squares(self) -> Array:
        """The diagonal of AᵀA."""
        return np.einsum("ij,ij->j", self.A, self.A) if self.wide else self.gram.diagonal().copy()

    def gram_times(self, v: Array) -> Array:
        return self.A.T @ (self.A @ v) if self.wide else self.gram @ v

    def solve(self, diagonal: Array, rhs: Array) -> Array | None:
        """Solve (AᵀA + diag(diagonal)) v = rhs by Cholesky, in systems of at most min(m, n) rows.

        With dependent columns, a diagonal below the rounding of AᵀA leaves the matrix singular. It
        is raised as far as needed, which only shortens v along directions that hardly change Ax.
        """
        for floor in (1e-15, 1e-13, 1e-11, 1e-8):
            raised = np.maximum(diagonal, floor * self.squares)
            v = self._solve_wide(raised, rhs) if self.wide else self._solve_tall(raised, rhs)
            if v is not None and np.isfinite(v).all():
                return v
        return None

    def _solve_tall(self, diagonal: Array, rhs: Array) -> Array | None:
        factor = cholesky(self.gram.copy(), diagonal)
        return None if factor is None else solve_with(factor, rhs)

    def _solve_wide(self, diagonal: Array, rhs: Array) -> Array | None:
        """With y = Av, row i says vᵢ = (rhsᵢ − aᵢᵀy)/dᵢ, which leaves m equations for y.

        That is Woodbury's identity. But dᵢ tends to 0 on the support, where the division would
        magnify rounding, so up to m such columns stay unknowns of a second small system.
        """
        stiffness = self.squares / diagonal
        kept = np.argsort(-stiffness)[: min(len(self.b), np.count_nonzero(stiffness > 1e6))]
        inverse = 1 / diagonal
        inverse[kept] = 0
        scaled, B = self.A * np.sqrt(inverse), self.A[:, kept]
        outer = cholesky(scaled @ scaled.T, 1.0)
        if outer is None:
            return None
        y, v_kept = solve_with(outer, self.A @ (inverse * rhs)), rhs[kept]
        if kept.size:
            response = solve_with(outer, B)
            inner = cholesky(B.T @ response, diagonal[kept])
            if inner is None:
                return None
            v_kept = solve_with(inner, rhs[kept] - B.T @ y)
            y += response @ v_kept
        v = inverse * (rhs - self.A.T @ y)
        v[kept] = v_kept
        return v


def checked(
    A: Any, b: ArrayLike, lam: float, tol: float | None, max_iter: int, x0: ArrayLike | None
) -> tuple[Problem, Array, float, int]:
    """The problem, the start, tol and max_iter, from the arguments that all its solvers take."""
    A = _inputs.matrix("A", A, share=True)
    if A.size == 0:
        raise ValueError(f"A is empty: it has shape {A.shape}")
    m, n = A.shape
    b, lam = _inputs.vector("b", b, m), _inputs.non_negative("lam", lam)
    tol, max_iter = _inputs.limits(min(1e-5, 1e-8 * (b @ b) / 2) if tol is None else tol, max_iter)
    x = np.zeros(n) if x0 is None else _inputs.vector("x0", x0, n)
    return Problem(A, b, lam), x, tol, max_iter


def solve_with(factor: Array, rhs: Array) -> Array:
    return dpotrs(factor, rhs, lower=True)[0]


def cholesky(M: Array, diagonal: Array | float) -> Array | None:
    """The lower factor of a symmetric M plus a diagonal, overwriting M. None if it has none."""
    M.flat[:: len(M) + 1] += diagonal
    factor, failed = dpotrf(M.T, lower=True, overwrite_a=True, clean=False)
    return None if failed else factor
