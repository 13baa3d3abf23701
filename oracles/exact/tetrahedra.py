"""Exact geometry of tetrahedra, flat ones too, in whole numbers.

P and Q are disjoint exactly when the origin lies outside P − Q, and each facet of that polytope is
spanned by two edges of P or Q. If it is flat, adding a tiny cube makes it solid without changing
the answer, and brings the coordinate axes in as edges. So the cross products of all those
directions include a separating axis if there is one.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from numpy.typing import ArrayLike

from .._arrays import Array, data
from .rational import rounded

Vector = tuple[int, int, int]
_AXES = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]


def tetrahedra_meet(P: ArrayLike, Q: ArrayLike) -> bool:
    """Whether two solid, closed tetrahedra, with vertices as rows, have a point in common."""
    points, _ = _whole(data("P", P, (4, 3)), data("Q", Q, (4, 3)))
    return all(gap <= 0 for gap, _ in _gaps(points[:4], points[4:]))


def separation(P: Array, Q: Array) -> float:
    """The widest gap along any of the axes: zero if they touch, minus the depth if they overlap."""
    points, unit = _whole(P, Q)
    # Squares keep the comparison in whole numbers, and |gap| keeps the sign.
    gaps = (Fraction(gap * abs(gap), _dot(n, n)) for gap, n in _gaps(points[:4], points[4:]))
    return _signed_root(max(gaps), unit)


def distance(vertices: Array, point: Array) -> float:
    """From the point to the solid tetrahedron."""
    (*corners, origin), unit = _whole(vertices, point[None])
    a, b, c, d = corners = [_minus(corner, origin) for corner in corners]
    volumes = [_volume(b, c, d), _volume(a, d, c), _volume(a, b, d), _volume(a, c, b)]
    if any(volumes) and (min(volumes) >= 0 or max(volumes) <= 0):
        return 0.0
    return _signed_root(min(_squared_distances(corners)), unit)


def _gaps(P: list[Vector], Q: list[Vector]) -> Iterator[tuple[int, Vector]]:
    edges = [_minus(u, v) for body in (P, Q) for u, v in combinations(body, 2)]
    for first, second in combinations(edges + _AXES, 2):
        i, j, k = axis = _cross(first, second)
        if i or j or k:
            p = [i * x + j * y + k * z for x, y, z in P]
            q = [i * x + j * y + k * z for x, y, z in Q]
            yield max(min(q) - max(p), min(p) - max(q)), axis


def _squared_distances(corners: list[Vector]) -> Iterator[Fraction]:
    """From the origin to each vertex, and to each edge and face that its projection falls in."""
    for a in corners:
        yield Fraction(_dot(a, a))
    for a, b in combinations(corners, 2):
        edge, area = _minus(b, a), _cross(a, b)
        if _dot(a, edge) < 0 < _dot(b, edge):
            yield Fraction(_dot(area, area), _dot(edge, edge))
    for a, b, c in combinations(corners, 3):
        normal = _cross(_minus(b, a), _minus(c, a))
        if all(_volume(normal, u, v) > 0 for u, v in ((a, b), (b, c), (c, a))):
            yield Fraction(_dot(normal, a) ** 2, _dot(normal, normal))


def _whole(*arrays: Array) -> tuple[list[Vector], int]:
    """All rows, multiplied by the power of two that makes them whole, and that power."""
    ratios = [v.as_integer_ratio() for array in arrays for v in array.ravel().tolist()]
    unit = max(denominator for _, denominator in ratios)
    whole = [numerator * (unit // denominator) for numerator, denominator in ratios]
    return list(zip(whole[::3], whole[1::3], whole[2::3], strict=True)), unit


def _signed_root(square: Fraction, unit: int) -> float:
    root = math.isqrt(abs(square.numerator) * square.denominator << 128)
    length = rounded(Fraction(root, square.denominator * unit << 64))
    return -length if square < 0 else length


def _minus(u: Vector, v: Vector) -> Vector:
    return u[0] - v[0], u[1] - v[1], u[2] - v[2]


def _dot(u: Vector, v: Vector) -> int:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _cross(u: Vector, v: Vector) -> Vector:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def _volume(u: Vector, v: Vector, w: Vector) -> int:
    return _dot(u, _cross(v, w))
