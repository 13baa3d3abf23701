"""The easy problems from which a convention is learnt.

Their numbers are awkward on purpose, so that no answer is mistaken for a count or a start, and no
step lands on a minimiser by luck.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...generators.smooth import SmoothProblem
from ...generators.unimodal import UnimodalProblem
from ..model import Variant
from ..problems import Line, Pair, Program, Regression, Smooth, loss_factor, packing
from ..subject import Subject

_DIAGONAL = (1.3, 2.7, 1.9, 1.1, 2.3, 1.6)
_MINIMISERS = (
    (1.374519, -0.826473, 2.153846, -1.574931, 0.645282, 1.937464),
    (-2.284617, 1.463925, -0.735184, 1.846153, -1.354728, 0.573916),
)
_AWAY = ((1.7, 2.3, -1.4, 2.1, -1.9, 1.2), (2.2, -1.3, 1.8, -2.4, 1.1, -1.6))
STEEPEST = 4.0
"""No problem made by `bowl` curves more than this, or less than 1, before it is scaled."""


def scale(subject: Subject) -> float:
    """The factor of f at which the solver's steps are neither unstable nor needlessly short."""
    variant = subject.convention.variant
    if variant.longest_step is None or variant.newton:
        return 1.0
    if variant.steps == "constant":
        return float(f"{1 / (STEEPEST * variant.longest_step):.2g}")
    reach = 1 / STEEPEST if variant.steps == "backtracking" else 1.5
    return max(1.0, float(f"{reach / variant.longest_step:.2g}"))


def bowl(
    subject: Subject, n: int = 3, which: int = 0, *, curved: bool = False, factor: float = 1
) -> Smooth:
    """In as many variables as the solver allows, and `curved` unless it needs a quadratic."""
    reach = subject.convention.reach
    kind = "hyperbola" if curved and not reach.quadratics_only else "quadratic"
    return _bowl(reach.variables or n, which, kind, scale(subject) * factor, subject.takes("x0"))


@lru_cache(maxsize=256)
def _bowl(n: int, which: int, kind: str, factor: float, has_start: bool) -> Smooth:
    A = np.diag(_DIAGONAL[:n]) + 0.2 * (np.eye(n, k=1) + np.eye(n, k=-1))
    x = np.array(_MINIMISERS[which][:n])
    x0 = np.round(x + _AWAY[which][:n], 1) if has_start else np.zeros(n)
    return Smooth.of(SmoothProblem(kind, A, x, x0), factor)


@lru_cache(maxsize=256)
def moved_start(problem: Smooth, factor: float) -> Smooth:
    """With the start so many times as far from the minimiser."""
    digits = 2 + max(0, int(-np.log10(factor)))
    return replace(problem, x0=np.round(problem.x + factor * (problem.x0 - problem.x), digits))


def placed(subject: Subject, problem: SmoothProblem, factor: float = 1) -> Smooth:
    """A problem as the solver can take it. One without a start is taken to begin at 0."""
    if subject.convention.reach.quadratics_only:
        problem = replace(problem, kind="quadratic")
    if not subject.takes("x0"):
        problem = replace(problem, x=problem.x - problem.x0, x0=0 * problem.x0)
    return Smooth.of(problem, scale(subject) * factor)


LINES = (
    Line(UnimodalProblem("exponential", 2.0, 5.0, 3.314159, offset=6.25)),
    Line(UnimodalProblem("hyperbola", 1.0, 4.0, 2.718282, offset=7.5)),
)
RAYS = (
    Line(UnimodalProblem("parabola", 0.0, np.inf, 4.6, offset=60.25), step=0.7),
    Line(UnimodalProblem("hyperbola", 0.0, np.inf, 9.3, offset=70.5), step=0.3),
)
_A = np.array([[2.0, 1, 0], [1, 3, 1], [0, 1, 2], [1, 0, -1], [1, 1, 1]])


def _regression(x: Any, lam: float, pull: Any) -> Regression:
    """At the minimiser Aᵀ(b − Ax) is lam·`pull`, which is sign(x) wherever x is not 0."""
    x = np.array(x, float)
    residual = _A @ np.linalg.solve(_A.T @ _A, lam * np.array(pull))
    return Regression(_A, _A @ x + residual, lam, x)


REGRESSIONS = (
    _regression([1.37, -0.83, 0], 2.0, [1, -1, 0.3]),
    _regression([0, 1.21, -1.64], 1.5, [-0.4, 1, -1]),
)


def stable(subject: Subject, problem: Regression) -> Regression:
    """With the same minimiser, in units in which a step that is written in is 1/L or a bit less."""
    variant = subject.convention.variant
    problem = _centred(problem) if variant.intercept else problem
    if variant.steps != "constant" or variant.longest_step is None:
        return problem
    L = loss_factor(variant, len(problem.b)) * np.linalg.norm(problem.A, 2) ** 2
    return _rescaled(problem, 2.0 ** np.floor(-np.log2(variant.longest_step * L) / 2))


@lru_cache(maxsize=256)
def _centred(problem: Regression) -> Regression:
    """Each row comes with its negative. Enlarged, so that 1/L is a safe step for the intercept."""
    A, b = np.vstack([problem.A, 0 - problem.A]), np.append(problem.b, 0 - problem.b)
    return _rescaled(Regression(A, b, 2 * problem.lam, problem.x), 4)


@lru_cache(maxsize=256)
def _rescaled(problem: Regression, k: float) -> Regression:
    return Regression(k * problem.A, k * problem.b, k * k * problem.lam, problem.x)


_CORNER = np.array([[0.0, 0, 0], [4, 0, 0], [0, 4, 0], [0, 0, 4]])
PAIRS = (
    Pair(_CORNER + 1, _CORNER + 1.75, np.full(3, 2.0)),
    Pair(_CORNER - 3, _CORNER + np.array([-2.5, -2, -2.25]), np.full(3, -1.8)),
)
APART = (Pair(_CORNER, _CORNER + 8, None), Pair(_CORNER, _CORNER - 3, None))
HOPELESS = tuple(
    Program(np.array(c, float), np.array(A, float), np.array(b, float), None, status)
    for c, A, b, status in (
        ([1, 2, 1], [[1, 1, 1], [1, 2, 0]], [-1, 2], "infeasible"),
        ([-1, -1, 0], [[1, -1, 0], [1, -1, 1]], [1, 3], "unbounded"),
    )
)


@lru_cache
def programs(constraints: Any) -> tuple[Program, Program]:
    """Their sizes differ, and the first has x ≥ 0 binding."""
    form = Variant(constraints=constraints)
    return (
        packing([3.5, 4.5, 1], [[1, 3, 2], [2, 1, 2]], [5.8, 5.1], [1.9, 1.3, 0], [1.1, 1.2], form),
        packing(
            [2.9, 2.2], [[3, 1], [1, 2], [1, 1]], [7.4, 4.3, 5], [2.1, 1.1], [0.72, 0.74, 0], form
        ),
    )


def both(subject: Subject, family: str) -> tuple[Any, Any]:
    """Two problems with different answers."""
    if family == "smooth":
        return bowl(subject), bowl(subject, which=1, curved=True)
    if family == "proximal":
        return stable(subject, REGRESSIONS[0]), stable(subject, REGRESSIONS[1])
    if family == "program":
        return programs(subject.convention.variant.constraints)
    return {"line": LINES, "bracket": RAYS, "lasso": REGRESSIONS, "pair": PAIRS}[family]
