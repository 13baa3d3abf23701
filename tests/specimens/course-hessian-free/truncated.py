"""Conjugate gradients from 0 that stop at negative curvature, with η relative to the start."""

from time import perf_counter

import numpy as np


def direction(oracle, x, g, eta):
    z, residual, p, squared = np.zeros_like(g), g.copy(), -g, g @ g
    while squared > eta**2 * (g @ g):
        image = oracle.hess_vec(x, p)
        if p @ image <= 0:
            return z if z.any() else -g
        z += squared / (p @ image) * p
        residual += squared / (p @ image) * image
        p, squared = residual @ residual / squared * p - residual, residual @ residual
    return z


def hessian_free_newton(
    oracle, x_0, tolerance=1e-4, max_iter=500, line_search_options=None, display=False, trace=False
):
    options, began = line_search_options or {}, perf_counter()
    path, clock = [x_0 * 1.0], [0.0]
    g = g_0 = oracle.grad(path[0])
    while not (done := g @ g <= tolerance * (g_0 @ g_0)) and len(path) <= max_iter:
        x = path[-1]
        d = direction(oracle, x, g, min(0.4, (g @ g / (g_0 @ g_0)) ** 0.5))
        alpha, fall = options.get("c", 1.0), options.get("c1", 1e-4) * (g @ d)
        if options.get("method") != "Constant":
            while not oracle.func_directional(x, d, alpha) <= oracle.func(x) + alpha * fall:
                alpha *= 0.7
        path.append(x + alpha * d)
        clock.append(perf_counter() - began)
        g = oracle.grad(path[-1])
    history = None
    if trace:
        norms = [np.linalg.norm(oracle.grad(x)) for x in path]
        history = {"time": clock, "func": [*map(oracle.func, path)], "grad_norm": norms}
        history |= {"x": path} if len(x_0) <= 2 else {}
    return path[-1], "success" if done else "iterations_exceeded", history
