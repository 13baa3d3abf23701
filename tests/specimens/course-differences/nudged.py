"""One working copy of x, whose entries are moved by a step relative to their size and put back."""

import numpy as np


def grad_finite_diff(func, x, eps=1e-8):
    y, result = x.astype(float), np.empty(x.shape)
    for i, entry in enumerate(x):
        step = eps * max(1, abs(entry))
        y[i] = entry + step
        result[i] = (func(y) - func(x)) / step
        y[i] = entry
    return result


def hess_finite_diff(func, x, eps=1e-5):
    y, result = x.astype(float), np.empty((x.size, x.size))
    for i, j in np.ndindex(result.shape):
        total = func(y)
        for index, move, sign in ((i, eps, -1), (j, eps, 1), (i, -eps, -1)):
            y[index] += move
            total += sign * func(y)
        y[:] = x
        result[i, j] = total / eps / eps
    return result


def hess_vec_finite_diff(func, x, v, eps=1e-5):
    return hess_finite_diff(func, x, eps) @ v
