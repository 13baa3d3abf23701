"""Clips each solid's edges by the other's four faces and returns the middle of a surviving part."""

from itertools import combinations

import numpy as np

SLACK = 1e-10  # on barycentric coordinates, so that touching survives rounding


def barycentric(T, points):
    weights = np.linalg.solve((T[1:] - T[0]).T, (points - T[0]).T).T
    return np.column_stack([1 - weights.sum(axis=1), weights])


def clip(start, end):
    low, high = 0.0, 1.0
    for u, v in zip(start + SLACK, end + SLACK, strict=True):
        if u < 0 and v < 0:
            return None
        if u < 0:
            low = max(low, u / (u - v))
        elif v < 0:
            high = min(high, u / (u - v))
    return (low + high) / 2 if low <= high else None


def intersect_tetrahedra(P, Q):
    P, Q = np.array(P, dtype=float), np.array(Q, dtype=float)
    for solid, other in ((P, Q), (Q, P)):
        weights = barycentric(solid, other)
        for i, j in combinations(range(4), 2):
            t = clip(weights[i], weights[j])
            if t is not None:
                return other[i] + t * (other[j] - other[i])
    return None
