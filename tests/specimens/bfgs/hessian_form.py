"""Updates B ≈ A, solves for each direction, and inverts B at the end; returns a namedtuple."""

from collections import namedtuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

Outcome = namedtuple("Outcome", "x status hess_inv")


def bfgs(A, b, x0, tol, max_iter):
    n = len(b)
    x = np.array(x0, dtype=float)
    B = np.eye(n)
    status = "max_iterations"
    for k in range(max_iter + 1):
        gradient = A @ x - b
        if np.linalg.norm(gradient) <= tol:
            status = "converged"
            break
        if k < max_iter:
            p = cho_solve(cho_factor(B), -gradient)
            Ap = A @ p
            t = -(gradient @ p) / (p @ Ap)
            x += t * p
            s, y = t * p, t * Ap
            Bs = B @ s
            B += np.outer(y, y) / (y @ s) - np.outer(Bs, Bs) / (s @ Bs)
    return Outcome(x, status, np.linalg.inv(B))
