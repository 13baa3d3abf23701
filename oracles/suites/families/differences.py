"""Estimating a gradient or a Hessian from values of f, by forward or central differences."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...generators.classic import classic
from ...generators.draw import Draw
from ...generators.formula import Formula
from ...generators.logistic import logistic
from ...generators.smooth import KINDS, smooth
from ..model import Pool


@dataclass(frozen=True, eq=False)
class DifferenceCase:
    f: Formula
    grad: Formula
    hess: Formula
    x: Array
    h: float = 1e-4

    @property
    def n(self) -> int:
        return len(self.x)


def _written(f: str, grad: str, hess: str, x: Any) -> DifferenceCase:
    return DifferenceCase(Formula("x", f), Formula("x", grad), Formula("x", hess), np.array(x))


# No entry of their derivatives is 0 or equals another, so that each slip has a mark of its own.
ONE = _written("np.sum(np.exp(2 * x))", "2 * np.exp(2 * x)", "np.diag(4 * np.exp(2 * x))", [0.3])
TWO = _written(
    "x[0] ** 4 + x[0] ** 2 * x[1] ** 3",
    "np.array([4 * x[0] ** 3 + 2 * x[0] * x[1] ** 3, 3 * x[0] ** 2 * x[1] ** 2])",
    "np.array([[12 * x[0] ** 2 + 2 * x[1] ** 3, 6 * x[0] * x[1] ** 2], "
    "[6 * x[0] * x[1] ** 2, 6 * x[0] ** 2 * x[1]]])",
    [1.0, 2.0],
)
_RIDGE = "np.exp(x[0] + 2 * x[1] - 4 * x[2])"
THREE = _written(
    _RIDGE,
    f"{_RIDGE} * np.array([1, 2, -4])",
    f"{_RIDGE} * np.array([[1, 2, -4], [2, 4, -8], [-4, -8, 16]])",
    [0.5, -1.0, -0.5],
)


def drawn(draw: Draw, n: int | None = None) -> DifferenceCase:
    """A known function, at a point that has no zero in it."""
    problem: Any
    match draw.choice(("classic", "logistic", "smooth")):
        case "classic" if n in (None, 2):
            problem = classic(draw, kind=draw.choice(("himmelblau", "rosenbrock", "beale")))
        case "logistic":
            problem = logistic(draw, kind="overlapping", n=n)
        case _:
            problem = smooth(draw, kind=draw.choice(KINDS[1:]), n=n)
    return DifferenceCase(problem.f, problem.grad, problem.hess, np.round(problem.x0 + 0.03, 2))


def examples(n: int | None) -> list[DifferenceCase]:
    """`n` is the only number of variables that the solver is written for, if there is one."""
    return [case for case in (TWO, THREE, ONE) if n in (None, case.n)]


def ordinary(n: int | None = None) -> Pool:
    return Pool("differences", examples(n), partial(drawn, n=n), 6)


def at(name: str, n: int | None, *points: Any) -> Pool:
    """The first example at other points, of which it takes as many entries as it has variables."""
    case = examples(n)[0]
    return Pool(name, [replace(case, x=np.array(x[: case.n])) for x in points])
