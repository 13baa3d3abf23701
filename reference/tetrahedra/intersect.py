"""A common point of two tetrahedra, or a plane between them."""

from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from ..result import Array, Iterate, Result, Status
from .decide import evidence

# Pairs solved at once: enough to hide Python's overhead, few enough to stay in the cache.
_CHUNK = 2048
# Moving or rescaling a touching pair opens a gap of up to 4 eps times its largest coordinate,
# and a plane written in those coordinates is as uncertain on either side.
_ROUNDING = 8 * np.finfo(float).eps


@dataclass(frozen=True, kw_only=True, eq=False)
class TetrahedraResult(Result[Array]):
    """Whether tetrahedra meet, with the proof. For a batch, each array has a row for each pair.

    What does not apply is None for one pair, and NaN in a batch. `status` is `converged` when
    every pair has its point or its plane. `x` holds the point's four weights in P and four in Q,
    `fun` is the largest distance between the two points they give, and `nit` is the most steps
    that a pair took.
    """

    intersect: Any
    """A bool, or an array of them. False also for a pair that was left undecided."""
    point: Array | None
    normal: Array | None
    offset: Any
    """normal·v < offset for each vertex v of P, and > offset for each of Q. ‖normal‖ = 1."""

    def __bool__(self) -> bool:
        """`if intersect_tetrahedra(P, Q)` reads as "if they meet", so that is what it says."""
        if np.ndim(self.intersect):
            raise ValueError("a batch has no one truth; use .intersect or .converged")
        return bool(self.intersect)


def intersect_tetrahedra(
    P: ArrayLike, Q: ArrayLike, *, tol: float = 1e-12, max_iter: int = 100, history: bool = False
) -> TetrahedraResult:
    """Decide whether solid, closed tetrahedra meet. They may be flat, or collapsed to a point.

    Rows are vertices: the shape is (4, 3), or (N, 4, 3) for a batch, which may face one (4, 3).
    The resolution is r = tol·size + 8·eps·(largest coordinate), where size is the longest side
    of the box around the pair. A pair closer than r meets, one farther than 2r is apart, and the
    point lies in the smaller tetrahedron and within 2r of the other.
    """
    V = _checked_vertices(P, Q)
    tol, max_iter = _inputs.limits(tol, max_iter)
    single, V = V.ndim == 2, V.reshape(-1, 8, 3)
    if history and not single:
        raise ValueError("history is kept for one pair only, not for a batch")

    # Each row is filled in when its pair is decided.
    weights, point, plane = (np.full((len(V), size), np.nan) for size in (8, 3, 4))
    nit, fun, entries = 0, 0.0, []
    with np.errstate(all="ignore"):
        for first in range(0, len(V), _CHUNK):
            rows = slice(first, first + _CHUNK)
            frame = _Frame(V[rows])
            steps = evidence(frame.vertices, 2 * tol + frame.rounding)
            for k, found in enumerate(islice(steps, max_iter + 1)):
                nit, unit = max(nit, k), frame.unit[found.pairs]
                weights[rows][found.pairs[found.meet]] = found.weights.T[found.meet]
                planes = np.vstack([found.normal, found.offset]).T
                plane[rows][found.pairs[found.apart]] = planes[found.apart]
                fun = (unit * found.distance).max(where=found.meet, initial=fun)
                if history:
                    upper, lower = unit[0] * found.distance[0], unit[0] * np.fmax(found.gap[0], 0)
                    entries.append(Iterate(x=found.weights[:, 0], fun=upper, error=upper - lower))
            point[rows] = frame.point(weights[rows])
            plane[rows, 3] = frame.offset(plane[rows, :3], plane[rows, 3])

    meet, apart = ~np.isnan(weights[:, 0]), ~np.isnan(plane[:, 0])
    unfinished = Status.MAX_ITERATIONS if nit == max_iter else Status.STALLED
    return TetrahedraResult(
        x=weights[0] if single else weights,
        fun=float(fun),
        status=Status.CONVERGED if (meet | apart).all() else unfinished,
        nit=nit,
        history=tuple(entries),
        intersect=bool(meet[0]) if single else meet,
        point=_only(point) if single else point,
        normal=_only(plane[:, :3]) if single else plane[:, :3],
        offset=_only(plane[:, 3]) if single else plane[:, 3],
    )


class _Frame:
    """Each pair's own origin and unit, in which its box is centred and has longest side 2."""

    def __init__(self, V: Array) -> None:
        V = np.ascontiguousarray(V.transpose(1, 2, 0))
        low, high = V.min(axis=0) / 2, V.max(axis=0) / 2
        radius = (high - low).max(axis=0)
        self.origin, self.unit = low + high, np.where(radius > 0, radius, 1.0)
        self.vertices = (V - self.origin) / self.unit
        self.rounding = _ROUNDING * (abs(V).max(axis=(0, 1)) / self.unit)
        self._given = V

    def point(self, weights: Array) -> Array:
        """Taken from the smaller tetrahedron, beside which an error of r could be large."""
        P, Q = self._given[:4] / 2, self._given[4:] / 2
        in_P = np.ptp(P, axis=0).max(axis=0) <= np.ptp(Q, axis=0).max(axis=0)
        half, w = np.where(in_P, P, Q), np.where(in_P, weights.T[:4], weights.T[4:])
        return 2 * (half[0] + np.einsum("vk,vik->ik", w, half - half[0])).T

    def offset(self, normal: Array, offset: Array) -> Array:
        return np.einsum("ki,ik->k", normal, self.origin) + self.unit * offset


def _checked_vertices(P: ArrayLike, Q: ArrayLike) -> Array:
    """The eight vertices of each pair, those of P first."""
    P, Q = _inputs.real_array("P", P), _inputs.real_array("Q", Q)
    for name, T in (("P", P), ("Q", Q)):
        if T.shape[-2:] != (4, 3) or T.ndim > 3:
            raise ValueError(
                f"{name} must have a row for each vertex, shape (4, 3) or (N, 4, 3), not {T.shape}"
            )
    if P.ndim == Q.ndim == 3 and len(P) != len(Q):
        raise ValueError(f"P holds {len(P)} tetrahedra, but Q holds {len(Q)}")
    return np.concatenate(np.broadcast_arrays(P, Q), axis=-2)


def _only(rows: Array) -> Any:
    return None if np.isnan(rows[0]).any() else rows[0]
