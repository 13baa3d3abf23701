"""Right, and like most solvers that are checked: short, and quick on small problems."""

import numpy as np


def conjugate_gradient(A, b, x0, eps=1e-8, max_iter=100):
    x = np.array(x0, dtype=float)
    p = r = b - A @ x
    for k in range(max_iter):
        if np.linalg.norm(r) <= eps:
            return x, k
        alpha = (r @ r) / (p @ A @ p)
        x, r, previous = x + alpha * p, r - alpha * A @ p, r
        p = r + (r @ r) / (previous @ previous) * p
    return x, max_iter
