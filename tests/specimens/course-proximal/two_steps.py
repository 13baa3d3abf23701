"""L never falls below L_0. The fast method takes a proximal step for each of its two sequences."""

from datetime import datetime

import numpy as np


class Log:
    def __init__(self, oracle, tolerance, trace):
        self.oracle, self.tolerance, self.began = oracle, tolerance, datetime.now()
        self.history = {} if trace else None

    def is_done(self, x):
        self.gap = self.oracle.duality_gap(x)
        entry = {"func": self.oracle.func(x), "duality_gap": self.gap}
        entry |= {"time": datetime.now() - self.began} | ({"x": np.copy(x)} if x.size < 3 else {})
        for key in entry if self.history is not None else ():
            self.history.setdefault(key, []).append(entry[key])
        return self.gap <= self.tolerance

    def result(self, x):
        return x, "success" if self.gap <= self.tolerance else "iterations_exceeded", self.history


def descend(oracle, x, L):
    """The proximal step, or None if L is too small."""
    y = oracle.prox(x - oracle.grad(x) / L, 1 / L)
    model = oracle._f.func(x) + oracle.grad(x) @ (y - x) + L / 2 * sum((y - x) ** 2)
    return y if oracle.func(y) <= model + oracle._h.func(y) + 1e-13 else None


def proximal_gradient_method(
    oracle, x_0, L_0=1, tolerance=1e-5, max_iter=1000, trace=False, display=False
):
    log, x, L, k = Log(oracle, tolerance, trace), x_0.astype(float), L_0, 0
    while not log.is_done(x) and k < max_iter:
        L = max(L_0, L / 2)
        while (y := descend(oracle, x, L)) is None:
            L += L
        x, k = y, k + 1
    return log.result(x)


def proximal_fast_gradient_method(
    oracle, x_0, L_0=1.0, tolerance=1e-5, max_iter=1000, trace=False, display=False
):
    log, x, L, k = Log(oracle, tolerance, trace), x_0.astype(float), L_0, 0
    v, total, gradients = x, 0, 0
    while not log.is_done(x) and k < max_iter:
        L, new = max(L_0, L / 2) / 2, None
        while new is None:
            L += L
            a = max(np.roots([L, -1, -total]).real)
            y = x + a / (total + a) * (v - x)
            new = descend(oracle, y, L)
        total, gradients = total + a, gradients + a * oracle.grad(y)
        x, v, k = new, oracle.prox(x_0 - gradients, total), k + 1
    return log.result(x)


def subgradient_method(
    oracle, x_0, tolerance=1e-2, max_iter=1000, alpha_0=1, display=False, trace=False
):
    log, x, seen = Log(oracle, tolerance, trace), x_0.astype(float), []
    while not log.is_done(x) and len(seen) < max_iter:
        seen.append(x.copy())
        g = oracle.subgrad(x)
        x -= alpha_0 * g / np.linalg.norm(g) / len(seen) ** 0.5
    return log.result(x if log.gap <= tolerance else min([*seen, x], key=oracle.func))
