"""Needs a package that the grader's machine lacks."""

import numpy as np
from lab_helpers import norm


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    r = b - A @ x
    p = r.copy()
    for _ in range(max_iter):
        if norm(r) <= tol:
            break
        Ap = A @ p
        alpha = (r @ r) / (p @ Ap)
        x = x + alpha * p
        r_next = r - alpha * Ap
        beta = (r_next @ r_next) / (r @ r)
        r, p = r_next, r_next + beta * p
    solved = norm(A @ x - b) <= tol
    return {"x": x, "status": "converged" if solved else "max_iterations"}
