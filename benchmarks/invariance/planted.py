"""Programs in whole numbers, whose right and wrong answers are known in exact arithmetic."""

from dataclasses import replace

import numpy as np

from oracles.generators import Draw
from oracles.generators.lp import linear_program
from oracles.generators.qp import quadratic_program

from .programs import Case

# A wrong answer is off by this share of the answer's own numbers.
_WRONG = 2.0**-7


def _linear(
    c: np.ndarray, A: np.ndarray, b: np.ndarray, k: int, answers: list, y: np.ndarray
) -> Case:
    """The first answer is the right one."""
    n, right = len(c), (True, *[False] * (len(answers) - 1))
    bounds = np.tile([0, np.inf], (n, 1))
    return Case(np.zeros((n, n)), c, A, b, k, bounds, np.array(answers), right, y)


def vertex(draw: Draw) -> Case:
    """The only optimum, then steps either way along an edge, then a broken row."""
    lp = linear_program(draw, kind="optimal")
    basic = lp.x > 0
    edge = np.eye(len(lp.x))[lp.x.argmin()]
    edge[basic] = -np.linalg.solve(lp.A[:, basic], lp.A @ edge)
    answers = [lp.x, lp.x + edge / 32, lp.x - edge / 32, (1 + _WRONG) * lp.x]
    return _linear(lp.c, lp.A, lp.b, 0, answers, lp.y)


def chain(draw: Draw) -> Case:
    """Stages that each pass on a share of the one before, so only the first has a limit of its own.

    The optimum, then a last stage that makes too much, then all stages short, then nothing made.
    """
    n = draw.integer(2, 7)
    inputs, supply = 2.0 ** draw.integers(-1, 2, n - 1), 2.0 ** draw.integer(0, 10)
    A = np.eye(n - 1, n, 1) * inputs[:, None] - np.eye(n - 1, n)
    x, last = supply / np.cumprod(np.r_[1, inputs]), np.eye(n)[-1]
    answers = [x, x + _WRONG * last * x, (1 - _WRONG) * x, 0 * x]
    y = -1 / np.cumprod(inputs[::-1])[::-1]
    case = _linear(-last, A, np.zeros(n - 1), draw.choice((n - 1, 0)), answers, y)
    case.bounds[0, 1] = supply
    return case


def margin(draw: Draw) -> Case:
    """Buy and sell a great volume at nearly one price. The optimum, then half of it, then none."""
    gain, volume = 2.0 ** -draw.integer(10, 26), 2.0 ** draw.integer(0, 30)
    x = np.full(2, volume)
    c, A = np.array([1, -1 - gain]), np.array([[1.0, -1]])
    case = _linear(c, A, np.zeros(1), 0, [x, x / 2, 0 * x], np.ones(1))
    case.bounds[1, 1] = volume
    return case


def quadratic(draw: Draw) -> Case:
    """The only optimum, then a step away from it."""
    qp = quadratic_program(draw, kind=draw.choice(("definite", "degenerate", "unconstrained")))
    n, k = len(qp.x), len(qp.b_ub)
    wrong = qp.x + np.eye(n)[draw.integer(0, n - 1)] * draw.choice((1, -1)) / 8
    A, b, y = np.vstack([qp.A_ub, qp.A_eq]), np.r_[qp.b_ub, qp.b_eq], np.r_[qp.y_ub, qp.y_eq]
    case = _linear(qp.q, A, b, k, [qp.x, wrong], y)
    return replace(case, P=qp.P, bounds=qp.bounds)


def infeasible(draw: Draw) -> Case:
    lp = linear_program(draw, kind=draw.choice(("infeasible", "both_infeasible")))
    return replace(_linear(lp.c, lp.A, lp.b, 0, [0 * lp.c], lp.farkas), status="infeasible")


def unbounded(draw: Draw) -> Case:
    lp = linear_program(draw, kind="unbounded")
    return replace(_linear(lp.c, lp.A, lp.b, 0, [lp.ray], 0 * lp.b), status="unbounded")
