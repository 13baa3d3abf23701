"""Lab 5: ½‖Ax − b‖² + λ‖x‖₁ by a barrier method, with −u ≤ x ≤ u."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve


def duality_gap(A, b, lam, x):
    r = A @ x - b
    mu = r * lam / max(lam, abs(A.T @ r).max())
    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu


def centre(A, b, lam, t, x, u, inner_tol):
    """Newton's method on the barrier function, until ‖∇φ‖² has fallen by the factor inner_tol."""

    def phi(x, u):
        r = A @ x - b
        return t * (r @ r / 2 + lam * u.sum()) - np.log(u + x).sum() - np.log(u - x).sum()

    first = None
    for _ in range(50):
        p, q = 1 / (u + x), 1 / (u - x)
        g = np.append(t * A.T @ (A @ x - b) - p + q, t * lam - p - q)
        first = g @ g if first is None else first
        if g @ g <= inner_tol * first:
            break
        plus, minus = np.diag(p**2 + q**2), np.diag(p**2 - q**2)
        d = -cho_solve(cho_factor(np.block([[t * A.T @ A + plus, minus], [minus, plus]])), g)
        dx, du = np.split(d, 2)
        room, closing = np.append(u + x, u - x), -np.append(du + dx, du - dx)
        step = min(1, 0.99 * (room[closing > 0] / closing[closing > 0]).min(initial=np.inf))
        while step > 1e-12 and phi(x + step * dx, u + step * du) > phi(x, u) + 1e-4 * step * g @ d:
            step /= 2
        x, u = x + step * dx, u + step * du
    return x, u


def barrier_lasso(A, b, lam, gamma=10.0, tol=1e-5, inner_tol=1e-9, max_outer=100):
    """Returns x, whether the gap fell below tol, and the number of outer steps."""
    x, u, t = np.zeros(A.shape[1]), np.ones(A.shape[1]), 1.0
    for outer in range(max_outer):
        if duality_gap(A, b, lam, x) < tol:
            return x, True, outer
        x, u = centre(A, b, lam, t, x, u, inner_tol)
        t *= gamma
    return x, bool(duality_gap(A, b, lam, x) < tol), max_outer
