"""Hestenes and Stiefel's recurrences with an updated residual; returns a dict."""

import numpy as np


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    r = b - A @ x
    p = r.copy()
    rr = r @ r
    for _ in range(max_iter):
        if np.sqrt(rr) <= tol:
            break
        Ap = A @ p
        alpha = rr / (p @ Ap)
        x += alpha * p
        r -= alpha * Ap
        rr_new = r @ r
        beta = rr_new / rr
        p = r + beta * p
        rr = rr_new
    solved = np.linalg.norm(A @ x - b) <= tol
    return {"x": x, "status": "converged" if solved else "max_iterations"}
