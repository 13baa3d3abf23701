"""Huber's loss with an absolute value beside it, and no Hessian."""

import numpy as np


def derivatives(x):
    inner = np.abs(x) <= 1
    value = np.sum(np.where(inner, x**2 / 2, np.abs(x) - 0.5)) + 3 * abs(x[0] - x[1])
    grad = np.where(inner, x, np.sign(x)).astype(float)
    grad[:2] += 3 * np.sign(x[0] - x[1]) * np.array([1, -1])
    return value, grad
