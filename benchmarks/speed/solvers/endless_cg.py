"""Never returns, and evaluates nothing that could be counted: its residual is never renewed."""

import numpy as np


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    r = b - A @ x
    while np.linalg.norm(r) > tol:
        x = x + (r @ r) / (r @ A @ r) * r
    return x
