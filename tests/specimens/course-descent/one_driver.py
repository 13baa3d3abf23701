"""One loop for both methods, Wolfe's conditions by bisection, and times kept as timedeltas."""

from datetime import datetime

import numpy as np


def step_length(oracle, x, d, method="Wolfe", **options):
    if method == "Constant":
        return options.get("c", 1.0)
    c1, c2 = options.get("c1", 1e-4), options.get("c2", 0.9)
    f, slope = oracle.func(x), oracle.grad(x) @ d
    low, high, alpha = 0.0, np.inf, options.get("alpha_0", 1.0)
    for _ in range(200):
        new_slope = oracle.grad(x + alpha * d) @ d
        if not oracle.func(x + alpha * d) <= f + c1 * alpha * slope:
            high = alpha
        elif method == "Armijo" or abs(new_slope) <= -c2 * slope:
            break
        elif new_slope > 0:
            high = alpha
        else:
            low = alpha
        alpha = 3 * alpha if high == np.inf else low + 0.3 * (high - low)
    return alpha


def descend(direction, oracle, x_0, tolerance, max_iter, options, trace):
    began, rows = datetime.now(), []
    x, message = x_0 + 0.0, None
    while message is None:
        norm = np.linalg.norm(oracle.grad(x))
        rows.append((datetime.now() - began, oracle.func(x), norm, x))
        if not np.isfinite(norm):
            message = "computational_error"
        elif norm <= np.sqrt(tolerance) * rows[0][2]:
            message = "success"
        elif len(rows) > max_iter:
            message = "iterations_exceeded"
        elif (d := direction(x)) is None:
            message = "newton_direction_error"
        else:
            x = x + step_length(oracle, x, d, **(options or {})) * d
    keys = ["time", "func", "grad_norm", "x"][: 3 + (x.size <= 2)]
    history = {key: [row[i] for row in rows] for i, key in enumerate(keys)}
    return x, message, history if trace else None


def gradient_descent(
    oracle,
    x_0,
    tolerance=1e-5,
    max_iter=10000,
    line_search_options=None,
    trace=False,
    display=False,
):
    settings = tolerance, max_iter, line_search_options, trace
    return descend(lambda x: -oracle.grad(x), oracle, x_0, *settings)


def newton(
    oracle, x_0, tolerance=1e-5, max_iter=100, line_search_options=None, trace=False, display=False
):
    def direction(x):
        values, vectors = np.linalg.eigh(oracle.hess(x))
        return -vectors @ (vectors.T @ oracle.grad(x) / values) if values[0] > 0 else None

    return descend(direction, oracle, x_0, tolerance, max_iter, line_search_options, trace)
