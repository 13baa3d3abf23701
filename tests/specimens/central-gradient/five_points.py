"""The formula of fourth order, which is more accurate than is asked for."""

import numpy as np

WEIGHTS = {-2: 1, -1: -8, 1: 8, 2: -1}


def central_gradient(f, x, h):
    sums = [sum(w * f(x + k * h * e) for k, w in WEIGHTS.items()) for e in np.eye(len(x))]
    return np.array(sums) / (12 * h)
