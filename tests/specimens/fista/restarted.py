"""Weights k/(k + 3), set back when the momentum points uphill; starts from ones."""

from types import SimpleNamespace

import numpy as np


def iterates(H, c, lam):
    x = old = np.ones(len(c))
    t, k = 1 / np.linalg.eigvalsh(H)[-1], 0
    while True:
        yield x
        y = x + k / (k + 3) * (x - old)
        z = y + t * (c - H @ y)
        old, x = x, np.maximum(z - t * lam, 0) + np.minimum(z + t * lam, 0)
        k = 0 if (y - x) @ (x - old) > 0 else k + 1


def fista(A, b, lam, tol, max_iter):
    for steps, x in enumerate(iterates(A.T @ A, A.T @ b, lam)):
        r = b - A @ x
        y = r * min(1, lam / max(abs(A.T @ r).max(), 1e-300))
        done = r @ r / 2 + lam * abs(x).sum() - (b @ y - y @ y / 2) <= tol
        if done or steps >= max_iter:
            break
    return SimpleNamespace(x=x, status="converged" if done else "max_iterations")
