"""Goes half of h to each side."""

import numpy as np


def central_gradient(f, x, h):
    return [(f(x + s) - f(x - s)) / h for s in h / 2 * np.eye(len(x))]
