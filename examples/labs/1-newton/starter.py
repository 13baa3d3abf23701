"""Complete each function, keeping its name and its parameters."""

import numpy as np


def gradient_descent(f, x0, step, tol, max_passes):
    """It is called by position, as gradient_descent(f, x0, step, tol, max_iter); step = 0.01.

    It returns r, in which x is r[1]; r[2] counts the steps; r[0] is True if it succeeds,
    False if its steps run out.

    - When it reports success, it has the answer.
    - It stops when max|∇f| ≤ tol, and still takes the step from that point.
    - The count is the number of steps.
    - It takes max_passes steps if the stop rule is not met sooner.
    - Every step goes along −∇f.
    - Every step lowers f.
    - The search starts from a fixed length, and only ever shortens it.
    - Each search starts from the length of the step before.
    - step is the length of the first step that it tries.
    """
    raise NotImplementedError


def newton_constant(f, x0, step, tol, max_passes):
    """It is called by position, as newton_constant(f, x0, step, tol, max_iter); step = 0.5.

    It returns r, in which x is r[1]; r[2] counts the steps; r[0] is True if it succeeds,
    False if its steps run out.

    - When it reports success, it has the answer.
    - When too long a constant step overflows, it does not report success.
    - It stops when max|H⁻¹∇f| ≤ tol, and still takes the step from that point.
    - The count is the number of steps.
    - It takes max_passes steps if the stop rule is not met sooner.
    - Every step goes along −H⁻¹∇f, with the Hessian H of the current point.
    - Every step is the same multiple of its direction, even if f rises.
    - step is the length of the first step that it tries.
    """
    raise NotImplementedError


def newton_backtracking(f, x0, step, tol, max_passes):
    """It is called by position, as newton_backtracking(f, x0, step, tol, max_iter); step =
    0.5.

    It returns r, in which x is r[1]; r[2] counts the steps; r[0] is True if it succeeds,
    False if its steps run out.

    - When it reports success, it has the answer.
    - It stops when max|H⁻¹∇f| ≤ tol, and still takes the step from that point.
    - The count is the number of steps.
    - It takes max_passes steps if the stop rule is not met sooner.
    - Every step goes along −H⁻¹∇f, with the Hessian H of the current point.
    - Every step lowers f.
    - The search starts from a fixed length, and only ever shortens it.
    - Each search starts from the same length.
    - step is the length of the first step that it tries.
    """
    raise NotImplementedError
