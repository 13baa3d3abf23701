"""Damped Newton steps on one vector, which it returns; its gap takes functions of x."""

from collections import defaultdict
from time import monotonic

import numpy as np


def lasso_duality_gap(x, Ax_b, ATAx_b, b, regcoef):
    r = Ax_b(x)
    mu = r / np.maximum(1, np.abs(ATAx_b(x)).max() / regcoef)
    return np.sum(r**2 + mu**2) / 2 + regcoef * np.linalg.norm(x, 1) + np.sum(b * mu)


def barrier_method_lasso(
    A,
    b,
    lam,
    x0,
    u0,
    eps=1e-5,
    eps_inner=1e-8,
    max_iter=100,
    max_iter_inner=20,
    t0=1,
    gamma=10,
    theta=0.9,
    gap_function=None,
    trace=False,
    display=False,
):
    n, history = len(x0), defaultdict(list) if trace else None
    I = np.eye(n)
    G, M = np.block([[I, I], [-I, I]]), np.hstack([A, 0 * A])
    cost, z = np.repeat([0, lam], n), np.hstack([x0, u0]).astype(float)
    t, left = t0, max_iter
    while True:
        gap = gap_function(z[:n], lambda x: A @ x - b, lambda x: A.T @ (A @ x - b), b, lam)
        if trace:
            history["time"].append([monotonic()])
            history["func"].append([np.sum((M @ z - b) ** 2) / 2 + cost @ z])
            history["duality_gap"].append([gap])
            if z.size <= 2:
                history["x"].append(z.copy())
        if gap <= eps or not left:
            return z, "success" if gap <= eps else "iterations_exceeded", history
        for _ in range(max_iter_inner):
            scaled = G / (G @ z)[:, None]
            g = t * (M.T @ (M @ z - b) + cost) - scaled.sum(axis=0)
            d = -np.linalg.solve(t * M.T @ M + scaled.T @ scaled, g)
            z += d * min(1, theta / max(np.max(-scaled @ d), theta))
            if -g @ d <= eps_inner:
                break
        t, left = t * gamma, left - 1
