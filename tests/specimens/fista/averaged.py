"""Nesterov's second method: a long proximal step for v, of which x is a running average."""

import numpy as np


def gap(A, b, lam, x):
    r = A @ x - b
    mu = r * lam / max(lam, abs(A.T @ r).max())
    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu


def fista(A, b, lam, tol, max_iter):
    L = np.linalg.norm(A, 2) ** 2
    x = v = np.zeros(A.shape[1])
    for k in range(max_iter + 1):
        if gap(A, b, lam, x) <= tol:
            return {"x": x, "status": "converged"}
        if k < max_iter:
            theta = 2 / (k + 2)
            z = v - A.T @ (A @ (x + theta * (v - x)) - b) / (theta * L)
            v = np.sign(z) * np.maximum(abs(z) - lam / (theta * L), 0)
            x = x + theta * (v - x)
    return {"x": x, "status": "max_iterations"}
