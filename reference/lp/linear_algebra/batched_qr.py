"""The Newton systems of many small dense programs, solved side by side."""

from dataclasses import dataclass

import numpy as np

from ...result import Array
from ..homogeneous import Solve, dot


@dataclass(frozen=True, eq=False)
class StackedConstraints:
    """N matrices of full row rank, as one array of shape (m, n, N). No variable may be free."""

    A: Array

    def times(self, x: Array) -> Array:
        return np.einsum("ijk,jk->ik", self.A, x)

    def transposed_times(self, y: Array) -> Array:
        return np.einsum("ijk,ik->jk", self.A, y)

    def factor(self, w: Array) -> Solve:
        """With S = W^−½ and SAᵀ = QR, the solution is Rv = QᵀSf + R⁻ᵀg and u = S(QRv − Sf).

        The normal equations RᵀR would lose half the digits on a degenerate program.
        """
        s = 1 / np.sqrt(w)
        Q, R = _gram_schmidt(self.A * s)
        rows = range(len(Q))

        def solve(f: Array, g: Array) -> tuple[Array, Array]:
            t, h, v = -s * f, np.empty_like(g), np.empty_like(g)
            for k in rows:
                h[k] = (g[k] - dot(R[:k, k], h[:k])) / R[k, k]
                v[k] = h[k] - dot(Q[k], t)
                t += v[k] * Q[k]
            # Q is orthogonal only up to rounding, so project once more, last column first.
            for k in reversed(rows):
                t += (h[k] - dot(Q[k], t)) * Q[k]
                v[k] = (v[k] - dot(R[k, k + 1 :], v[k + 1 :])) / R[k, k]
            return s * t, v

        return solve


def _gram_schmidt(Q: Array) -> tuple[Array, Array]:
    """Make Q[0], Q[1], … orthonormal in place, by the modified Gram–Schmidt process."""
    m, _, count = Q.shape
    R = np.zeros((m, m, count))
    for k in range(m):
        for i in range(k):
            R[i, k] = dot(Q[i], Q[k])
            Q[k] -= R[i, k] * Q[i]
        R[k, k] = np.sqrt(dot(Q[k], Q[k]))
        Q[k] /= R[k, k]
    return Q, R
