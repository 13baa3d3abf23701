"""The fixed step 1/L from x = 0; returns a dict."""

import numpy as np


def gap(A, b, lam, x):
    r = A @ x - b
    mu = r * lam / max(lam, abs(A.T @ r).max())
    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu


def proximal_gradient(A, b, lam, tol, max_iter):
    t = 1 / np.linalg.norm(A, 2) ** 2
    x = np.zeros(A.shape[1])
    for _ in range(max_iter):
        if gap(A, b, lam, x) <= tol:
            break
        z = x - t * A.T @ (A @ x - b)
        x = np.sign(z) * np.maximum(abs(z) - t * lam, 0)
    return {"x": x, "status": "converged" if gap(A, b, lam, x) <= tol else "max_iterations"}
