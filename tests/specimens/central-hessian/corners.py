"""Three values for the diagonal, and the four corners for the rest."""

import numpy as np


def central_hessian(f, x, h):
    n = len(x)
    E, H = h * np.eye(n), np.zeros((n, n))
    for i in range(n):
        s = E[i]
        H[i, i] = (f(x + s) - 2 * f(x) + f(x - s)) / h**2
        for j in range(i):
            t = E[j]
            H[i, j] = (f(x + s + t) - f(x + s - t) - f(x - s + t) + f(x - s - t)) / (4 * h**2)
            H[j, i] = H[i, j]
    return H
