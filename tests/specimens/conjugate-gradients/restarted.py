"""Lab 2's form: Fletcher-Reeves β, restarted every n steps; returns a namespace."""

from types import SimpleNamespace

import numpy as np


def conjugate_gradients(A, b, x0, tol, max_iter):
    n = len(b)
    x = np.array(x0, dtype=float)
    g = A @ x - b
    p = -g
    for k in range(max_iter + 1):
        if np.linalg.norm(g) <= tol:
            return SimpleNamespace(x=x, status="converged")
        if k == max_iter:
            break
        x = x - (g @ p) / (p @ A @ p) * p
        g_new = A @ x - b
        beta = 0.0 if (k + 1) % n == 0 else (g_new @ g_new) / (g @ g)
        p = -g_new + beta * p
        g = g_new
    return SimpleNamespace(x=x, status="max_iterations")
