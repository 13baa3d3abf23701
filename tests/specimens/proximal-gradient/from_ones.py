"""Starts from ones, works with AᵀA, and takes the short step 1/trace(AᵀA); returns an object."""

from types import SimpleNamespace

import numpy as np


def iterates(H, c, lam):
    x, t = np.ones(len(c)), 1 / np.trace(H)
    while True:
        yield x
        z = x + t * (c - H @ x)
        x = np.maximum(z - t * lam, 0) + np.minimum(z + t * lam, 0)


def proximal_gradient(A, b, lam, tol, max_iter):
    for k, x in enumerate(iterates(A.T @ A, A.T @ b, lam)):
        r = b - A @ x
        y = r * min(1, lam / max(abs(A.T @ r).max(), 1e-300))
        done = r @ r / 2 + lam * abs(x).sum() - (b @ y - y @ y / 2) <= tol
        if done or k >= max_iter:
            break
    return SimpleNamespace(x=x, status="converged" if done else "max_iterations")
