"""Solves for the direction and halves from the full step, with c = 1e-4; returns a dict."""

import numpy as np


def newton(f, grad, hess, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    g = grad(x)
    for _ in range(max_iter):
        if np.linalg.norm(g) <= tol:
            break
        d = np.linalg.solve(hess(x), -g)
        fx = f(x)
        t = 1.0
        while not f(x + t * d) <= fx + 1e-4 * t * (g @ d):
            t /= 2
            if t < 1e-30:
                return {"x": x, "status": "stalled"}
        x = x + t * d
        g = grad(x)
    status = "converged" if np.linalg.norm(g) <= tol else "max_iterations"
    return {"x": x, "status": status}
