"""Run the interior-point method on a batch of pairs until each has a certificate.

With vertices as columns, two tetrahedra meet exactly when Pλ = Qμ for some weights λ, μ ≥ 0
that each sum to 1. This is phase I of that program, which finds their distance in the 1-norm:

    min 1ᵀ(s + t)    subject to    Pλ − Qμ + s − t = 0,  1ᵀλ = 1,  1ᵀμ = 1,  λ, μ, s, t ≥ 0.

Its rows are independent even for flat tetrahedra. The first three multipliers are the normal of
a separating plane, if there is one. In every array the last axis runs over the pairs.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..lp import homogeneous
from ..lp.homogeneous import Embedding, Point, dot
from ..lp.linear_algebra.batched_qr import StackedConstraints
from ..result import Array


class Evidence(NamedTuple):
    """The best guess at both certificates, for the pairs that were still open."""

    pairs: NDArray[np.intp]
    weights: Array
    distance: Array
    """Between the two points Pλ and Qμ: an upper bound on the distance of the tetrahedra."""
    normal: Array
    offset: Array
    gap: Array
    """Between the tetrahedra along the unit normal: a lower bound on their distance."""
    meet: NDArray[np.bool_]
    apart: NDArray[np.bool_]


def evidence(V: Array, resolution: Array) -> Iterator[Evidence]:
    """Yield at the start and after each step. V has shape (8, 3, N) and entries in [−1, 1]."""
    pairs: NDArray[np.intp] = np.arange(V.shape[-1])
    A = _matrix(V)
    lp = _program(A)
    p = guess = homogeneous.start(lp)
    # Begin by trying the plane across the line between the centroids.
    guess = guess._replace(y=-lp.A.times(p.x))
    while pairs.size:
        found = _examine(pairs, V, guess, resolution[pairs])
        yield found
        finite = np.isfinite(homogeneous.complementarity(lp, p))
        keep = np.flatnonzero(~found.meet & ~found.apart & finite)
        if keep.size < pairs.size:
            V, A, *values = (array.take(keep, axis=-1) for array in (V, A, *p))
            pairs, lp, p = pairs[keep], _program(A), Point(*values)
        p, guess = homogeneous.step(lp, p)


def _matrix(V: Array) -> Array:
    A = np.zeros((5, 14, V.shape[-1]))
    A[:3, :4], A[:3, 4:8] = V[:4].swapaxes(0, 1), -V[4:].swapaxes(0, 1)
    A[:3, 8:] = np.hstack([np.eye(3), -np.eye(3)])[..., None]
    A[3, :4] = A[4, 4:8] = 1.0
    return A


def _program(A: Array) -> Embedding:
    c, b = np.zeros(A.shape[1:]), np.zeros((5, A.shape[-1]))
    c[8:] = b[3:] = 1.0
    return Embedding(c, StackedConstraints(A), b, np.ones((14, 1), dtype=bool))


def _examine(pairs: NDArray[np.intp], V: Array, guess: Point, resolution: Array) -> Evidence:
    """Measure both certificates on the vertices themselves, trusting nothing of the method."""
    weights = np.maximum(guess.x[:8], 0.0)
    weights[:4] /= weights[:4].sum(axis=0)
    weights[4:] /= weights[4:].sum(axis=0)
    between = dot(weights[:4, None], V[:4]) - dot(weights[4:, None], V[4:])
    distance = np.sqrt(dot(between, between))

    normal = guess.y[:3] / np.sqrt(dot(guess.y[:3], guess.y[:3]))
    heights = np.einsum("vik,ik->vk", V, normal)
    top, bottom = heights[:4].max(axis=0), heights[4:].min(axis=0)
    gap = bottom - top

    # At the optimum distance ≤ √3·gap, so with a factor of 2 one test or the other must pass.
    apart = gap > resolution
    meet = ~apart & (distance <= 2 * resolution)
    return Evidence(pairs, weights, distance, normal, (top + bottom) / 2, gap, meet, apart)
