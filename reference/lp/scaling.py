"""A change of units that brings a program's entries near 1, whatever units it came in."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..result import Array
from .program import Program


class Scaling(NamedTuple):
    program: Program
    x_unit: Array
    y_unit: Array
    """A solution (x, y) of `program` is the solution (x_unit·x, y_unit·y) of the original."""


def scaled(lp: Program) -> Scaling:
    """Scale the rows and columns of [A b; cᵀ 0], so that b and c get units too."""
    m, n = lp.A.shape
    A, in_b, in_c = lp.A.tocoo(), np.flatnonzero(lp.b), np.flatnonzero(lp.c)
    i = np.concatenate([A.row, in_b, np.full(in_c.size, m)])
    j = np.concatenate([A.col, np.full(in_b.size, n), in_c]) + m + 1
    logs = np.log(np.abs(np.concatenate([A.data, lp.b[in_b], lp.c[in_c]])))

    # Entry (i, j) is multiplied by exp(s[i] + s[j]): s holds the rows, then the columns.
    s = _geometric(i, j, logs, m + n + 2)
    s = _equilibrated(i, j, logs, s)
    rows, for_c, columns, for_b = np.split(np.exp(s), [m, m + 1, m + n + 1])
    A.data = A.data * rows[A.row] * columns[A.col]
    program = Program(lp.c * columns * for_c, A.tocsr(), lp.b * rows * for_b, lp.signed)
    return Scaling(program, columns / for_b, rows / for_c)


def _geometric(i: Any, j: Any, logs: Array, size: int) -> Array:
    """Minimise Σ (logs + sᵢ + sⱼ)², after Curtis and Reid. The scaled entries forget all units."""
    nodes = np.arange(size)
    # A constant can move from the rows to the columns at no cost; the 1e-10 settles it.
    degree = np.bincount(i, minlength=size) + np.bincount(j, minlength=size) + 1e-10
    entries = np.concatenate([np.ones(2 * i.size), degree])
    where = np.concatenate([i, j, nodes]), np.concatenate([j, i, nodes])
    normal = sparse.csc_array((entries, where), shape=(size, size))
    sums = np.bincount(i, logs, size) + np.bincount(j, logs, size)
    return splu(normal, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0).solve(-sums.astype(float))


def _equilibrated(i: Any, j: Any, logs: Array, s: Array) -> Array:
    """Ruiz's sweeps, which bring the largest entry of each row and column towards 1."""
    for _ in range(4):
        largest, entries = np.full(s.size, -np.inf), logs + s[i] + s[j]
        np.maximum.at(largest, i, entries)
        np.maximum.at(largest, j, entries)
        s = s - np.where(np.isfinite(largest), largest / 2, 0.0)
    return s
