"""Central differences, and second derivatives as differences of the first."""

import numpy as np


def slope(func, x, direction, eps):
    return (func(x + eps * direction) - func(x - eps * direction)) / (2 * eps)


def grad_finite_diff(func, x, eps=1e-8):
    return np.array([slope(func, x, unit, eps) for unit in np.identity(x.size)])


def hess_vec_finite_diff(func, x, v, eps=1e-5):
    length = np.linalg.norm(v)
    return length * slope(lambda y: grad_finite_diff(func, y, eps), x, v / length, eps)


def hess_finite_diff(func, x, eps=1e-5):
    return grad_finite_diff(lambda y: grad_finite_diff(func, y, eps), x, eps)
