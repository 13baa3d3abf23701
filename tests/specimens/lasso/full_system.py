"""Lab 5 as written: the 2n system by Cholesky, t₀ = 1, γ = 10; returns a dict."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve


def duality_gap(A, b, lam, x):
    r = A @ x - b
    largest = np.abs(A.T @ r).max()
    mu = r if largest <= lam else lam / largest * r
    return 0.5 * r @ r + lam * np.abs(x).sum() + 0.5 * mu @ mu + b @ mu


def barrier(A, b, lam, t, x, u):
    r = A @ x - b
    return t * (0.5 * r @ r + lam * u.sum()) - np.log(u + x).sum() - np.log(u - x).sum()


def centre(A, b, lam, t, x, u):
    first = None
    for _ in range(50):
        p, q = 1 / (u + x), 1 / (u - x)
        grad_x = t * A.T @ (A @ x - b) - p + q
        grad_u = t * lam - p - q
        g = np.concatenate([grad_x, grad_u])
        first = g @ g if first is None else first
        if g @ g <= 1e-12 * first:
            break
        same, mixed = np.diag(p**2 + q**2), np.diag(p**2 - q**2)
        hessian = np.block([[t * A.T @ A + same, mixed], [mixed, same]])
        try:
            d = cho_solve(cho_factor(hessian), -g)
        except np.linalg.LinAlgError:  # equal columns and a large t
            d = np.linalg.lstsq(hessian, -g)[0]
        dx, du = np.split(d, 2)
        closing = np.concatenate([-(du + dx) * p, -(du - dx) * q]).max()
        alpha = min(1.0, 0.99 / closing) if closing > 0 else 1.0
        level = barrier(A, b, lam, t, x, u)
        level += 1e-14 * abs(level)  # room for rounding once t is large
        while barrier(A, b, lam, t, x + alpha * dx, u + alpha * du) > level + 1e-4 * alpha * g @ d:
            alpha /= 2
        x, u = x + alpha * dx, u + alpha * du
    return x, u


def barrier_lasso(A, b, lam, tol, max_iter):
    n = A.shape[1]
    x, u = np.zeros(n), np.ones(n)
    t = 1.0
    gap = duality_gap(A, b, lam, x)
    for _ in range(max_iter):
        if gap <= tol:
            break
        x, u = centre(A, b, lam, t, x, u)
        gap = duality_gap(A, b, lam, x)
        t *= 10
    return {"x": x, "status": "converged" if gap <= tol else "max_iterations"}
