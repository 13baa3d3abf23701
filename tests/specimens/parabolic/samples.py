"""Keeps all samples, fits the best and its neighbours, checks ±tol; returns a dataclass."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Result:
    x: float
    nfev: int


def parabolic(f, a, b, tol):
    seen = {t: f(t) for t in (a, (a + b) / 2, b)}
    while True:
        points = sorted(seen)
        x = min(seen, key=seen.get)
        i = points.index(x)
        left, right = points[max(i - 1, 0)], points[min(i + 1, len(points) - 1)]
        if max(x - left, right - x) <= tol:
            return Result(x, len(seen))
        h, k = left - x, right - x
        wide = h if -h > k else k
        move = 0.4 * wide
        if left < x < right and len(seen) % 4 != 2:  # every fourth probe cuts the wide side
            rises = [(seen[left] - seen[x]) / h, (seen[right] - seen[x]) / k]
            quadratic = (rises[1] - rises[0]) / (k - h)
            if quadratic > 0:
                move = (h - rises[0] / quadratic) / 2
        if abs(move) < 0.5 * tol:
            move = np.copysign(0.9 * tol, wide)
        seen[x + move] = f(x + move)
