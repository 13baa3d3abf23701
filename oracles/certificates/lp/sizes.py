"""The natural size of each row and variable of Ax = b, which changes with their units.

A row is as large as its terms, and a variable is as large as it can be without outgrowing any of
its rows. The same reasoning applies to the dual, with Aᵀ, c and y.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import EPS, Array, is_sparse

# Terms that cancel count for at most this many times the bᵢ they leave, or a huge x would excuse
# any residual.
_MOST_CANCELLATION = 1e4
# A bᵢ this far below its terms is a zero that was computed in floating point.
_DUST = 16 * EPS
_MOST_LEEWAY = 100


def own_sizes(terms: Array, b: Array) -> Array:
    """Each row's size from |A||x| and |b| alone."""
    real = b > _DUST * terms
    if not np.count_nonzero(real):  # then it is x that is out of proportion
        real = b > 0
    return b + np.where(real, np.minimum(terms, _MOST_CANCELLATION * b), terms)


def variable_sizes(A: Any, rows: Array) -> Array:
    """The least of rowsᵢ / |Aᵢⱼ| in each column of |A|; infinite for an empty one."""
    if not is_sparse(A):
        return np.fmin.reduce(rows[:, None] / A, axis=0, initial=np.inf)
    entries, sizes = A.tocoo(), np.full(A.shape[1], np.inf)
    np.fmin.at(sizes, entries.col, rows[entries.row] / entries.data)
    return sizes


def inherited_sizes(
    A: Any, b: Array, own: Array, known: Array, costs: Array, x: Array
) -> tuple[Array, Array, bool]:
    """Sizes of the rows and variables of |A|, and whether the data left them all to a guess.

    A row with bᵢ = 0 whose variables all vanish has no size of its own: its terms are as small as
    its residual. It takes the median size of its terms from variables that other rows, or
    `known`, have sized, and passes that on to the rest.
    """
    entries = A.tocoo() if is_sparse(A) else None
    i, j = np.nonzero(A) if entries is None else (entries.row, entries.col)
    values = A[i, j] if entries is None else entries.data
    rows, guessed = np.where(b > 0, own, np.inf), False
    while True:  # every round sizes another row or variable
        variables = np.minimum(variable_sizes(A, rows), known)
        reached = np.isinf(rows[i]) & np.isfinite(values * variables[j]) & np.isfinite(own[i])
        if reached.any():
            row, median = _medians(i[reached], (values * variables[j])[reached])
            rows[row] = np.maximum(own[row], median)
        elif np.isinf(variables).any():
            guessed = guessed or bool(np.isinf(variables).all())
            known = np.minimum(known, _from_costs(variables, costs, x))
        else:
            break
    rows = np.where(np.isinf(rows), own, rows)
    variables = _evened(variables, j, np.minimum(rows[i] / values, known[j]))
    return _evened(rows, i, values * variables[j]), variables, guessed


def _from_costs(variables: Array, costs: Array, x: Array) -> Array:
    """Sizes for variables that no row reaches: such that they weigh as much as the objective."""
    unsized, priced = np.isinf(variables), costs > 0
    if (priced & ~unsized).any():
        typical = np.maximum(np.median((costs * variables)[priced & ~unsized]), costs @ np.abs(x))
        sizes = np.where(unsized, typical / costs, np.inf)
        if np.isfinite(sizes).any():
            return sizes
    return np.where(unsized, 1 / np.maximum(costs, 1), np.inf)


def _evened(sizes: Array, groups: NDArray[np.intp], neighbours: Array) -> Array:
    """Solvers measure errors in norms, so what is far smaller than its neighbours gets leeway."""
    names, medians = _medians(groups, neighbours)
    evened = sizes.copy()
    evened[names] = np.clip(medians, sizes[names], _MOST_LEEWAY * sizes[names])
    return evened


def _medians(groups: NDArray[np.intp], values: Array) -> tuple[NDArray[np.intp], Array]:
    order = np.lexsort((values, groups))
    names, starts, counts = np.unique(groups[order], return_index=True, return_counts=True)
    return names, values[order][starts + (counts - 1) // 2]
