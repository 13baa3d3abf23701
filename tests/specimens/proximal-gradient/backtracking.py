"""Doubles an estimate of L until the model lies above f, and halves it after each step."""

import numpy as np


def proximal_gradient(A, b, lam, tol, max_iter):
    def f(x):
        return np.sum((A @ x - b) ** 2) / 2

    x, L, k = np.zeros(A.shape[1]), 1.0, 0
    while True:
        r = A @ x - b
        g = A.T @ r
        mu = r / max(1.0, np.max(np.abs(g)) / lam)
        if f(x) + lam * np.sum(np.abs(x)) + mu @ (mu / 2 + b) <= tol:
            return x, "converged"
        if k == max_iter:
            return x, "max_iterations"
        while True:
            z = x - g / L
            new = z - np.clip(z, -lam / L, lam / L)
            d = new - x
            if f(new) <= f(x) + g @ d + L / 2 * (d @ d):
                break
            L *= 2
        x, L, k = new, L / 2, k + 1
