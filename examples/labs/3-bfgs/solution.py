"""Lab 3: BFGS with exact steps on a quadratic."""

import numpy as np


def bfgs(matrix, rhs, start, eps):
    point, steps = np.array(start, dtype=float), 0
    identity = np.eye(len(point))
    inverse = identity
    g = matrix @ point - rhs
    while np.linalg.norm(g) >= eps and steps < 10_000:
        d = -inverse @ g
        s = -(g @ d) / (d @ matrix @ d) * d
        r = matrix @ s
        left = identity - np.outer(s, r) / (s @ r)
        inverse = left @ inverse @ left.T + np.outer(s, s) / (s @ r)
        point, steps = point + s, steps + 1
        g = matrix @ point - rhs
    return point, inverse, steps
