"""Dichotomous search (Bazaraa, Sherali and Shetty, Nonlinear Programming, section 8.1)."""

import math

from ..result import Result
from .search import MAX_ITER, TOL, Function, Search

# The textbook keeps the probes a fixed δ < tol apart. Rounding then decides the comparison even
# far from the minimiser, so here δ is a share of the interval.
_OFFSET = 0.02


def dichotomy(
    f: Function,
    a: float,
    b: float,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    history: bool = False,
) -> Result[float]:
    """Find the minimiser of a unimodal f on [a, b] to within tol.

    Two probes either side of the middle tell which half to keep, so two evaluations shrink the
    interval to 0.52 of its width.
    """
    search = Search(f, a, b, tol, max_iter, history)
    search.start(0.5)
    while search.unfinished():
        width = search.b - search.a
        middle = search.a + width / 2
        delta = max(_OFFSET * width, math.ulp(middle))
        left, right = max(middle - delta, search.a), min(middle + delta, search.b)
        search.narrow((left, search.value(left)), (right, search.value(right)))
    return search.result()
