"""The template's forward differences, with rows of the identity as steps."""

import numpy as np


def grad_finite_diff(func, x, eps=1e-8):
    here = func(x)
    return np.array([(func(x + step) - here) / eps for step in eps * np.eye(len(x))])


def hess_finite_diff(func, x, eps=1e-5):
    steps = eps * np.eye(len(x))
    single = [func(x + step) for step in steps]
    H = np.zeros((len(x), len(x)))
    for i in range(len(x)):
        for j in range(i + 1):
            H[i, j] = (func(x + steps[i] + steps[j]) - single[i] - single[j] + func(x)) / eps**2
            H[j, i] = H[i, j]
    return H


def hess_vec_finite_diff(func, x, v, eps=1e-5):
    y = x + eps * v
    rises = [func(y + e) - func(y) - func(x + e) + func(x) for e in eps * np.eye(len(x))]
    return np.array(rises) / (eps * eps)
