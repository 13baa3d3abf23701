"""Complete each function, keeping its name and its parameters."""

import numpy as np


def gradient_descent(f, grad, x0, step, tol):
    """It is called by position, as gradient_descent(f, grad, x0, step, tol); step = 100.

    It returns r, in which x is r[0]; r[1] counts the steps.

    - It stops when ‖∇f‖ ≤ tol.
    - The count is the number of steps.
    - Every step goes along −∇f.
    - Every step lowers f.
    - The search starts from a fixed length, and only ever shortens it.
    - step is the length of the first step that it tries.
    """
    raise NotImplementedError


def steepest_descent(f, grad, x0, tol):
    """It is called by position, as steepest_descent(f, grad, x0, tol).

    It returns r, in which x is r[0]; r[1] counts the steps.

    - It stops when ‖∇f‖ ≤ tol.
    - The count is the number of steps.
    - Every step goes along −∇f.
    - Every step lowers f.
    - Every step ends where f is least along its ray.
    """
    raise NotImplementedError


def conjugate_gradients(A, b, x0, tol):
    """It is called by position, as conjugate_gradients(A, b, x0, tol).

    It returns r, in which x is r[0]; r[1] counts the steps.

    - It stops when ‖Ax − b‖ ≤ tol.
    - The count is the number of steps.
    - Wherever it is stopped, it is at an iterate of the method with exact steps.
    """
    raise NotImplementedError


def fletcher_reeves(f, grad, x0, tol):
    """It is called by position, as fletcher_reeves(f, grad, x0, tol).

    It returns r, in which x is r[0]; r[1] counts the steps.

    - It stops when ‖∇f‖ ≤ tol.
    - The count is the number of steps.
    - The first step goes along −∇f.
    - Each later direction is −∇f + β·(the one before), for a known formula for β.
    - The line search looks along the line on which the step is then taken.
    - Every step lowers f.
    - Every step ends where f is least along its ray.
    """
    raise NotImplementedError
