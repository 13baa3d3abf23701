"""Unit-length direction, Armijo with c = 0.3 from twice the last step; returns a namedtuple."""

from collections import namedtuple

import numpy as np

Answer = namedtuple("Answer", "x status")


def backtrack(f, x, direction, slope, length):
    start = f(x)
    for _ in range(200):
        if f(x + length * direction) <= start + 0.3 * length * slope:
            return length
        length *= 0.8
    return None


def gradient_descent(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    length = 0.5
    for k in range(max_iter + 1):
        g = grad(x)
        size = np.sqrt(np.sum(g**2))
        if size <= tol:
            return Answer(x, "converged")
        if k < max_iter:
            direction = -g / size
            length = backtrack(f, x, direction, -size, 2 * length)
            if length is None:
                return Answer(x, "stalled")
            x += length * direction
    return Answer(x, "max_iterations")
