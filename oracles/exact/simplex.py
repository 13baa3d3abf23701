"""The two-phase simplex method in fractions, which settles a small LP beyond doubt."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import data
from .rational import Rationals, pivot, rationals


@dataclass(frozen=True)
class ExactSolution:
    status: str
    """`optimal`, `infeasible` or `unbounded`. Only the first has the other fields."""
    value: Fraction | None = None
    x: tuple[Fraction, ...] = ()
    y: tuple[Fraction, ...] = ()
    """Multipliers with bᵀy = value."""

    def __bool__(self) -> bool:
        return self.status == "optimal"


def solve_lp(c: ArrayLike, A: ArrayLike, b: ArrayLike, *, maximize: bool = False) -> ExactSolution:
    """Minimise or maximise cᵀx subject to Ax = b, x ≥ 0. For tens of rows, not hundreds."""
    M = data("A", A, (None, None))
    m, n = M.shape
    cost, rhs = data("c", c, (n,)), data("b", b, (m,))
    sense, flips = -1 if maximize else 1, np.where(rhs < 0, -1, 1)

    # Columns: x, one artificial variable a row, b. The last two rows are the phases' costs.
    start = np.zeros((m + 2, n + m + 1))
    start[:m] = np.column_stack([flips[:, None] * M, np.eye(m), flips * rhs])
    start[m, :n], start[m + 1, n:-1] = sense * cost, 1
    table, basis = rationals(start), list(range(n, n + m))
    table[-1] -= table[:m].sum(axis=0)

    _descend(table, basis, n)
    if table[-1, -1]:
        return ExactSolution("infeasible")
    table = table[:-1]
    for row in range(m):
        # An artificial variable that cannot leave marks a dependent row, and stays zero.
        if basis[row] >= n and (columns := np.flatnonzero(table[row, :n])).size:
            basis[row] = int(columns[0])
            pivot(table, row, basis[row])
    if not _descend(table, basis, n):
        return ExactSolution("unbounded")

    basic = dict(zip(basis, table[:m, -1], strict=True))
    x = tuple(basic.get(j, Fraction(0)) for j in range(n))
    y = tuple(-sense * int(flips[i]) * table[m, n + i] for i in range(m))
    return ExactSolution("optimal", -sense * table[m, -1], x, y)


def _descend(table: Rationals, basis: list[int], n: int) -> bool:
    """Minimise the last row's cost, or return False if it is unbounded.

    Bland's rule, the lowest index on every choice, visits no basis twice.
    """
    while (improving := np.flatnonzero(table[-1, :n] < 0)).size:
        column = int(improving[0])
        blocking = np.flatnonzero(table[: len(basis), column] > 0)
        if not blocking.size:
            return False
        *_, row = min((table[i, -1] / table[i, column], basis[i], int(i)) for i in blocking)
        pivot(table, row, column)
        basis[row] = column
    return True
