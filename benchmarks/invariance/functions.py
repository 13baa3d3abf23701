"""Smooth functions and functions of one variable, seen through changes of units and origin."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import oracles
from oracles.generators import Draw
from oracles.generators.smooth import smooth
from oracles.generators.unimodal import unimodal
from reference.result import Array

from .trial import Judged, far, offsets, units


@dataclass(frozen=True)
class Case:
    """Each answer is a row of X."""

    f: Callable[[Any], Any]
    grad: Callable[[Any], Any]
    X: Array
    right: tuple[bool, ...]
    ends: Array
    """Of the interval, for a function of one variable."""


def convex(draw: Draw) -> Case:
    """The minimiser, then nine digits of it, then one variable off by an eighth."""
    p = smooth(draw)
    wrong = p.x + np.eye(len(p.x))[draw.integer(0, len(p.x) - 1)] / 8
    return Case(p.f, p.grad, np.array([p.x, p.x * (1 + 1e-9), wrong]), (True, True, False), p.x)


def product(draw: Draw) -> Case:
    """(x₁⋯xₙ − 2)²: a minimiser, then the origin, where gradient and Hessian both vanish."""
    n = draw.integer(3, 5)

    def grad(x: Array) -> Array:
        return 2 * (x.prod() - 2) * np.array([np.delete(x, j).prod() for j in range(n)])

    X = np.array([np.r_[2.0, np.ones(n - 1)], np.zeros(n)])
    return Case(lambda x: (x.prod() - 2) ** 2, grad, X, (True, False), X[0])


def one_variable(draw: Draw) -> Case:
    """The minimiser, then nine digits of it, then a point a quarter away, then one outside."""
    p = unimodal(draw)
    X = np.array([[p.x], [p.x * (1 + 1e-9)], [p.x + 0.25], [p.a - 0.25]])
    return Case(lambda x: p.f(x[0]), p.f, X, (True, True, False, False), np.array([p.a, p.b]))


def block(draw: Draw, case: Case) -> Case:
    other, weight, n = smooth(draw, kind="quadratic"), units(draw), case.X.shape[1]
    return replace(
        case,
        f=lambda x: case.f(x[:n]) + weight * (other.f(x[n:]) - other.minimum),
        grad=lambda x: np.r_[case.grad(x[:n]), weight * other.grad(x[n:])],
        X=np.hstack([case.X, np.tile(other.x, (len(case.X), 1))]),
    )


def _through(case: Case, unit: Array, step: Array) -> Case:
    """In the variables (x + step)/unit."""
    return replace(
        case,
        f=lambda v: case.f(unit * v - step),
        grad=lambda v: unit * case.grad(unit * v - step),
        X=(case.X + step) / unit,
    )


def variables(draw: Draw, case: Case) -> Case:
    unit = units(draw, case.X.shape[1])
    return replace(_through(case, unit, 0 * unit), ends=case.ends / unit[0])


def shift(draw: Draw, case: Case) -> Case:
    """By up to 10,000, since a variable is asked for only so many digits."""
    step = np.fmod(offsets(draw, case.X.shape[1]), 10_000)
    return replace(_through(case, 1 + 0 * step, step), ends=case.ends + step[0])


def objective(draw: Draw, case: Case) -> Case:
    unit = units(draw)
    return replace(case, f=lambda x: unit * case.f(x), grad=lambda x: unit * case.grad(x))


def permute(draw: Draw, case: Case) -> Case:
    j = draw.permutation(case.X.shape[1])
    back = np.argsort(j)
    return replace(
        case, f=lambda x: case.f(x[back]), grad=lambda x: case.grad(x[back])[j], X=case.X[:, j]
    )


def wider(draw: Draw, case: Case) -> Case:
    return replace(case, ends=case.ends + far(draw, 2) * [-1, 1])


CHANGES = {
    "shift": shift,
    "block": block,
    "variable units": variables,
    "objective units": objective,
    "permute": permute,
}
# An error of 1/8 at 10,000 is, in other units, an error of 1e-5 at 1.
APART = ("shift", "variable units")
SCALAR_CHANGES = {
    "shift": shift,
    "idle bound": wider,
    "variable units": variables,
    "objective units": objective,
}


def by_minimum(case: Case) -> Judged:
    for x, right in zip(case.X, case.right, strict=True):
        yield right, oracles.check_minimum(case.f, case.grad, x)


def by_scalar_minimum(case: Case) -> Judged:
    for (x,), right in zip(case.X, case.right, strict=True):
        yield right, oracles.check_scalar_minimum(lambda t: case.f(np.array([t])), *case.ends, x)
