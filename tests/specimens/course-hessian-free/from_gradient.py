"""Conjugate gradients from −∇f, run again more closely until the direction goes downhill."""

import time
from collections import defaultdict

import numpy as np
from scipy.optimize import line_search


def conjugate_gradients(matvec, b, d, tolerance):
    r = b - matvec(d)
    p = r
    for _ in range(len(b)):
        if np.linalg.norm(r) <= tolerance * np.linalg.norm(b):
            break
        Hp = matvec(p)
        t = (r @ r) / (p @ Hp)
        d, new = d + t * p, r - t * Hp
        r, p = new, new + (new @ new) / (r @ r) * p
    return d


def step_length(oracle, x, d, method="Wolfe", c1=1e-4, c2=0.9, alpha_0=1.0, c=1.0):
    if method == "Constant":
        return c
    found = method == "Wolfe" and line_search(oracle.func, oracle.grad, x, d, c1=c1, c2=c2)[0]
    alpha, slope = found or 1.0, oracle.grad(x) @ d
    while oracle.func(x + alpha * d) > oracle.func(x) + c1 * alpha * slope:
        alpha /= 2
    return alpha


def hessian_free_newton(
    oracle, x_0, tolerance=1e-4, max_iter=500, line_search_options=None, display=False, trace=False
):
    history = defaultdict(list) if trace else None
    x, began = np.array(x_0, dtype=float), time.time()
    first = np.linalg.norm(oracle.grad(x))
    for k in range(max_iter + 1):
        size = np.linalg.norm(g := oracle.grad(x))
        if trace:
            history["time"].append(time.time() - began)
            history["func"].append(oracle.func(x))
            history["grad_norm"].append(size)
            if x.size <= 2:
                history["x"].append(x)
        if size**2 <= tolerance * first**2:
            return x, "success", history
        if k == max_iter:
            break
        eta, d = min(0.5, np.sqrt(size)), -g
        for _ in range(10):
            d = conjugate_gradients(lambda v, x=x: oracle.hess_vec(x, v), -g, d, eta)
            if d @ g < 0:
                break
            eta /= 10
        x = x + step_length(oracle, x, d, **(line_search_options or {})) * d
    return x, "iterations_exceeded", history
