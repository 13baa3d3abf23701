"""Armijo backtracking by halves from 1 at every step, with c = 1e-4; returns a dict."""

import numpy as np


def gradient_descent(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    g = grad(x)
    for _ in range(max_iter):
        if np.linalg.norm(g) <= tol:
            break
        fx = f(x)
        t = 1.0
        while not f(x - t * g) <= fx - 1e-4 * t * (g @ g):
            t /= 2
            if t < 1e-20:
                return {"x": x, "status": "stalled"}
        x = x - t * g
        g = grad(x)
    status = "converged" if np.linalg.norm(g) <= tol else "max_iterations"
    return {"x": x, "status": status}
