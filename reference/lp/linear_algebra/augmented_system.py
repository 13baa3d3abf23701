"""The Newton system of one sparse program, solved in its augmented form.

The normal equations square the condition number, which costs half the digits on a degenerate
program. This form keeps them, but it must pivot, and on a large program that fills the factors in.
"""

import numpy as np
from scipy import sparse

from ...result import Array
from ..homogeneous import Solve
from ..program import Program
from .factorisation import elimination_order, factored

# Keeps K regular when rows, or free columns, depend on each other. The scaled entries are near 1,
# so this is safely above their rounding.
_REGULARISATION = 1e-13
# A diagonal pivot keeps the factors sparse, and is taken unless its column holds 100 times more.
_PIVOT_THRESHOLD = 0.01


class AugmentedSystem:
    """Factors K = [−W Aᵀ; A 0] by sparse LU, in an order that is chosen once."""

    def __init__(self, lp: Program) -> None:
        self._lp = lp
        m, n = lp.A.shape
        A, nodes = lp.A.tocoo(), np.arange(n + m)
        rows = np.concatenate([A.row + n, A.col, nodes])
        columns = np.concatenate([A.col, A.row + n, nodes])
        diagonal = np.where(nodes < n, -1.0, 1.0)
        entries = np.concatenate([A.data, A.data, diagonal])
        self._order = elimination_order(sparse.csc_array((entries, (rows, columns))))
        # Row and column k of K move to _place[k].
        self._place = np.argsort(self._order)
        self._K = sparse.csc_array((entries, (self._place[rows], self._place[columns])))
        column_of_entry = np.repeat(nodes, np.diff(self._K.indptr))
        self._diagonal = np.flatnonzero(self._K.indices == column_of_entry)[self._place]

    def times(self, x: Array) -> Array:
        return self._lp.A @ x

    def transposed_times(self, y: Array) -> Array:
        return self._lp.AT @ y

    def factor(self, w: Array) -> Solve:
        K, n = self._K, w.size
        K.data[self._diagonal[:n]] = -np.where(self._lp.signed, w, _REGULARISATION)
        K.data[self._diagonal[n:]] = _REGULARISATION
        inverse = factored(K, _PIVOT_THRESHOLD)

        def solve(f: Array, g: Array) -> tuple[Array, Array]:
            right = np.concatenate([f, g])[self._order]
            solution = inverse(right)
            # One refinement makes each row's residual small beside that row's own terms.
            solution += inverse(right - K @ solution)
            solution = solution[self._place]
            return solution[:n], solution[n:]

        return solve
