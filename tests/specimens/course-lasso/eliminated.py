"""u is eliminated, and it gives up when the inner loop reaches its cap."""

from datetime import datetime

import numpy as np
from scipy.linalg import cho_factor, cho_solve


def lasso_duality_gap(x, Ax_b, ATAx_b, b, regcoef):
    share = regcoef / max(regcoef, *np.abs(ATAx_b))
    return (1 + share**2) * Ax_b.dot(Ax_b) / 2 + regcoef * sum(abs(x)) + share * b.dot(Ax_b)


class Barrier:
    def __init__(self, A, b, lam, t):
        self.A, self.b, self.lam, self.t = A, b, lam, t

    def value(self, x, u):
        r = self.A.dot(x) - self.b
        return self.t * (r.dot(r) / 2 + self.lam * sum(u)) - sum(np.log(u - x) + np.log(u + x))

    def gradient(self, x, u):
        room = (u - x) * (u + x)
        smooth = self.A.T.dot(self.A.dot(x) - self.b)
        return self.t * smooth + 2 * x / room, self.t * self.lam - 2 * u / room

    def step(self, x, u, c1):
        (gx, gu), size = self.gradient(x, u), u**2 + x**2
        tilt = 2 * x * u / size
        S = self.t * self.A.T.dot(self.A) + np.diag(2 / size)
        dx = cho_solve(cho_factor(S), -gx - tilt * gu)
        du = tilt * dx - gu * ((u - x) * (u + x)) ** 2 / (2 * size)
        alpha, slope, level = 1.0, gx.dot(dx) + gu.dot(du), self.value(x, u)
        # Outside the feasible set the value is NaN, which fails the test.
        while not self.value(x + alpha * dx, u + alpha * du) <= level + c1 * alpha * slope:
            alpha /= 2
        return x + alpha * dx, u + alpha * du


def barrier_method_lasso(
    A,
    b,
    reg_coef,
    x_0,
    u_0,
    tolerance=1e-5,
    tolerance_inner=1e-8,
    max_iter=100,
    max_iter_inner=20,
    t_0=1,
    gamma=10,
    c1=1e-4,
    trace=False,
    display=False,
):
    log, began = {"time": [], "func": [], "duality_gap": [], "x": []}, datetime.now()
    history = log if trace else None

    def is_solved(x):
        r = A.dot(x) - b
        log["time"].append(datetime.now() - began)
        log["func"].append(r.dot(r) / 2 + reg_coef * sum(abs(x)))
        log["duality_gap"].append(lasso_duality_gap(x, r, A.T.dot(r), b, reg_coef))
        log["x"] += [x] * (len(x) <= 2)
        return log["duality_gap"][-1] < tolerance

    point = x_0, u_0
    if is_solved(x_0):
        return point, "success", history
    for k in range(max_iter):
        barrier = Barrier(A, b, reg_coef, t_0 * gamma**k)
        goal = tolerance_inner * np.linalg.norm(barrier.gradient(*point)) ** 2
        for _ in range(max_iter_inner):
            point = barrier.step(*point, c1)
            if np.linalg.norm(barrier.gradient(*point)) ** 2 <= goal:
                break
        else:
            return point, "iterations_exceeded", history
        if is_solved(point[0]):
            return point, "success", history
    return point, "iterations_exceeded", history
