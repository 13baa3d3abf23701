"""Dai-Yuan β, restarted every 3n steps, with secants on the slope; returns a namespace."""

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


def iterates(f, grad, x):
    g = grad(x)
    while True:
        p = -g
        for _ in range(3 * len(x)):
            yield x, g
            x = advance(f, grad, x, p)
            g, g_old = grad(x), g
            curvature = p @ (g - g_old)
            p = (g @ g) / curvature * p - g if curvature > 0 else -g


def nonlinear_cg(f, grad, x0, tol, max_iter):
    for nit, (x, g) in enumerate(iterates(f, grad, np.array(x0, dtype=float))):
        if np.linalg.norm(g) <= tol:
            return SimpleNamespace(x=x, status="converged", nit=nit)
        if nit == max_iter:
            return SimpleNamespace(x=x, status="max_iterations", nit=nit)
    raise AssertionError("the iterates never end")
