"""scipy's conjugate gradients on a linear operator, always to four digits, within a class."""

import time

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg


class Run:
    def __init__(self, oracle, method="Armijo", c1=1e-4, c=1.0, **_):
        self.oracle, self.c1, self.fixed = oracle, c1, c if method == "Constant" else None
        self.history = {"func": [], "grad_norm": [], "time": []}

    def visit(self, x):
        self.x, self.f, self.g = x, self.oracle.func(x), self.oracle.grad(x)
        for key, value in zip(self.history, (self.f, np.linalg.norm(self.g), time.time(), x)):  # noqa: B905
            self.history[key].append(value)
        return self.g @ self.g

    def next_point(self):
        n = len(self.x)
        d = cg(
            LinearOperator((n, n), lambda v: self.oracle.hess_vec(self.x, v), dtype=float),
            -self.g,
            rtol=1e-4,
        )[0]
        if self.fixed:
            return self.x + self.fixed * d
        while self.oracle.func(self.x + d) > self.f + self.c1 * (self.g @ d):
            d /= 3
        return self.x + d


def hessian_free_newton(
    oracle, x_0, tolerance=1e-4, max_iter=500, line_search_options=None, display=False, trace=False
):
    run = Run(oracle, **(line_search_options or {}))
    run.history |= {"x": []} if len(x_0) <= 2 else {}
    size = run.visit(np.array(x_0, float))
    goal = tolerance * size
    for _ in range(max_iter):
        if size <= goal:
            break
        size = run.visit(run.next_point())
    return (
        run.x,
        "success" if size <= goal else "iterations_exceeded",
        run.history if trace else None,
    )
