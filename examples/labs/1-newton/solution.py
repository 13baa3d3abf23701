"""Lab 1: gradient descent and two Newton methods, with numerical derivatives."""

import numpy as np

SHRINK = 0.8
ARMIJO = 0.4


def differences(fun, point, h):
    """Central differences of fun along each axis."""
    return np.array([(fun(point + e) - fun(point - e)) / (2 * h) for e in h * np.eye(len(point))])


def gradient(fun, point):
    return differences(fun, point, 1e-5)


def newton_direction(fun, point):
    hessian = differences(lambda p: gradient(fun, p), point, 1e-3)
    return np.linalg.solve(hessian, gradient(fun, point))


def gradient_descent(fun, start, rate, eps, limit):
    point = np.array(start, dtype=float)
    for passes in range(1, limit + 1):
        d = gradient(fun, point)
        value = fun(point)
        # At the minimum f cannot fall, so give up once the step is negligible.
        while not fun(point - rate * d) < value and rate > 1e-16:
            rate *= SHRINK
        point = point - rate * d
        if np.abs(d).max() <= eps:
            return True, point, passes
    return False, point, limit


def newton_constant(fun, start, rate, eps, limit):
    point = np.array(start, dtype=float)
    for passes in range(1, limit + 1):
        d = newton_direction(fun, point)
        point = point - rate * d
        if np.abs(d).max() <= eps:
            return True, point, passes
    return False, point, limit


def newton_backtracking(fun, start, rate, eps, limit):
    point = np.array(start, dtype=float)
    for passes in range(1, limit + 1):
        d = newton_direction(fun, point)
        value, slope = fun(point), gradient(fun, point) @ d
        t = rate
        while not fun(point - t * d) <= value - ARMIJO * t * slope and t > 1e-16:
            t *= SHRINK
        point = point - t * d
        if np.abs(d).max() <= eps:
            return True, point, passes
    return False, point, limit
