"""Applies H by recursion from H₀ = I, and bisects for the weak Wolfe conditions."""

from collections import deque

import numpy as np


def times(pairs, v):
    if not pairs:
        return v
    *older, (s, y) = pairs
    weight = s @ v / (s @ y)
    w = times(older, v - weight * y)
    return w + (weight - y @ w / (s @ y)) * s


def step(f, grad, x, d):
    low, high, t, slope = 0.0, np.inf, 1.0, grad(x) @ d
    for _ in range(80):
        if not f(x + t * d) <= f(x) + 1e-4 * t * slope:
            high = t
        elif grad(x + t * d) @ d < 0.9 * slope:
            low = t
        else:
            break
        t = min(2 * t, (low + high) / 2)
    return t * d


def lbfgs(f, grad, x0, tol, max_iter, memory):
    x, pairs, count = np.asarray(x0, dtype=float), deque(maxlen=memory), 0
    while not np.linalg.norm(grad(x)) <= tol:
        if count == max_iter:
            return x, "max_iterations"
        s = step(f, grad, x, -times(list(pairs), grad(x)))
        pairs.append((s, grad(x + s) - grad(x)))
        x, count = x + s, count + 1
    return x, "converged"
