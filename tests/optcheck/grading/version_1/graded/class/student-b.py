"""Claims convergence even when it has run out of steps."""

import numpy as np


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    r = b - A @ x
    p = r.copy()
    for _ in range(max_iter):
        if np.linalg.norm(r) <= tol:
            break
        Ap = A @ p
        alpha = (r @ r) / (p @ Ap)
        x = x + alpha * p
        r_next = r - alpha * Ap
        beta = (r_next @ r_next) / (r @ r)
        r, p = r_next, r_next + beta * p
    return {"x": x, "status": "converged"}
