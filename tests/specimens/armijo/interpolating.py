"""Goes to the vertex of a parabola, kept between a tenth and a half of the refused step."""

import numpy as np


def armijo(f, grad, x, d, c1):
    value, slope = f(x), grad(x) @ d
    t, trial = 1.0, f(x + d)
    while not np.isfinite(trial) or trial > value + c1 * t * slope:
        vertex = -slope * t**2 / (2 * (trial - value - slope * t)) if np.isfinite(trial) else 0
        t = min(max(vertex, t / 10), t / 2)
        trial = f(x + t * d)
    return t
