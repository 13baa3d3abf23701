"""Moves one entry of a copy, and puts it back."""

import numpy as np


def forward_gradient(f, x, h):
    y = np.array(x, dtype=float)
    here, grad = f(y), np.zeros(len(y))
    for i in range(len(y)):
        y[i] += h
        grad[i] = (f(y) - here) / h
        y[i] -= h
    return grad
