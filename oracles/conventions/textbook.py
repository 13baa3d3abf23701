"""The iterates of the textbook's methods on a quadratic, for solvers that evaluate nothing."""

from typing import Any

import numpy as np

from .._arrays import Array


def exact_path(problem: Any, count: int, *, conjugate: bool) -> list[Array]:
    """Each step minimises f along −∇f, or over all the gradients so far if `conjugate`.

    That is what conjugate gradients and BFGS both achieve, by recurrences that are not used here.
    """
    path = [np.asarray(problem.x0, float)]
    gradients: list[Array] = []
    while len(path) <= count and problem.error(path[-1]) > 1e-9:
        g = problem.grad(path[-1])
        gradients = [*(gradients if conjugate else ()), g / np.linalg.norm(g)]
        V = np.column_stack(gradients)
        path.append(path[-1] - V @ np.linalg.lstsq(V.T @ problem.A @ V, V.T @ g)[0])
    return path


def first_direction(problem: Any, x: Array, *, newton: bool) -> Array:
    g = problem.grad(x)
    return -np.linalg.solve(problem.hess(x), g) if newton else -g
