"""Mehrotra's predictor-corrector on min −cᵀx, watching for rays; returns a dataclass."""

from dataclasses import dataclass

import numpy as np
from numpy.linalg import norm
from scipy.linalg import lstsq


@dataclass
class Result:
    x: np.ndarray
    y: np.ndarray
    status: str


def starting_point(cost, A, b):
    x = lstsq(A, b)[0]
    lam = lstsq(A.T, cost)[0]
    s = cost - A.T @ lam
    x = x + max(-1.5 * x.min(), 0) + 1
    s = s + max(-1.5 * s.min(), 0) + 1
    return x + 0.5 * (x @ s) / s.sum(), lam, s + 0.5 * (x @ s) / x.sum()


def direction(A, x, s, rb, rc, rxs):
    """The normal equations, solved through the singular values of A·√(X/S)."""
    d = np.sqrt(x / s)
    U, sigma, Vt = np.linalg.svd(A * d, full_matrices=False)
    h = d * (rc - rxs / x)
    w = -(U.T @ rb) / sigma - Vt @ h
    dlam = U @ (w / sigma)
    return d * (Vt.T @ w + h), dlam, -rc - A.T @ dlam


def reach(v, dv, fraction):
    return min([1.0] + [-fraction * vi / di for vi, di in zip(v, dv, strict=True) if di < 0])


def interior_point(c, A, b, tol, max_iter):
    cost = -np.asarray(c, dtype=float)
    x, lam, s = starting_point(cost, A, b)
    for k in range(max_iter + 1):
        rb, rc = A @ x - b, A.T @ lam + s - cost
        if max(norm(rb), norm(rc), x @ s, abs(cost @ x - b @ lam)) <= tol:
            return Result(x, -lam, "converged")
        if b @ lam > 1e-6 * norm(lam) and (A.T @ lam).max() <= 1e-8 * (b @ lam):
            return Result(x, -lam, "infeasible")
        if norm(A @ x) < 1e-8 * (c @ x):
            # A ray shows unboundedness only if some point is feasible.
            status = interior_point(-np.ones(len(x)), A, b, tol, max_iter - k).status
            return Result(x, -lam, "unbounded" if status == "converged" else status)
        if k == max_iter:
            break
        mu = x @ s / len(x)
        dx, dlam, ds = direction(A, x, s, rb, rc, x * s)
        mu_affine = (x + reach(x, dx, 1) * dx) @ (s + reach(s, ds, 1) * ds) / len(x)
        centring = (mu_affine / mu) ** 3
        dx, dlam, ds = direction(A, x, s, rb, rc, x * s + dx * ds - centring * mu)
        primal, dual = reach(x, dx, 0.99), reach(s, ds, 0.99)
        x, lam, s = x + primal * dx, lam + dual * dlam, s + dual * ds
    return Result(x, -lam, "max_iterations")
