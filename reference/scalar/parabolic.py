"""Parabolas through a three-point pattern (Luenberger and Ye, Linear and Nonlinear Programming)."""

import math

from ..result import Result
from .search import GOLDEN, MAX_ITER, TOL, Function, Search


def parabolic(
    f: Function,
    a: float,
    b: float,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    history: bool = False,
) -> Result[float]:
    """Find the minimiser of a unimodal f on [a, b] to within tol.

    Each probe is the vertex of the parabola through the interval's ends and the best point.
    Left alone, that can creep while one end stays put. So a golden-section probe stands in when
    two rounds have not halved the interval, or there is no parabola.
    """
    search = Search(f, a, b, tol, max_iter, history)
    search.start(0.5)
    widths = [math.inf, math.inf]
    while search.unfinished():
        widths.append(search.b - search.a)
        move = to_vertex((search.x, search.fx), (search.a, search.fa), (search.b, search.fb))
        if abs(move) < search.least_move:
            move = math.copysign(search.least_move, search.far_side)
        if not search.a < search.x + move < search.b or widths[-1] > widths[-3] / 2:
            move = GOLDEN * search.far_side
        search.probe(search.x + move)
    return search.result()


def to_vertex(
    best: tuple[float, float], second: tuple[float, float], third: tuple[float, float]
) -> float:
    """The move from `best` to the vertex of the parabola through three points, or NaN if none."""
    (x, fx), (w, fw), (v, fv) = best, second, third
    r, q = (x - w) * (fx - fv), (x - v) * (fx - fw)
    return ((x - w) * r - (x - v) * q) / (2 * (q - r)) if q != r else math.nan
