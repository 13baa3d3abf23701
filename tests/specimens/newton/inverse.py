"""Inverts the Hessian and halves the full step until f is no higher; returns a namedtuple."""

from collections import namedtuple

import numpy as np

Answer = namedtuple("Answer", "x status")


def newton(f, grad, hess, x0, tol, max_iter):
    path = [np.asarray(x0, dtype=float)]
    while np.linalg.norm(grad(path[-1])) > tol:
        x = path[-1]
        if len(path) > max_iter:
            return Answer(x, "max_iterations")
        move = np.linalg.inv(hess(x)).dot(grad(x))
        level = f(x)
        trials = (x - move / 2.0**k for k in range(100))
        lower = next((trial for trial in trials if f(trial) <= level), None)
        if lower is None:
            return Answer(x, "stalled")
        path.append(lower)
    return Answer(path[-1], "converged")
