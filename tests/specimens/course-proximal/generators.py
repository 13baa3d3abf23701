"""The older names. Each method yields its points to one loop, and L never falls. FISTA is fast."""

import itertools
import time

import numpy as np


def follow(points, oracle, tolerance, max_iter, trace):
    history, began = {"time": [], "func": [], "duality_gap": [], "x": []}, time.time()
    for x in itertools.islice(points, max_iter + 1):
        gap = oracle.duality_gap(x)
        entry = {"time": time.time() - began, "func": oracle.func(x), "duality_gap": gap, "x": x}
        for key in entry if len(x) <= 2 else ("time", "func", "duality_gap"):
            history[key].append(entry[key])
        if gap <= tolerance:
            break
    return x, "success" if gap <= tolerance else "iterations_exceeded", history if trace else None


def step(oracle, y, L):
    g = oracle.grad(y)
    while True:
        x = oracle.prox(y - g / L, 1 / L)
        if (oracle.grad(x) - g) @ (x - y) <= L * (x - y) @ (x - y):
            return x, L
        L *= 3


def proximal_gradient_descent(
    oracle, x_0, L_0=1, tolerance=1e-5, max_iter=1000, trace=False, display=False
):
    def points(x, L):
        while True:
            yield x
            x, L = step(oracle, x, L)

    return follow(points(x_0 + 0.0, L_0), oracle, tolerance, max_iter, trace)


def accelerated_proximal_gradient_descent(
    oracle, x_0, L_0=1.0, tolerance=1e-5, max_iter=1000, trace=False, display=False
):
    def points(x, L):
        old = x
        for k in itertools.count():
            yield x
            old, (x, L) = x, step(oracle, x + max(k - 1, 0) / (k + 2) * (x - old), L)

    return follow(points(x_0 + 0.0, L_0), oracle, tolerance, max_iter, trace)


def subgradient_method(
    oracle, x_0, tolerance=1e-2, max_iter=1000, alpha_0=1, display=False, trace=False
):
    def records(x):
        best = x
        for k in itertools.count(1):
            yield (best := x if oracle.func(x) < oracle.func(best) else best)
            g = oracle.subgrad(x)
            x = x - g * (alpha_0 / k**0.6 / np.sqrt(g @ g))

    return follow(records(x_0 + 0.0), oracle, tolerance, max_iter, trace)
