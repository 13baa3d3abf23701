"""A change of units that brings a program's entries near 1, whatever units it came in."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..result import Array
from .linear_algebra.factorisation import elimination_order, factored
from .program import Program

# An entry below e⁻³ of its row's and column's level counts for less in the next fit.
_SHORTFALL = 3.0


class Scaling(NamedTuple):
    program: Program
    x_unit: Array
    y_unit: Array
    """A solution (x, y) of `program` is the solution (x_unit·x, y_unit·y) of the original."""


def scaled(lp: Program, fits: int) -> Scaling:
    """Scale the rows and columns of [A b; cᵀ 0], so that b and c get units too.

    After one or more geometric `fits`, the result is the same whatever units lp came in.
    """
    m, n = lp.A.shape
    A, in_b, in_c = lp.A.tocoo(), np.flatnonzero(lp.b), np.flatnonzero(lp.c)
    i = np.concatenate([A.row, in_b, np.full(in_c.size, m)])
    j = np.concatenate([A.col, np.full(in_b.size, n), in_c]) + m + 1
    logs = np.log(np.abs(np.concatenate([A.data, lp.b[in_b], lp.c[in_c]])))

    # Entry (i, j) is multiplied by exp(s[i] + s[j]): s holds the rows, then the columns.
    s = _geometric(i, j, logs, m + n + 2, fits)
    s = _equilibrated(i, j, logs, s)
    rows, for_c, columns, for_b = np.split(np.exp(s), [m, m + 1, m + n + 1])
    A.data = A.data * rows[A.row] * columns[A.col]
    program = Program(lp.c * columns * for_c, A.tocsr(), lp.b * rows * for_b, lp.signed)
    return Scaling(program, columns / for_b, rows / for_c)


def _geometric(i: Any, j: Any, logs: Array, size: int, fits: int) -> Array:
    """Bring the entries' logarithms near 0, after Curtis and Reid.

    An entry such as cos(π/2) = 6e-17 would drag its row and column along, so the fit is repeated
    with less weight on entries that stay tiny.
    """
    s, weights = np.zeros(size), np.ones_like(logs)
    place = np.argsort(elimination_order(_normal_matrix(i, j, weights, size)))
    for _ in range(fits):
        s = _least_squares(place[i], place[j], logs, weights, size)[place]
        shortfall = np.maximum(-(logs + s[i] + s[j]), _SHORTFALL)
        weights, before = (_SHORTFALL / shortfall) ** 3, weights
        if np.allclose(weights, before, rtol=0.2, atol=0.01):
            break
    return s


def _least_squares(i: Any, j: Any, logs: Array, weights: Array, size: int) -> Array:
    """Minimise Σ weights·(logs + sᵢ + sⱼ)² by its normal equations."""
    sums = np.bincount(np.append(i, j), np.tile(weights * logs, 2), size).astype(float)
    return factored(_normal_matrix(i, j, weights, size))(-sums)


def _normal_matrix(i: Any, j: Any, weights: Array, size: int) -> Any:
    nodes, twice = np.arange(size), np.tile(weights, 2)
    # A constant can move from the rows to the columns at no cost; the 1e-10 settles it.
    degree = np.bincount(np.append(i, j), twice, size) + 1e-10
    where = np.concatenate([i, j, nodes]), np.concatenate([j, i, nodes])
    return sparse.csc_array((np.concatenate([twice, degree]), where), shape=(size, size))


def _equilibrated(i: Any, j: Any, logs: Array, s: Array) -> Array:
    """Ruiz's sweeps, which bring the largest entry of each row and column towards 1."""
    for _ in range(4):
        largest, entries = np.full(s.size, -np.inf), logs + s[i] + s[j]
        np.maximum.at(largest, i, entries)
        np.maximum.at(largest, j, entries)
        s = s - np.where(np.isfinite(largest), largest / 2, 0.0)
    return s
