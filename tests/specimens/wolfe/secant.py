"""Starts from a step of length 1, grows it tenfold, and seeks the slope's zero by secants."""

import numpy as np


def wolfe(f, grad, x, d, c1, c2):
    def look(t):
        slope = np.dot(grad(x + t * d), d)
        return t, slope, f(x + t * d) - f(x) <= c1 * t * start

    start = np.dot(grad(x), d)
    left, right = (0.0, start, True), None
    t = 1 / np.linalg.norm(d)
    while True:
        _, slope, falls = trial = look(t)
        if falls and abs(slope) <= c2 * abs(start):
            return t
        left, right = (trial, right) if falls and slope < 0 else (left, trial)
        if right is None:
            t *= 10
            continue
        share = left[1] / (left[1] - right[1]) if right[1] > 0 else 0.5
        t = left[0] + np.clip(share, 0.1, 0.9) * (right[0] - left[0])
