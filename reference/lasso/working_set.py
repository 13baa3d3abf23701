"""A shortcut for many columns: solve on the few that the minimiser is likely to use.

Forming AᵀA takes mn² operations, but testing a point against every column takes only mn. So it
pays to solve on a working set of columns, and to double the set while the whole gap is open.
"""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from .problem import Candidate, Problem

# The first set is an eighth of the columns, within these limits.
_LEAST, _MOST = 32, 128


def on_working_sets(
    problem: Problem,
    point: Candidate,
    tol: float,
    follow: Callable[[Problem], Iterable[tuple[Candidate, int]]],
) -> Iterator[tuple[Candidate, int]]:
    """Each set's minimiser and Newton steps. `follow` gives the central path of a smaller problem.

    It gives up beyond half of the columns, where little is left to save.
    """
    n = point.x.size
    size = min(max(n // 8, _LEAST), _MOST)
    while 2 * size <= n:
        # The columns in use stay. Those furthest beyond |aᵢᵀr| ≤ λ join them.
        urgency = np.where(point.x != 0, np.inf, abs(point.correlation))
        columns = np.sort(np.argsort(-urgency)[:size])
        x, gap, steps = np.zeros(n), np.inf, 0
        for found, taken in follow(Problem(problem.A.take(columns, 1), problem.b, problem.lam)):
            steps += taken
            if found.gap < gap:
                x[columns], gap = found.x, found.gap
            if gap <= tol:
                break
        point = problem.assess(x)
        yield point, steps
        size *= 2
