"""The Newton system of one large sparse program, solved by its normal equations.

With Θ = W⁻¹, the first equation gives u = Θ(Aᵀv − f), and then the second reads

    AΘAᵀ v = g + AΘf.

That matrix is small and positive definite, so it needs no pivoting, and one order of elimination
serves every step. See Wright, "Primal-Dual Interior-Point Methods" (1997), chapter 11.

A column with k entries puts k² into AΘAᵀ. So dense columns D keep their unknowns, and only the
sparse ones S are eliminated:

    [SΘSᵀ    D ] [ v ]   [g + SΘf]
    [ Dᵀ   −W_D] [u_D] = [  f_D  ]
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...result import Array
from ..homogeneous import Solve
from ..program import Program
from .factorisation import elimination_order, factored

# Where rows depend on each other, a pivot is mere rounding, and may be 0 or negative. So the
# diagonal is raised by a few roundings of itself.
_REGULARISATION = 1e-15
# A row may have nothing but dense columns. Its pivot then gets this share of them, which
# leaves four digits for refinement to build on.
_DENSE_SHARE = 1e-12
# A free variable has w = 0, and no Θ. It gets this share of the least other w: small enough for
# refinement to be quick, and not so small that its Θ drowns the rest.
_FREE = 0.01
# Refinement takes those three changes back. It ends at a residual of this relative size...
_ACCURATE = 1e-10
# ... or after this many rounds, since one that is so slow is not going to arrive.
_ROUNDS = 5
# Keeping columns costs accuracy, so it must promise to save this factor in entries.
_WORTHWHILE = 4


class NormalEquations:
    """Factors the matrix above by Cholesky's elimination, in an order that is chosen once."""

    def __init__(self, lp: Program) -> None:
        self._lp, self._dense, self._squares = lp, dense_columns(lp.A), lp.A.power(2)
        D = lp.A[:, self._dense]
        # S has zeros for the dense columns and for their rows of the matrix, so SΘSᵀ has its shape.
        S = lp.A @ sparse.diags_array(1.0 * ~self._dense)
        S.resize(sum(D.shape), lp.c.size)
        border = sparse.block_array([[None, D], [D.T, None]], format="csr")
        self._order = order = elimination_order(abs(S) @ abs(S).T + abs(border))
        self._place = np.argsort(order)
        self._S, self._border = S[order], border[order][:, order]
        self._ST = self._S.T.tocsr()

    def times(self, x: Array) -> Array:
        return self._lp.A @ x

    def transposed_times(self, y: Array) -> Array:
        return self._lp.AT @ y

    def factor(self, w: Array) -> Solve:
        lp, dense, m = self._lp, self._dense, self._lp.b.size
        theta = 1 / np.where(lp.signed, w, _FREE * w.min(where=lp.signed, initial=1.0))
        inverse = factored(self._matrix(theta))

        def roughly(f: Array, g: Array) -> tuple[Array, Array]:
            right = np.append(g, f[dense])[self._order] + self._S @ (theta * f)
            solution = inverse(right)[self._place]
            u = theta * (lp.AT @ solution[:m] - f)
            u[dense] = solution[m:]
            return u, solution[:m]

        return _refined(lp, w, roughly)

    def _matrix(self, theta: Array) -> Any:
        raised = self._squares @ (theta * np.where(self._dense, _DENSE_SHARE, _REGULARISATION))
        diagonal = np.append(np.where(raised > 0, raised, 1.0), -1 / theta[self._dense])
        S_theta = self._S.copy()
        S_theta.data *= theta[S_theta.indices]
        rest = self._border + sparse.diags_array(diagonal[self._order])
        return (S_theta @ self._ST + rest).tocsc()


def dense_columns(A: Any) -> NDArray[np.bool_]:
    """The columns that are better kept than eliminated. A is a `csr_array`."""
    m, n = A.shape
    counts = np.bincount(A.indices, minlength=n)
    # With many inequalities in few variables, it is the rows that should be eliminated. A column
    # of one entry is a slack, and a row of two is a bound; neither fills anything in.
    if 2 * (counts > 1).sum() < (np.diff(A.indptr) > 2).sum():
        return counts > 1
    # The entries of SΘSᵀ and of the border once it has filled in, if the k densest are kept.
    falling, k = np.append(np.sort(counts)[::-1], 0), np.arange(n + 1.0)
    entries = np.minimum(np.cumsum(falling[::-1] ** 2.0)[::-1], m**2) + k * (k + m)
    kept = entries.argmin() if _WORTHWHILE * entries.min() < entries[0] else 0
    return counts > falling[kept]


def _refined(lp: Program, w: Array, roughly: Solve) -> Solve:
    """Iterative refinement: solve again for what is left of the true system, and add that."""

    def solve(f: Array, g: Array) -> tuple[Array, Array]:
        def left_over(u: Array, v: Array) -> tuple[Array, Array, float]:
            r_f, r_g = f + w * u - lp.AT @ v, g - lp.A @ u
            return r_f, r_g, max(_share(r_f, f, v), _share(r_g, g, u))

        u, v = roughly(f, g)
        r_f, r_g, error = left_over(u, v)
        for _ in range(_ROUNDS):
            if error <= _ACCURATE:
                break
            du, dv = roughly(r_f, r_g)
            before, (r_f, r_g, error) = error, left_over(u + du, v + dv)
            if not error < before:
                break
            u, v = u + du, v + dv
        return u, v

    return solve


def _share(residual: Array, right: Array, unknown: Array) -> float:
    """The residual beside the terms of its equations, in which A has been scaled to about 1."""
    return abs(residual).max() / (abs(right).max() + abs(unknown).max())
