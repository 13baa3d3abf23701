"""Keeps the single steps, and mirrors one triangle."""

import numpy as np


def forward_hessian(f, x, h):
    def at(*moved):
        y = np.array(x, dtype=float)
        for k in moved:
            y[k] += h
        return f(y)

    n = len(x)
    here, ahead, H = at(), [at(i) for i in range(n)], np.zeros((n, n))
    for i in range(n):
        for j in range(i, n):
            H[i, j] = at(i, j) - ahead[i] - ahead[j] + here
            H[j, i] = H[i, j]
    return H / (h * h)
