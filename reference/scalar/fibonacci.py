"""Fibonacci search (Kiefer, "Sequential minimax search for a maximum", 1953)."""

import sys

from ..result import Result
from .search import MAX_ITER, TOL, Function, Search


def fibonacci(
    f: Function,
    a: float,
    b: float,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    history: bool = False,
) -> Result[float]:
    """Find the minimiser of a unimodal f on [a, b] to within tol.

    The interval is cut into Fₖ cells no wider than tol, with probes after Fₖ₋₂ and Fₖ₋₁ of them.
    Each evaluation leaves Fₖ₋₁ cells, until x has one on either side. No method can promise that
    accuracy in fewer evaluations.
    """
    search = Search(f, a, b, tol, max_iter, history)
    cells = (search.b - search.a) / max(search.tol, sys.float_info.min)
    F = [1, 1, 2]
    while F[-1] < min(cells, sys.float_info.max):
        F.append(F[-1] + F[-2])

    k = len(F) - 1
    search.start(F[k - 2] / F[k])
    while search.unfinished():
        search.probe(
            search.x + F[k - 3] / F[k - 1] * search.far_side if k > 2 else _halfway(search)
        )
        k -= 1
    return search.result()


def _halfway(search: Search) -> float:
    """A probe beyond the plan, for when rounding has left a cell just wider than tol."""
    return search.x + search.far_side / 2
