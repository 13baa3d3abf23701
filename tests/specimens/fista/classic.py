"""The method of the paper, with the fixed step 1/L; returns a dict."""

import numpy as np


def gap(A, b, lam, x):
    r = A @ x - b
    mu = r * lam / max(lam, abs(A.T @ r).max())
    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu


def fista(A, b, lam, tol, max_iter):
    t = 1 / np.linalg.norm(A, 2) ** 2
    x = y = np.zeros(A.shape[1])
    s = 1.0
    for _ in range(max_iter):
        if gap(A, b, lam, x) <= tol:
            break
        z = y - t * A.T @ (A @ y - b)
        new = np.sign(z) * np.maximum(abs(z) - t * lam, 0)
        s_new = (1 + np.sqrt(1 + 4 * s**2)) / 2
        y = new + (s - 1) / s_new * (new - x)
        x, s = new, s_new
    return {"x": x, "status": "converged" if gap(A, b, lam, x) <= tol else "max_iterations"}
