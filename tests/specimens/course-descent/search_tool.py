"""A line-search class on scipy's scalar search, and a loop that tests before each step."""

import time
from collections import defaultdict

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve
from scipy.optimize._linesearch import scalar_search_wolfe2


class LineSearchTool:
    def __init__(self, method="Wolfe", c1=1e-4, c2=0.9, alpha_0=1.0, c=1.0):
        self.method, self.c1, self.c2, self.alpha_0, self.c = method, c1, c2, alpha_0, c

    def line_search(self, oracle, x, d, previous_alpha=None):
        if self.method == "Constant":
            return self.c

        def phi(alpha):
            return oracle.func_directional(x, d, alpha)

        def slope(alpha):
            return oracle.grad_directional(x, d, alpha)

        if self.method == "Wolfe":
            alpha = scalar_search_wolfe2(phi, slope, c1=self.c1, c2=self.c2)[0]
            if alpha is not None:
                return alpha
        alpha = self.alpha_0 if previous_alpha is None else previous_alpha
        level, fall = phi(0), slope(0)
        while phi(alpha) > level + self.c1 * alpha * fall:
            alpha /= 2
        return alpha


def record(history, began, oracle, x, g):
    if history is not None:
        history["time"].append(time.time() - began)
        history["func"].append(oracle.func(x))
        history["grad_norm"].append(np.linalg.norm(g))
        if x.size <= 2:
            history["x"].append(x.copy())


def gradient_descent(
    oracle,
    x_0,
    tolerance=1e-5,
    max_iter=10000,
    line_search_options=None,
    trace=False,
    display=False,
):
    history = defaultdict(list) if trace else None
    tool = LineSearchTool(**(line_search_options or {}))
    x = np.array(x_0, dtype=float)
    began, g, alpha = time.time(), oracle.grad(x), None
    goal = tolerance * (g @ g)
    for k in range(max_iter + 1):
        record(history, began, oracle, x, g)
        if not np.isfinite(g @ g):
            return x, "computational_error", history
        if g @ g <= goal:
            return x, "success", history
        if k == max_iter:
            break
        alpha = tool.line_search(oracle, x, -g, alpha and 2 * alpha)
        x -= alpha * g
        g = oracle.grad(x)
    return x, "iterations_exceeded", history


def newton(
    oracle, x_0, tolerance=1e-5, max_iter=100, line_search_options=None, trace=False, display=False
):
    history = None if not trace else defaultdict(list)
    search = LineSearchTool(**(line_search_options or {}))
    point = np.array(x_0, dtype=float)
    began, grad, steps = time.time(), oracle.grad(point), 0
    first = np.linalg.norm(grad) ** 2
    record(history, began, oracle, point, grad)
    while not np.linalg.norm(grad) ** 2 <= tolerance * first:
        if not np.isfinite(grad).all():
            return point, "computational_error", history
        if steps == max_iter:
            return point, "iterations_exceeded", history
        try:
            d = cho_solve(cho_factor(oracle.hess(point)), -grad)
        except LinAlgError:
            return point, "newton_direction_error", history
        point = point + search.line_search(oracle, point, d, 1.0) * d
        grad, steps = oracle.grad(point), steps + 1
        record(history, began, oracle, point, grad)
    return point, "success", history
