"""Rutishauser's three-term recurrence, with no direction vector; returns a namedtuple."""

from collections import namedtuple

import numpy as np

Solution = namedtuple("Solution", "x status")


def iterates(A, b, x):
    r = b - A.dot(x)
    x_old, r_old = x, r
    rho, last = 1.0, None
    while True:
        yield x
        Ar = A.dot(r)
        rr = r.dot(r)
        if rr == 0:
            return
        gamma = rr / r.dot(Ar)
        if last is not None:
            rho = 1 / (1 - gamma * rr / (last * rho))
        x, x_old = rho * (x + gamma * r) + (1 - rho) * x_old, x
        r, r_old = rho * (r - gamma * Ar) + (1 - rho) * r_old, r
        last = gamma * rr


def conjugate_gradients(A, b, x0, tol, max_iter):
    for k, x in enumerate(iterates(A, b, np.array(x0, dtype=float))):
        if np.linalg.norm(A.dot(x) - b) <= tol:
            return Solution(x, "converged")
        if k == max_iter:
            return Solution(x, "max_iterations")
    return Solution(x, "stalled")
