"""Counts the rounds in advance and tracks four points, the ends evaluated too; returns a bare x."""

import numpy as np


def golden_section(f, a, b, tol):
    q = (np.sqrt(5) - 1) / 2
    t = [a, b - q * (b - a), a + q * (b - a), b]
    y = [f(point) for point in t]
    for _ in range(int(np.ceil(np.log(tol / (b - a)) / np.log(q)))):
        if y[1] <= y[2]:
            new = t[2] - q * (t[2] - t[0])
            t, y = [t[0], new, t[1], t[2]], [y[0], f(new), y[1], y[2]]
        else:
            new = t[1] + q * (t[3] - t[1])
            t, y = [t[1], t[2], new, t[3]], [y[1], y[2], f(new), y[3]]
    return t[np.argmin(y)]
