"""Applies every stored update by two loops, with secants on the slope; returns a namespace."""

from types import SimpleNamespace

import numpy as np


def slope_root(slope, guess):
    """Where the slope along the ray turns positive, by secants kept inside a bracket."""
    a, b = 0.0, guess
    sa, sb = slope(a), slope(b)
    small = 1e-9 * abs(sa)
    while sb < 0:
        a, sa, b = b, sb, 2 * b
        sb = slope(b)
    for i in range(80):
        t = a - sa * (b - a) / (sb - sa)
        if i % 2 or not a < t <= b:
            t = (a + b) / 2
        st = slope(t)
        if abs(st) <= small or b - a <= 1e-12 * b:
            break
        if st < 0:
            a, sa = t, st
        else:
            b, sb = t, st
    return t


def advance(f, grad, x, p):
    """The lowest point along p; a root beyond a hump is sought again from nearer."""
    guess = min(1.0, 1 / np.linalg.norm(p))
    level = f(x)
    for _ in range(10):
        point = x + slope_root(lambda t: grad(x + t * p) @ p, guess) * p
        if f(point) <= level + 1e-10 * (1 + abs(level)):
            break
        guess /= 10
    return point


def apply_inverse(pairs, g):
    q, weights = g.copy(), []
    for s, y in reversed(pairs):
        weights.append((s @ q) / (s @ y))
        q = q - weights[-1] * y
    for s, y in pairs:
        q = q + (weights.pop() - (y @ q) / (s @ y)) * s
    return q


def bfgs_general(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    g = grad(x)
    pairs = []
    nit = 0
    while np.linalg.norm(g) > tol and nit < max_iter:
        x_new = advance(f, grad, x, -apply_inverse(pairs, g))
        g_new = grad(x_new)
        if (x_new - x) @ (g_new - g) > 0:
            pairs.append((x_new - x, g_new - g))
        x, g, nit = x_new, g_new, nit + 1
    status = "converged" if np.linalg.norm(g) <= tol else "max_iterations"
    return SimpleNamespace(x=x, status=status, nit=nit)
