"""Lab 5: the LASSO by a barrier method."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve


def duality_gap(data, target, weight, x):
    r = data @ x - target
    largest = np.abs(data.T @ r).max()
    mu = r if largest <= weight else weight / largest * r
    return r @ r / 2 + weight * np.abs(x).sum() + mu @ mu / 2 + target @ mu


def centre(data, target, weight, t, x, u, eps):
    """Minimise the barrier function for this t by Newton's method."""

    def phi(x, u):
        r = data @ x - target
        return t * (r @ r / 2 + weight * u.sum()) - np.log(u + x).sum() - np.log(u - x).sum()

    first = None
    for _ in range(100):
        p, q = 1 / (u + x), 1 / (u - x)
        g = np.concatenate([t * data.T @ (data @ x - target) - p + q, t * weight - p - q])
        if first is None:
            first = g @ g
        if g @ g <= eps * first:
            break
        same, cross = np.diag(p**2 + q**2), np.diag(p**2 - q**2)
        d = -cho_solve(cho_factor(np.block([[t * data.T @ data + same, cross], [cross, same]])), g)
        dx, du = np.split(d, 2)
        slack, change = np.concatenate([u + x, u - x]), np.concatenate([du + dx, du - dx])
        step = min(1.0, 0.99 * np.min(-slack[change < 0] / change[change < 0], initial=np.inf))
        value = phi(x, u)
        while phi(x + step * dx, u + step * du) > value + 1e-4 * step * (g @ d):
            step /= 2
        x, u = x + step * dx, u + step * du
    return x, u


def barrier_lasso(data, target, weight, growth, eps, eps_inner, limit):
    n = data.shape[1]
    x, u, t, rounds = np.zeros(n), np.ones(n), 1.0, 0
    while not duality_gap(data, target, weight, x) < eps:
        if rounds == limit:
            return x, False, rounds
        x, u = centre(data, target, weight, t, x, u, eps_inner)
        t, rounds = growth * t, rounds + 1
    return x, True, rounds
