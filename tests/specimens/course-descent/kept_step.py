"""Generators of iterates, a search that resumes from its last step, and renamed keywords."""

from collections import defaultdict, deque
from itertools import islice
from time import perf_counter

import numpy as np
import scipy.optimize


class BaseSmoothOracle:
    pass


class Steps:
    def __init__(self, oracle, options):
        assert isinstance(oracle, BaseSmoothOracle)
        self.oracle, self.options = oracle, {} if options is None else options
        self.method = self.options.pop("method", "Wolfe")
        self.alpha = self.options.get("alpha_0", 1.0)

    def along(self, x, d):
        f, grad, c1 = self.oracle.func, self.oracle.grad, self.options.get("c1", 1e-4)
        if self.method == "Constant":
            return x + self.options["c"] * d
        if self.method == "Wolfe":
            c2 = self.options.get("c2", 0.9)
            if found := scipy.optimize.line_search(f, grad, x, d, c1=c1, c2=c2)[0]:
                return x + found * d
        while f(x + self.alpha * d) - f(x) > c1 * self.alpha * grad(x).dot(d):
            self.alpha *= 0.8
        new, self.alpha = x + self.alpha * d, max(self.alpha, min(1.0, 4 * self.alpha))
        return new


def iterates(x, steps, direction):
    while True:
        yield x
        x = steps.along(x, direction(x))


def follow(oracle, path, tol, max_iter, trace):
    log, began, first = defaultdict(deque), perf_counter(), None
    history = log if trace else None
    try:
        for x in islice(path, max_iter + 1):
            size = np.sum(oracle.grad(x) ** 2)
            first = size if first is None else first
            log["time"].append(perf_counter() - began)
            log["func"].append(np.array(oracle.func(x)))
            log["grad_norm"].append(size**0.5)
            log["x"].extend([x] if len(x) < 3 else [])
            if np.isinf(size) or np.isnan(size):
                return x, "computational_error", history
            if size <= tol * first:
                return x, "success", history
    except np.linalg.LinAlgError:
        return x, "newton_direction_error", history
    return x, "iterations_exceeded", history


def gradient_descent(oracle, x0, tol=1e-5, max_iter=10000, line_search_options=None, trace=False):
    path = iterates(x0, Steps(oracle, line_search_options), lambda x: -oracle.grad(x))
    return follow(oracle, path, tol, max_iter, trace)


def newton(oracle, x0, tol=1e-5, n_iter=100, search=None, trace=False, verbose=False):
    def direction(x):
        return np.linalg.solve(oracle.hess(x), -oracle.grad(x))

    return follow(oracle, iterates(x0, Steps(oracle, search), direction), tol, n_iter, trace)
