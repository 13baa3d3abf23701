"""Tries the Barzilai-Borwein step and backtracks so that f falls; returns a namespace."""

from types import SimpleNamespace

import numpy as np


def gradient_descent(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    fx, g = f(x), grad(x)
    t, nit = 0.01, 0
    while np.linalg.norm(g) > tol and nit < max_iter:
        for _ in range(60):
            x_new = x - t * g
            f_new = f(x_new)
            if f_new <= fx - 0.01 * t * (g @ g):
                break
            t *= 0.3
        else:
            return SimpleNamespace(x=x, status="stalled", nit=nit)
        g_new = grad(x_new)
        s, y = x_new - x, g_new - g
        t = (s @ s) / (s @ y) if s @ y > 0 else 1.0
        x, fx, g, nit = x_new, f_new, g_new, nit + 1
    status = "converged" if np.linalg.norm(g) <= tol else "max_iterations"
    return SimpleNamespace(x=x, status=status, nit=nit)
