"""Splits x into two positive parts, takes damped Newton steps, γ = 4; returns a namedtuple."""

from collections import namedtuple

import numpy as np

Answer = namedtuple("Answer", "x status")


def certified(A, b, lam, x, tol):
    r = A @ x - b
    mu = r / max(1.0, np.max(np.abs(A.T @ r)) / lam)
    return (r @ r + mu @ mu) / 2 + lam * np.sum(np.abs(x)) + b @ mu <= tol


def barrier_lasso(A, b, lam, tol, max_iter):
    n = A.shape[1]
    B = np.hstack([A, -A])
    w = np.ones(2 * n)  # (u + x)/2 and (u − x)/2
    t = 2 * n / (1 + b @ b / 2)
    for outer in range(max_iter + 1):
        x = w[:n] - w[n:]
        if certified(A, b, lam, x, tol):
            return Answer(x, "converged")
        if outer == max_iter:
            break
        for _ in range(200):
            # In units of w the barrier's Hessian is the identity.
            scaled = B * w
            g = t * (scaled.T @ (B @ w - b) + lam * w) - 1
            d = np.linalg.solve(t * scaled.T @ scaled + np.eye(2 * n), -g)
            decrement = np.sqrt(abs(g @ d))
            w = w * (1 + d / (1 + decrement))  # self-concordance keeps this step inside
            if decrement < 1e-4:
                break
        t *= 4
    return Answer(x, "max_iterations")
