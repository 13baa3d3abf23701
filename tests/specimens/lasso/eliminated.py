"""Eliminates Δu, stops on the Newton decrement, t₀ = 1/λ, γ = 20; returns a dataclass."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Result:
    x: np.ndarray
    status: str
    nit: int


def gap(A, b, lam, x):
    residual = A @ x - b
    nu = residual * lam / max(lam, np.linalg.norm(A.T @ residual, np.inf))
    primal = residual @ residual / 2 + lam * np.linalg.norm(x, 1)
    dual = -nu @ nu / 2 - b @ nu
    return primal - dual


def newton_step(A, b, lam, t, x, u):
    p, q = 1 / (u + x), 1 / (u - x)
    gx = t * (A.T @ (A @ x - b)) - p + q
    gu = t * lam - p - q
    d1, d2 = p**2 + q**2, p**2 - q**2
    schur = t * (A.T @ A) + np.diag(4 * p**2 * q**2 / d1)
    dx = np.linalg.lstsq(schur, d2 / d1 * gu - gx, rcond=1e-30)[0]
    du = -(gu + d2 * dx) / d1
    return dx, du, -(gx @ dx + gu @ du)


def change(A, b, lam, t, x, u, dx, du):
    """φ(x + dx, u + du) − φ(x, u), formed so that the large terms cancel exactly."""
    growth = np.concatenate([(du + dx) / (u + x), (du - dx) / (u - x)])
    if growth.min() <= -1:
        return np.inf
    move = A @ dx
    return t * (move @ (A @ x - b + move / 2) + lam * du.sum()) - np.log1p(growth).sum()


def barrier_lasso(A, b, lam, tol, max_iter):
    x = np.zeros(A.shape[1])
    u = np.ones(A.shape[1])
    t = 1 / lam
    nit = 0
    while not gap(A, b, lam, x) <= tol:
        if nit == max_iter:
            return Result(x, "max_iterations", nit)
        for _ in range(100):
            dx, du, decrement = newton_step(A, b, lam, t, x, u)
            if decrement / 2 <= 1e-10:
                break
            for s in 0.5 ** np.arange(50):
                if change(A, b, lam, t, x, u, s * dx, s * du) <= -0.01 * s * decrement:
                    break
            else:
                break
            x, u = x + s * dx, u + s * du
        t *= 20
        nit += 1
    return Result(x, "converged", nit)
