"""Who shares much code that few others have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .runs import Runs, distinct

LEAST_SCORE = 0.6
"""The share of their own runs that two submissions must have in common."""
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
    return max(2, min(submissions // 2, 5 + submissions // 20, 20))


def common_runs(submissions: Sequence[Runs]) -> Runs:
    """Each submission is given by its distinct runs."""
    everything = np.concatenate([np.zeros(0, np.uint64), *submissions])
    runs, sharers = np.unique(everything, return_counts=True)
    return runs[sharers > most_sharers(sum(len(own) > 0 for own in submissions))]


def matches(submissions: Sequence[Runs], ignored: Runs) -> Iterator[Match]:
    """The product of a sparse matrix with its transpose visits only pairs that share a run."""
    everything = np.concatenate([distinct([]), *submissions])
    owners = np.repeat(np.arange(len(submissions)), [len(runs) for runs in submissions])
    kept = ~np.isin(everything, ignored)
    owners = owners[kept]
    _, columns, sharers = np.unique(everything[kept], return_inverse=True, return_counts=True)
    sizes = np.bincount(owners, minlength=len(submissions))
    shape = (len(submissions), len(sharers))
    has = sparse.csr_array((np.ones(len(owners)), (owners, columns)), shape)
    shared = sparse.triu(has @ has.T, k=1).tocoo()
    scores = 2 * shared.data / (sizes[shared.row] + sizes[shared.col])
    # The more submissions have a run, the less it says about any two of them.
    weighed = sparse.csr_array((np.sqrt(2 / sharers[columns]), (owners, columns)), shape)
    evidence = (weighed @ has.T).tocsr()
    for index in np.flatnonzero(scores >= LEAST_SCORE):
        first, second = int(shared.row[index]), int(shared.col[index])
        if evidence[first, second] >= LEAST_RUNS:
            yield Match(first, second, float(scores[index]))
