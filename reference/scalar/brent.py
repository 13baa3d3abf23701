"""Brent's method (Brent, Algorithms for Minimization without Derivatives, 1973, chapter 5)."""

import math

from ..result import Result
from .parabolic import to_vertex
from .search import GOLDEN, MAX_ITER, TOL, Function, Search


def brent(
    f: Function,
    a: float,
    b: float,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    history: bool = False,
) -> Result[float]:
    """Find the minimiser of a unimodal f on [a, b] to within tol.

    Each probe is the vertex of the parabola through the three best points x, w and v, provided
    that it lies inside the interval and the move is under half the move before last. Otherwise it
    is a golden-section probe.
    """
    search = Search(f, a, b, tol, max_iter, history)
    search.start(GOLDEN)
    w = v = (search.x, search.fx)
    move = earlier = 0.0
    while search.unfinished():
        x, fx, least = search.x, search.fx, search.least_move
        vertex = to_vertex((x, fx), w, v)
        if (
            abs(earlier) > least
            and abs(vertex) < abs(earlier) / 2
            and search.a < x + vertex < search.b
        ):
            earlier, move = move, vertex
            if min(x + move - search.a, search.b - x - move) < 2 * least:
                move = math.copysign(least, search.far_side)
        else:
            earlier, move = search.far_side, GOLDEN * search.far_side

        u = x + math.copysign(max(abs(move), least), move)
        fu = search.probe(u)
        if search.x == u:
            w, v = (x, fx), w
        elif fu <= w[1] or w[0] == x:
            w, v = (u, fu), w
        elif fu <= v[1] or v[0] in (x, w[0]):
            v = (u, fu)
    return search.result()
