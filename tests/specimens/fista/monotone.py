"""The monotone variant, which keeps the better of two points, with backtracking on L."""

import numpy as np


def fista(A, b, lam, tol, max_iter):
    def f(x):
        return np.sum((A @ x - b) ** 2) / 2

    def objective(x):
        return f(x) + lam * np.sum(np.abs(x))

    x = y = np.zeros(A.shape[1])
    L, s, k = 1.0, 1.0, 0
    while True:
        r = A @ x - b
        mu = r / max(1.0, np.max(np.abs(A.T @ r)) / lam)
        if objective(x) + mu @ (mu / 2 + b) <= tol:
            return x, "converged"
        if k == max_iter:
            return x, "max_iterations"
        g = A.T @ (A @ y - b)
        while True:
            z = y - g / L
            z = z - np.clip(z, -lam / L, lam / L)
            if f(z) <= f(y) + g @ (z - y) + L / 2 * np.sum((z - y) ** 2):
                break
            L *= 2
        old, x = x, min(z, x, key=objective)
        s_new = 0.5 + np.sqrt(0.25 + s * s)
        y = x + s / s_new * (z - x) + (s - 1) / s_new * (x - old)
        s, k = s_new, k + 1
