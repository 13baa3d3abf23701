"""A central difference of central gradients, made symmetric."""

import numpy as np


def slopes(g, x, h):
    return np.array([g(x + s) - g(x - s) for s in h * np.eye(len(x))]) / (2 * h)


def central_hessian(f, x, h):
    H = slopes(lambda y: slopes(f, y, h), x, h)
    return (H + H.T) / 2
