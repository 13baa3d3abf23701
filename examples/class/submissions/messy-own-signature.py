"""Right, with its own name, order of arguments and result. An adapter makes it fit."""

import numpy as np


def solve(x0, A, b, steps, eps):
    x = np.array(x0, dtype=float)
    r = b - A @ x
    p = r.copy()
    for _ in range(steps):
        if np.linalg.norm(r) <= eps:
            break
        Ap = A @ p
        alpha = (r @ r) / (p @ Ap)
        x = x + alpha * p
        r_next = r - alpha * Ap
        beta = (r_next @ r_next) / (r @ r)
        r, p = r_next, r_next + beta * p
    return np.linalg.norm(A @ x - b) <= eps, x
