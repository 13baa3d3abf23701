"""An updated residual, and L-BFGS by the two loops over a deque."""

import time
from collections import defaultdict, deque

import numpy as np
from scipy.optimize import line_search


def record(history, began, x, **values):
    if history is not None:
        history["time"].append(time.time() - began)
        for key, value in values.items():
            history[key].append(value)
        if x.size <= 2:
            history["x"].append(x.copy())


def conjugate_gradients(matvec, b, x_0, tolerance=1e-4, max_iter=None, trace=False, display=False):
    history = defaultdict(list) if trace else None
    x = np.array(x_0, dtype=float)
    began, r = time.time(), matvec(x) - b
    d, goal = -r, tolerance * np.linalg.norm(b)
    record(history, began, x, residual_norm=np.linalg.norm(r))
    if np.linalg.norm(r) <= goal:
        return x, "success", history
    for _ in range(len(b) if max_iter is None else max_iter):
        Ad, old = matvec(d), r @ r
        alpha = old / (d @ Ad)
        x += alpha * d
        r = r + alpha * Ad
        record(history, began, x, residual_norm=np.sqrt(r @ r))
        if np.sqrt(r @ r) <= goal:
            return x, "success", history
        d = (r @ r) / old * d - r
    return x, "iterations_exceeded", history


def step_length(oracle, x, d, method="Wolfe", c1=1e-4, c2=0.9, alpha_0=1.0, c=1.0):
    if method == "Constant":
        return c
    if method == "Wolfe" and (
        found := line_search(oracle.func, oracle.grad, x, d, c1=c1, c2=c2)[0]
    ):
        return found
    alpha, f, slope = alpha_0, oracle.func(x), oracle.grad_directional(x, d, 0)
    while oracle.func_directional(x, d, alpha) > f + c1 * alpha * slope:
        alpha /= 2
    return alpha


def times_inverse_hessian(pairs, q):
    weights = []
    for s, y in reversed(pairs):
        weights.append(s @ q / (s @ y))
        q = q - weights[-1] * y
    if pairs:
        s, y = pairs[-1]
        q = q * (s @ y) / (y @ y)
    for s, y in pairs:
        q = q + (weights.pop() - y @ q / (s @ y)) * s
    return q


def lbfgs(
    oracle,
    x_0,
    tolerance=1e-4,
    max_iter=500,
    memory_size=10,
    line_search_options=None,
    display=False,
    trace=False,
):
    log = defaultdict(list) if trace else None
    point, pairs = x_0.astype(float), deque(maxlen=memory_size)
    began, g = time.time(), oracle.grad(point)
    goal = tolerance * (g @ g)
    for k in range(max_iter + 1):
        record(log, began, point, func=oracle.func(point), grad_norm=np.linalg.norm(g))
        if g @ g <= goal:
            return point, "success", log
        if k < max_iter:
            d = -times_inverse_hessian(pairs, g)
            s = step_length(oracle, point, d, **(line_search_options or {})) * d
            point = point + s
            new = oracle.grad(point)
            pairs.append((s, new - g))
            g = new
    return point, "iterations_exceeded", log
