"""The non-zero entries of a matrix, and the independent blocks into which they fall."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, is_sparse

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Entries:
    """Entry k of an m × n matrix stands in row i[k] and column j[k], and has magnitude a[k]."""

    i: Indices
    j: Indices
    a: Array
    m: int
    n: int

    def only(self, kept: Mask) -> "Entries":
        return Entries(self.i[kept], self.j[kept], self.a[kept], self.m, self.n)

    def transposed(self) -> "Entries":
        return Entries(self.j, self.i, self.a, self.n, self.m)

    def times(self, vector: Array) -> Array:
        return totals(self.i, self.a * vector[self.j], self.m)

    def filling(self, rows: Array) -> Array:
        """For each column, the least value that makes one of its terms as large as that row."""
        return least(self.j, rows[self.i] / self.a, self.n)

    def typical(self, vector: Array) -> Array:
        """The median term of each row; NaN for an empty one."""
        terms = self.a * vector[self.j]
        order, medians = np.lexsort((terms, self.i)), np.full(self.m, np.nan)
        counts = np.bincount(self.i, minlength=self.m)
        middle = np.cumsum(counts) - counts + (counts - 1) // 2
        medians[counts > 0] = terms[order[middle[counts > 0]]]
        return medians


def entries_of(A: Any) -> Entries:
    if is_sparse(A):
        A = A.tocoo()
        found = Entries(A.row.astype(np.intp), A.col.astype(np.intp), np.abs(A.data), *A.shape)
        return found.only(found.a > 0)
    i, j = np.nonzero(A)
    return Entries(i, j, np.abs(A[i, j]), *A.shape)


def totals(groups: Indices, values: Array | Mask, count: int) -> Array:
    return np.bincount(groups, values, count).astype(float)


def least(groups: Indices, values: Array, count: int) -> Array:
    """The least value in each group; infinite for an empty one."""
    found = np.full(count, np.inf)
    np.fmin.at(found, groups, values)
    return found


def greatest(groups: Indices, values: Array, count: int) -> Array:
    """The greatest of non-negative values in each group; zero for an empty one."""
    found = np.zeros(count)
    np.fmax.at(found, groups, values)
    return found


def blocks(entries: Entries, square: Entries | None = None) -> tuple[int, Indices, Indices]:
    """The number of blocks, and the block of each row and of each column.

    An entry puts its row and its column into one block, and an entry of `square` two columns.
    """
    from scipy.sparse.csgraph import connected_components

    m, tails, heads = entries.m, entries.i, entries.m + entries.j
    if square is not None:
        tails, heads = np.r_[tails, m + square.i], np.r_[heads, m + square.j]
    count, labels = connected_components(_graph(tails, heads, m + entries.n), directed=False)
    return count, labels[:m].astype(np.intp), labels[m:].astype(np.intp)


def reachable(tails: Indices, heads: Indices, sources: Mask) -> Mask:
    """The nodes to which some path of arrows leads from a source."""
    from scipy.sparse.csgraph import breadth_first_order

    root, starts = len(sources), np.flatnonzero(sources)
    graph = _graph(np.r_[tails, np.full(len(starts), root)], np.r_[heads, starts], root + 1)
    found = np.full(root + 1, False)
    found[breadth_first_order(graph, root, return_predecessors=False)] = True
    return found[:-1]


def _graph(tails: Indices, heads: Indices, nodes: int) -> Any:
    from scipy import sparse

    ends = tails.astype(np.int32), heads.astype(np.int32)
    return sparse.csr_array((np.ones(len(tails)), ends), shape=(nodes, nodes))
