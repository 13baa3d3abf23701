"""Who shares much code that few others have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .fingerprints import Runs

LEAST_SCORE = 0.5
"""The share of their own runs that two submissions must have in common. docs/similar.md has the
scores of real solutions, between which this lies."""
LEAST_RUNS = 80
"""How many runs they must share: about ten lines, which a textbook's formulas do not fill."""


@dataclass(frozen=True)
class Match:
    first: int
    second: int
    score: float


def most_sharers(submissions: int) -> int:
    """Code in more submissions than this is a starter's, a lecture's or the obvious way.

    A pair alone never makes its code common. The bound of 20 keeps the time linear.
    """
    return max(2, min(submissions // 2, 20))


def common_runs(submissions: Sequence[Runs]) -> Runs:
    """Each submission is given by its distinct runs."""
    return _in_more_than(most_sharers(sum(len(own) > 0 for own in submissions)), submissions)


def matches(submissions: Sequence[Runs], ignored: Runs) -> Iterator[Match]:
    """The product of a sparse matrix with its transpose visits only pairs that share a run."""
    columns = np.setdiff1d(_in_more_than(1, submissions), ignored)
    if not len(columns):
        return
    sizes = np.array([len(own) - len(_places(own, ignored)) for own in submissions])
    rows = [_places(own, columns) for own in submissions]
    starts = np.cumsum([0, *map(len, rows)])
    has = sparse.csr_array((np.ones(starts[-1]), np.concatenate(rows), starts))
    shared = sparse.triu(has @ has.T, k=1).tocoo()
    scores = 2 * shared.data / (sizes[shared.row] + sizes[shared.col])
    # The more submissions have a run, the less it says about any two of them.
    weights = np.sqrt(2 / has.sum(axis=0))
    for index in np.flatnonzero(scores >= LEAST_SCORE):
        first, second = int(shared.row[index]), int(shared.col[index])
        if weights[np.intersect1d(rows[first], rows[second])].sum() >= LEAST_RUNS:
            yield Match(first, second, float(scores[index]))


def _in_more_than(count: int, submissions: Sequence[Runs]) -> Runs:
    """Once all are sorted, such a run equals the one that stands `count` places before it."""
    runs = np.concatenate([np.zeros(0, np.uint64), *submissions])
    runs.sort()
    return np.unique(runs[count:][runs[count:] == runs[:-count]])


def _places(runs: Runs, among: Runs) -> NDArray[np.intp]:
    """The indices in `among`, which is sorted, of those runs that are there."""
    places = np.searchsorted(among, runs)
    return places[places < np.searchsorted(among, runs, side="right")]
