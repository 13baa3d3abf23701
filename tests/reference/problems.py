"""Problems that the tests of several solvers share."""

import numpy as np
from scipy.optimize import rosen, rosen_der, rosen_hess

import reference

SEARCHES = [
    reference.dichotomy,
    reference.golden_section,
    reference.fibonacci,
    reference.parabolic,
    reference.brent,
]
ROSENBROCK = rosen, rosen_der, rosen_hess


def spd_system(n, condition, seed=0):
    rng = np.random.default_rng(seed)
    Q = np.linalg.qr(rng.normal(size=(n, n)))[0]
    A = (Q * np.geomspace(1, condition, n)) @ Q.T
    return (A + A.T) / 2, rng.normal(size=n)


def quadratic(A, b, offset=0.0):
    """½xᵀAx − bᵀx + offset, with its gradient and Hessian."""
    A, b = np.array(A, dtype=float), np.array(b, dtype=float)
    return (lambda x: x @ A @ x / 2 - b @ x + offset), (lambda x: A @ x - b), (lambda x: A)


def minimise(method, functions, *args, **keywords):
    """Call a descent method with as many of (f, grad, hess) as it takes."""
    return method(*functions[: 3 if method is reference.newton else 2], *args, **keywords)


def path(result):
    return np.array([entry.x for entry in result.history])


class Counted:
    """A function that remembers where it was called."""

    def __init__(self, function):
        self.function, self.calls = function, []

    def __call__(self, x):
        self.calls.append(x)
        return self.function(x)
