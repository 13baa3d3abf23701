"""Rosenbrock's function in two variables, entry by entry, returned as a tuple."""

import numpy as np


def derivatives(x):
    a, b = x
    value = 100 * (b - a**2) ** 2 + (1 - a) ** 2
    grad = np.array([-400 * a * (b - a**2) - 2 * (1 - a), 200 * (b - a**2)])
    hess = np.array([[1200 * a**2 - 400 * b + 2, -400 * a], [-400 * a, 200]])
    return value, grad, hess
