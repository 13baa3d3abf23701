"""Any number of variables, by a loop. It raises an error unless all of them are positive."""

import math

import numpy as np


def derivatives(x):
    n = len(x)
    value, grad, hess = 0.0, np.zeros(n), np.zeros((n, n))
    for i in range(n):
        value += x[i] * math.log(x[i])
        grad[i] += math.log(x[i]) + 1
        hess[i, i] += 1 / x[i]
    for i in range(n - 1):
        value += x[i] * x[i + 1]
        grad[i] += x[i + 1]
        grad[i + 1] += x[i]
        hess[i, i + 1] = hess[i + 1, i] = 1
    return value, grad, hess
