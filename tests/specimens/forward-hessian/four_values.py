"""The textbook's formula, for every entry."""

import numpy as np


def forward_hessian(f, x, h):
    n = len(x)
    E, H = h * np.eye(n), np.zeros((n, n))
    for i in range(n):
        for j in range(n):
            H[i, j] = (f(x + E[i] + E[j]) - f(x + E[i]) - f(x + E[j]) + f(x)) / h**2
    return H
