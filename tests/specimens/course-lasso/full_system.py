"""Newton's method on x and u together, which goes on when the inner loop reaches its cap."""

import time
from collections import defaultdict

import numpy as np


def lasso_duality_gap(x, Ax_b, ATAx_b, b, regcoef):
    mu = min(1, regcoef / np.linalg.norm(ATAx_b, np.inf)) * Ax_b
    return 0.5 * Ax_b @ Ax_b + regcoef * np.abs(x).sum() + 0.5 * mu @ mu + b @ mu


def centre(A, b, lam, t, x, u, tolerance, max_iter, c1):
    def barrier(x, u):
        fit = np.sum((A @ x - b) ** 2) / 2
        return t * (fit + lam * u.sum()) - np.log(u + x).sum() - np.log(u - x).sum()

    first = None
    for _ in range(max_iter):
        p, q = 1 / (u + x), 1 / (u - x)
        grad_x = t * A.T @ (A @ x - b) - p + q
        grad_u = t * lam - p - q
        g = np.concatenate([grad_x, grad_u])
        first = g @ g if first is None else first
        if g @ g <= tolerance * first:
            break
        same, mixed = np.diag(p**2 + q**2), np.diag(p**2 - q**2)
        d = np.linalg.solve(np.block([[t * A.T @ A + same, mixed], [mixed, same]]), -g)
        dx, du = np.split(d, 2)
        closing = max(np.max(-(du + dx) * p), np.max(-(du - dx) * q))
        alpha = min(1, 0.99 / closing) if closing > 0 else 1
        level = barrier(x, u)
        while barrier(x + alpha * dx, u + alpha * du) > level + c1 * alpha * (g @ d):
            alpha /= 2
        x, u = x + alpha * dx, u + alpha * du
    return x, u


def barrier_method_lasso(
    A,
    b,
    reg_coef,
    x_0,
    u_0,
    tolerance=1e-5,
    tolerance_inner=1e-8,
    max_iter=100,
    max_iter_inner=20,
    t_0=1,
    gamma=10,
    c1=1e-4,
    lasso_duality_gap=None,
    trace=False,
    display=False,
):
    history = defaultdict(list) if trace else None
    x, u, t = x_0.astype(float), u_0.astype(float), t_0
    began = time.time()
    for k in range(max_iter + 1):
        r = A @ x - b
        gap = lasso_duality_gap(x, r, A.T @ r, b, reg_coef)
        if trace:
            history["time"].append(time.time() - began)
            history["func"].append(r @ r / 2 + reg_coef * u.sum())
            history["duality_gap"].append(gap)
            if x.size <= 2:
                history["x"].append(x)
        if gap <= tolerance:
            return (x, u), "success", history
        if k == max_iter:
            break
        x, u = centre(A, b, reg_coef, t, x, u, tolerance_inner, max_iter_inner, c1)
        t *= gamma
    return (x, u), "iterations_exceeded", history
