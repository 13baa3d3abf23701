"""Lab 2: gradient descent, steepest descent and conjugate gradients."""

import numpy as np

LIMIT = 100_000


def line_minimum(df, point, direction):
    """Find the best step along direction by dichotomy on the slope."""
    low, high = 0.0, 1e-3
    while df(point + high * direction) @ direction < 0:
        low, high = high, 2 * high
    while high - low > 1e-10 * high:
        middle = (low + high) / 2
        if df(point + middle * direction) @ direction < 0:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def gradient_descent(fun, df, start, rate, eps):
    point, steps = np.array(start, dtype=float), 0
    while np.linalg.norm(g := df(point)) >= eps and steps < LIMIT:
        value, t = fun(point), rate
        while not fun(point - t * g) < value:
            t /= 2
            if t < 1e-20:
                return point, steps
        point, steps = point - t * g, steps + 1
    return point, steps


def steepest_descent(fun, df, start, eps):
    point, steps = np.array(start, dtype=float), 0
    while np.linalg.norm(g := df(point)) >= eps and steps < LIMIT:
        point, steps = point - line_minimum(df, point, -g) * g, steps + 1
    return point, steps


def conjugate_gradients(matrix, rhs, start, eps):
    point, steps = np.array(start, dtype=float), 0
    g = matrix @ point - rhs
    p = -g
    while np.linalg.norm(g) >= eps and steps < LIMIT:
        point, steps = point - (g @ p) / (p @ matrix @ p) * p, steps + 1
        old, g = g, matrix @ point - rhs
        p = -g + (g @ g) / (old @ old) * p if steps % len(point) else -g
    return point, steps


def fletcher_reeves(fun, df, start, eps):
    point, steps = np.array(start, dtype=float), 0
    g = df(point)
    p = -g
    while np.linalg.norm(g) >= eps and steps < LIMIT:
        point, steps = point + line_minimum(df, point, p) * p, steps + 1
        old, g = g, df(point)
        p = -g + (g @ g) / (old @ old) * p if steps % len(point) else -g
    return point, steps
