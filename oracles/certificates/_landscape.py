"""How far a point is from a minimum, in a way that the units of f cannot change.

The gradient's norm cannot tell: it is small all along a shallow valley. But the Hessian's
eigenvectors are conjugate, so the distances to the lowest point along each of them are the
coordinates of the minimiser. Here lengths are shares of each variable's scale.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._arrays import EPS, Array, norm
from .._probing import Function, sample
from ..verdict import Measure
from ._blocks import Indices, Mask, blocks, entries_of
from ._measures import undecided, worst, worst_of
from ._scales import Scales

# Seven digits of f: their square root where f is like t², and their fourth root where like t⁴.
NEAR, NEAR_IF_FLAT = 3e-4, 2e-2
# In more dimensions than this, a Krylov space of the gradient stands in for the whole.
_MOST_AXES = 200
_BOX, _DIRECTIONS, _SEARCH = 0.15, 64, {"maxiter": 40, "ftol": 1e-6, "gtol": 1e-9}
_DISTANCE, _FALL = "distance to the minimiser", "fall of f nearby"

Field = Callable[[Array], Array]


@dataclass(frozen=True)
class _Block:
    """Variables that the Hessian couples to each other and to no others, around x."""

    f: Function
    grad: Function
    x: Array
    scale: Array
    members: Indices

    def moved(self, u: Array) -> Array:
        point = self.x.copy()
        point[self.members] += self.scale[self.members] * u
        return point

    def height(self, u: Array) -> Array:
        return sample("f", self.f, self.moved(u), ())

    def gradient(self, u: Array) -> Array:
        return (self.scale * sample("grad", self.grad, self.moved(u), self.x.shape))[self.members]

    def fall(self, u: Array, fall: float, limit: float) -> Measure:
        if fall <= limit:
            return Measure(_FALL, fall, limit)
        j = self.members[np.abs(u).argmax()]
        top, others = (
            float(self.height(0 * u)),
            " and others move too" * int(np.count_nonzero(u) > 1),
        )
        where = f"f falls from {top:.10g} to {top - fall:.10g} if x[{j}] goes from {self.x[j]:.10g}"
        return Measure(_FALL, fall, limit, where=f"{where} to {self.moved(u)[j]:.10g}{others}")


def survey(f: Function, grad: Function, x: Array, scales: Scales) -> list[Measure]:
    """Each block is surveyed by itself, so that a steep one cannot drown a shallow one."""
    labels = np.zeros(len(x), np.intp)
    if scales.hessian is not None:
        labels = blocks(entries_of(np.zeros((0, len(x)))), entries_of(scales.hessian))[2]
    distances, falls, flat = [], [], np.full(len(x), False)
    for label in np.unique(labels):
        block = _Block(f, grad, x, scales.lengths, np.flatnonzero(labels == label))
        distance, fall, is_flat = _surveyed(block)
        distances.append(distance)
        falls.append(fall)
        flat[block.members] = is_flat
    if flat.any() and len(x) > 1 and all(falls):
        # Terms of higher order couple what the Hessian does not, so every variable may move.
        everything = _Block(f, grad, x, scales.lengths, np.arange(len(x)))
        falls.append(_flat_fall(everything, flat, sum(fall.limit for fall in falls)))
    return [worst_of(distances), worst_of(falls)]


def _surveyed(block: _Block) -> tuple[Measure, Measure, bool]:
    """The distance, the fall, and whether the curvature leaves some direction undecided."""
    here = np.zeros(len(block.members))
    g, reach = block.gradient(here), max(norm((block.x / block.scale)[block.members]), 1.0)
    curvatures, axes = _principal_axes(block.gradient, g)
    if not np.isfinite(curvatures).all():
        return undecided(_DISTANCE), Measure(_FALL, 0.0, 0.0), False
    stiffest, slopes = float(np.abs(curvatures).max()), axes @ g

    # Along a valley of minimisers, slope and curvature are both mere errors of the axis.
    slope_noise = 8 * EPS * stiffest * reach + 1e-7 * norm(g)
    level = (curvatures <= 1e-8 * stiffest) & (np.abs(slopes) <= slope_noise) | (slopes == 0)
    distances, limits = np.zeros(len(axes)), np.full(len(axes), NEAR)
    downhill = -np.sign(slopes)[:, None] * axes
    for k in np.flatnonzero(~level):
        distances[k], limits[k] = _walk(block.gradient, downhill[k], -abs(slopes[k]), curvatures[k])

    def where(k: int) -> str:
        step = np.nan_to_num(distances, posinf=1.0) @ downhill
        j = block.members[np.abs(step).argmax()]
        goal = "f falls at least as far as" if distances[k] >= 1 else "the minimiser has about"
        return (
            f"x[{j}] is {block.x[j]:.10g}, but {goal} {block.moved(step)[j]:.7g} "
            f"(distances are shares of its scale, {block.scale[j]:.2g})"
        )

    distance = worst(_DISTANCE, distances, limits, np.full(len(axes), EPS * reach), where)

    # The values of f expose what a zero gradient hides: a saddle, or a gradient that is wrong.
    top = float(block.height(here))
    falls = (_fall(block.height, side * axis, top) for axis in axes for side in (1, -1))
    fall, u = max(falls, key=lambda pair: pair[0])
    explained = 4 * float(np.abs(slopes) @ distances)
    rounding = 16 * EPS * (abs(top) + stiffest * reach * reach)
    softest = 0.1 * axes[0]
    secant = float((block.gradient(softest) - block.gradient(-softest)) @ softest) / 0.02
    flat = curvatures[0] <= max(1e-8 * stiffest, 0.03 * abs(secant))
    return distance, block.fall(u, fall, explained + rounding), bool(flat)


def _flat_fall(block: _Block, flat: Mask, limit: float) -> Measure:
    """Where curvature decides nothing, f may fall between the axes, or only along a curve.

    So f is minimised in a small box, from the lowest of many directions. To count, the fall must
    show in a smaller box too, and not be a second valley nearby.
    """
    from scipy.optimize import minimize

    n, top = len(flat), float(block.height(np.zeros(len(flat))))
    directions = np.random.default_rng(0).uniform(-1, 1, (_DIRECTIONS, n)) * flat
    directions = np.vstack([flat, np.sign(directions[::2]), directions])

    def lowest(start: Array, box: Array, held: Mask | bool = False) -> tuple[float, Array]:
        unit = abs(float(block.height(start)) - top) or limit or 1.0

        def scaled(v: Array) -> tuple[float, Array]:
            value = (float(block.height(box * v)) - top) / unit
            slope = block.gradient(box * v) * box / unit
            return (value, slope) if np.isfinite([value, *slope]).all() else (1e10, 0 * v)

        bounds = np.where(held, start / box, [[-1], [1]]).T
        found = minimize(scaled, start / box, jac=True, bounds=bounds, options=_SEARCH)
        return max(0.0, top - float(block.height(box * found.x))), box * found.x

    def floor(u: Array, box: Array) -> Array:
        """Of the valley at u. The wall of a curved one would pass for a rise of f."""
        return u if flat.all() or block.height(u) <= top else lowest(u, box, flat)[1]

    def descent(start: Array, box: Array) -> tuple[float, Array]:
        return lowest(floor(start, box), box)

    for radius in (_BOX, *_first_seen(block, directions[:8], top, 1e6 * limit)):
        box = np.where(flat, radius, min(radius, _BOX))
        heights = [float(block.height(box * direction)) for direction in directions]
        starts = box * directions[np.argsort(heights)[:3]]
        fall, u = max((descent(start, box) for start in starts), key=lambda pair: pair[0])
        if fall > limit and 0 < descent(u / 4, box / 4)[0] < fall:
            way = (block.height(floor(u / 2**k, box)) for k in range(40))
            if not (radius > _BOX and any(height > top + limit for height in way)):
                return block.fall(u, fall, limit)
    return Measure(_FALL, 0.0, limit)


def _first_seen(block: _Block, directions: Array, top: float, change: float) -> list[float]:
    """The distance at which f has changed this much, where nothing else shows the units."""

    def seen(power: int) -> bool:
        return not all(abs(block.height(2.0**power * d) - top) <= change for d in directions)

    powers = range(-60, 60)
    k = bisect_left(powers, True, key=seen)
    return [2.0 ** powers[k]] if 0 < k < len(powers) else []


def _principal_axes(gradient: Field, g: Array) -> tuple[Array, Array]:
    """The eigenvalues of a differenced Hessian, and its eigenvectors as rows."""
    if len(g) <= _MOST_AXES:
        basis = np.eye(len(g))
        products = [_hessian_times(gradient, v) for v in basis]
    else:
        basis, products = np.zeros((0, len(g))), []
        v = g if g.any() else np.random.default_rng(0).standard_normal(len(g))
        while len(basis) < _MOST_AXES and norm(v) > 0:
            basis = np.vstack([basis, v / norm(v)])
            products.append(v := _hessian_times(gradient, basis[-1]))
            for _ in range(2):  # the second pass removes the rounding of the first
                v = v - basis @ v @ basis
            v = v * (norm(v) > 1e-12 * norm(products[-1]))
    H = basis @ np.transpose(products)
    if not np.isfinite(H).all():
        return np.full(len(basis), np.nan), basis
    curvatures, vectors = np.linalg.eigh(H / 2 + H.T / 2)
    return curvatures, vectors.T @ basis


def _hessian_times(gradient: Field, v: Array) -> Array:
    for h in (1e-4, 1e-7, 1e-10):  # shorter only where the domain ends
        product = (gradient(h * v) - gradient(-h * v)) / (2 * h)
        if np.isfinite(product).all():
            break
    return product


def _walk(gradient: Field, direction: Array, slope: float, curvature: float) -> tuple[float, float]:
    """How far it is until the slope stops being negative, and how far it may be."""
    newton = -slope / curvature if curvature > 0 else 0.0
    behind, t = 0.0, min(max(1.01 * newton, NEAR / 100), 0.1)
    while t < 1:
        ahead = float(gradient(t * direction) @ direction)
        if not math.isfinite(ahead):  # f still falls where its domain ends
            return math.inf, NEAR
        if ahead >= 0:
            bend = (ahead - slope) / (t - behind)
            return behind - slope / bend, NEAR_IF_FLAT if bend < 0.03 * curvature else NEAR
        behind, slope, t = t, ahead, 1.25 * t
    return max(newton, 1.0), NEAR


def _fall(height: Field, direction: Array, top: float) -> tuple[float, Array]:
    """How far f falls before it first rises. One lower value may be rounding; two in turn count."""
    last, fall, reached = top, 0.0, 0.0
    for t in NEAR * 2.0 ** np.arange(10):
        value = float(height(t * direction))
        if not value <= last:
            break
        if value < last < top:
            fall, reached = top - value, t
        last = value
    return fall, reached * direction
