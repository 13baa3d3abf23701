"""How far a point is from a minimum, in a way that the units of f cannot change.

The gradient's norm cannot tell: it is small all along a shallow valley. But the Hessian's
eigenvectors are conjugate, so the distances to the lowest point along each of them are the
coordinates of the minimiser. Here lengths are shares of the problem's scale.
"""

import math
from collections.abc import Callable

import numpy as np

from .._arrays import EPS, Array, norm
from .._probing import Function, sample
from ..verdict import Measure
from ._measures import undecided, worst

# Seven digits of f: their square root where f is like t², and their fourth root where like t⁴.
NEAR, NEAR_IF_FLAT = 3e-4, 2e-2
# In more dimensions than this, a Krylov space of the gradient stands in for the whole.
_MOST_AXES = 200

Field = Callable[[Array], Array]


def survey(f: Function, grad: Function, x: Array, scale: Array) -> list[Measure]:
    def height(u: Array) -> Array:
        return sample("f", f, x + scale * u, ())

    def gradient(u: Array) -> Array:
        return scale * sample("grad", grad, x + scale * u, x.shape)

    g, reach = gradient(0 * x), max(norm(x / scale), 1.0)
    curvatures, axes = _principal_axes(gradient, g)
    if not np.isfinite(curvatures).all():
        return [undecided("distance to the minimiser")]
    stiffest, slopes = float(np.abs(curvatures).max()), axes @ g

    # Along a valley of minimisers, slope and curvature are both mere errors of the axis.
    slope_noise = 8 * EPS * stiffest * reach + 1e-7 * norm(g)
    level = (curvatures <= 1e-8 * stiffest) & (np.abs(slopes) <= slope_noise) | (slopes == 0)
    distances, limits = np.zeros(len(axes)), np.full(len(axes), NEAR)
    for k in np.flatnonzero(~level):
        downhill = -np.sign(slopes[k]) * axes[k]
        distances[k], limits[k] = _walk(gradient, downhill, -abs(slopes[k]), curvatures[k])
    grain = np.full(len(axes), EPS * reach)
    distance = worst("distance to the minimiser", distances, limits, grain)

    # The values of f expose what a zero gradient hides: a saddle, or a gradient that is wrong.
    top = float(height(0 * x))
    fall = max(_fall(height, side * axis, top) for axis in axes for side in (1, -1))
    explained = 4 * float(np.abs(slopes) @ distances)
    rounding = 16 * EPS * (abs(top) + stiffest * reach * reach)
    return [distance, Measure("fall of f nearby", fall, explained + rounding)]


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


def _fall(height: Field, direction: Array, top: float) -> float:
    """How far f falls before it first rises. One lower value may be rounding; two in turn count."""
    last, fall = top, 0.0
    for t in NEAR * 2.0 ** np.arange(10):
        value = float(height(t * direction))
        if not value <= last:
            break
        if value < last < top:
            fall = top - value
        last = value
    return fall
