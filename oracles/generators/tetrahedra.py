"""Pairs of tetrahedra with a common point or a separating plane planted.

Each kind is built about the origin, with P below the plane z = 0 and Q above it unless they
overlap. A whole-number affine map, which keeps every contact exact, then tilts and moves the pair.
"""

from dataclasses import dataclass

import numpy as np

from .._arrays import Array
from ._rank import independent_rows
from .draw import Draw, Seed, as_draw, pick

__all__ = ["Tetrahedra", "tetrahedra"]

_MEETING = ("overlapping", "nested", "edge_through_face")
_TOUCHING = ("touching_vertex", "touching_edge", "touching_face")
_APART = ("apart", "edges_apart", "barely_apart")
TETRAHEDRA_KINDS = (*_MEETING, *_TOUCHING, *_APART, "flat")


@dataclass(frozen=True)
class Tetrahedra:
    """Two solid, closed tetrahedra, with vertices as rows."""

    kind: str
    P: Array
    Q: Array
    point: Array | None = None
    """A common point, if there is one."""
    normal: Array | None = None
    """Otherwise normal·p < offset < normal·q for all p in P and q in Q."""
    offset: float | None = None

    @property
    def intersect(self) -> bool:
        return self.point is not None


def tetrahedra(seed: Seed, *, kind: str | None = None, gap: float | None = None) -> Tetrahedra:
    """A pair with coordinates of about ±20. Whatever is None is drawn.

    overlapping        the interiors meet, and neither contains the other
    nested             one lies in the interior of the other
    edge_through_face  the interiors meet, but no vertex lies in the other tetrahedron
    touching_vertex    a vertex rests on a vertex, an edge or a face
    touching_edge      an edge rests on an edge or a face
    touching_face      a face rests on a face
    apart              by at least a whole unit
    edges_apart        no face's normal separates them, and their bounding boxes overlap
    barely_apart       a touching pair, moved apart by about twice `gap` (2⁻⁸ to 2⁻¹⁴ if drawn;
                       a power of two above 2⁻⁴⁰ keeps the coordinates exact)
    flat               one or both have no volume; they may meet or not
    """
    draw = as_draw(seed)
    kind = pick(draw, "kind", kind, TETRAHEDRA_KINDS)
    if gap is not None and not 2.0**-40 <= gap <= 1:
        raise ValueError(f"gap must be from 2**-40 to 1, not {gap}")
    P, Q, lift = _upright(draw, kind, gap)
    common = Q.mean(axis=0) if kind == "nested" else np.zeros(3)
    Q = Q + np.array([0, 0, lift])

    tilt, shift = _tilt(draw), draw.integers(-4, 4, 3)
    P, Q = (V[draw.permutation(4)] @ tilt + shift for V in (P, Q))
    swap = draw.choice([False, True])
    if swap:
        P, Q = Q, P
    if not lift:
        return Tetrahedra(kind, P, Q, point=common @ tilt + shift)
    normal = np.cross(tilt[0], tilt[1])
    normal *= np.sign(normal @ tilt[2]) * (-1 if swap else 1)
    return Tetrahedra(kind, P, Q, None, normal, float(normal @ (shift + tilt[2] * lift / 2)))


def _upright(draw: Draw, kind: str, gap: float | None) -> tuple[Array, Array, float]:
    """P, Q, and how far Q is still to be lifted."""
    if kind in _MEETING:
        build = {"overlapping": _overlapping, "nested": _nested, "edge_through_face": _pierced}
        return *build[kind](draw), 0
    if kind in _TOUCHING:
        return *_touching(draw, _TOUCHING.index(kind) + 1), 0
    if kind == "edges_apart":
        return _wedge(draw) * [1, 1, -1], _wedge(draw)[:, [1, 0, 2]], 1
    if kind == "flat":
        return _flat(draw)
    P, Q = _touching(draw, draw.integer(1, 3))
    if kind == "apart":
        return P, Q + np.append(draw.integers(-3, 3, 2), 0), draw.integer(1, 3)
    return P, Q, gap or 2.0 ** -draw.integer(8, 14)


def _tilt(draw: Draw) -> Array:
    """2I plus a skew matrix, columns shuffled: nearly a rotation, and aligned with no axis."""
    a, b, c = 1 - 2 * draw.integers(0, 1, 3)
    return np.array([[2, a, b], [-a, 2, c], [-b, -c, 2]])[:, draw.permutation(3)]


def _around_origin(draw: Draw, rows: Array) -> Array:
    """The rows and one more, with the origin in the relative interior of their hull."""
    return np.vstack([rows, -draw.integers(1, 2, len(rows)) @ rows])


def _overlapping(draw: Draw) -> tuple[Array, Array]:
    # A vertex mirrored in the origin lies outside its own tetrahedron, so neither is nested.
    first, second = independent_rows(draw.integers(-2, 2, 3, 3)), draw.integers(-2, 2, 3, 3)
    second[0] = -first[0]
    return _around_origin(draw, first), _around_origin(draw, independent_rows(second))


def _nested(draw: Draw) -> tuple[Array, Array]:
    P = 2 * _around_origin(draw, independent_rows(draw.integers(-1, 1, 3, 3)))
    eighths = 1 + 3 * np.eye(4) + np.eye(4)[draw.integers(0, 3, 4).astype(int)]
    return P, eighths @ P / 8


def _pierced(draw: Draw) -> tuple[Array, Array]:
    """A low, wide P and a tall, thin Q with an edge through the origin."""
    P = np.array([[3, -1, 0], [-4, 2, 0], [-4, -3, 0], [3, 0, 1]], float)
    P[:, :2] += draw.integers(0, 1, 4, 2)
    P[3, 2] += draw.integer(0, 1)
    top = np.append(draw.integers(-1, 1, 2), 3)
    spread = np.array([[1, 0, draw.integer(0, 1)], [0, 1, -draw.integer(0, 1)]])
    return P, np.array([top, -top, top + spread[0], spread[1] - top])


def _resting(draw: Draw, corners: int) -> Array:
    """A tetrahedron above z = 0, with a vertex, edge or face in that plane around the origin."""
    rows = np.column_stack([draw.integers(-2, 2, 3, 2), draw.integers(1, 4, 3)])
    rows[: corners - 1, 2] = 0
    rows = independent_rows(rows)
    return np.vstack([_around_origin(draw, rows[: corners - 1]), rows[corners - 1 :]])


def _touching(draw: Draw, corners: int) -> tuple[Array, Array]:
    return _resting(draw, draw.integer(corners, 3)) * [1, 1, -1], _resting(draw, corners)


def _wedge(draw: Draw) -> Array:
    """An edge along the x axis, and across it a higher one: too steep for a face to separate."""
    left, right, front, back = draw.integers(2, 3, 4)
    x, z = draw.integers(-1, 1, 2), draw.integers(2, 4, 2)
    return np.array([[-left, 0, 0], [right, 0, 0], [x[0], -front, z[0]], [x[1], back, z[1]]])


def _flat(draw: Draw) -> tuple[Array, Array, float]:
    """Projecting along x or y keeps both the origin and the gap in z."""
    layout = draw.choice(["overlapping", "touching", "apart"])
    P, Q = _overlapping(draw) if layout == "overlapping" else _touching(draw, draw.integer(1, 3))
    P = P * draw.choice([(1, 0, 1), (0, 0, 1), (0, 0, 0)])
    Q = Q * draw.choice([(1, 1, 1), (1, 0, 1), (0, 1, 1), (0, 0, 1)])
    return P, Q, float(layout == "apart")
