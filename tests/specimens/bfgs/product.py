"""The inverse update in product form, as in lab 3; returns a dict."""

import numpy as np


def bfgs(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    I = np.eye(len(x))
    H = np.eye(len(x))
    g = A @ x - b
    for _ in range(max_iter):
        if np.linalg.norm(g) <= tol:
            break
        d = -H @ g
        alpha = -(g @ d) / (d @ A @ d)
        s = alpha * d
        x = x + s
        g_new = A @ x - b
        r = g_new - g
        rho = 1 / (s @ r)
        V = I - rho * np.outer(s, r)
        H = V @ H @ V.T + rho * np.outer(s, s)
        g = g_new
    status = "converged" if np.linalg.norm(g) <= tol else "max_iterations"
    return {"x": x, "status": status, "hess_inv": H}
