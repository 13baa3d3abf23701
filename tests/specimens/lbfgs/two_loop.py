"""The two-loop recursion with the usual scaling, and backtracking."""

import numpy as np


def direction(g, S, Y):
    q, alphas = g.copy(), []
    for s, y in zip(S[::-1], Y[::-1], strict=True):
        alpha = s @ q / (s @ y)
        alphas.append(alpha)
        q -= alpha * y
    if S:
        q *= S[-1] @ Y[-1] / (Y[-1] @ Y[-1])
    for s, y, alpha in zip(S, Y, alphas[::-1], strict=True):
        beta = y @ q / (s @ y)
        q += (alpha - beta) * s
    return -q


def lbfgs(f, grad, x0, tol, max_iter, memory):
    x = np.array(x0, dtype=float)
    g, S, Y = grad(x), [], []
    for _ in range(max_iter):
        if np.linalg.norm(g) <= tol:
            break
        d, t = direction(g, S, Y), 1.0
        while not f(x + t * d) <= f(x) + 1e-4 * t * (g @ d):
            t /= 2
        x, old = x + t * d, g
        g = grad(x)
        s, y = t * d, g - old
        if s @ y > 0:
            S, Y = [*S, s][-memory:], [*Y, y][-memory:]
        else:
            S, Y = [], []
    return {"x": x, "status": "converged" if np.linalg.norm(g) <= tol else "max_iterations"}
