"""Smooth problems that suit a solver's convention: its sizes, and the length of its steps."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions.learning import easy, steps
from ...conventions.problems import Smooth, multiple
from ...conventions.subject import Subject
from ...generators.draw import Draw
from ...generators.smooth import SmoothProblem
from ..families.known_functions import regression
from ..model import Pool

_CURVATURES = (1.1, 2.9, 1.7, 2.3, 1.4, 2.6)
_MINIMISER = (1.37, -0.83, 2.15, -1.57, 0.64, 1.93)
_AWAY = (1.9, 2.4, -1.6, -2.1, 1.3, 1.8)


def shape(subject: Subject, n: int, kind: str = "quadratic", coupling: float = 0) -> SmoothProblem:
    n = subject.convention.reach.variables or n
    A = np.diag(_CURVATURES[:n]) + coupling * (np.eye(n, k=1) + np.eye(n, k=-1))
    x = np.array(_MINIMISER[:n])
    return SmoothProblem(kind, A, x, np.round(x + _AWAY[:n], 2))


def _drawn(subject: Subject, least: int, draw: Draw) -> Smooth:
    n = subject.convention.reach.variables or draw.integer(least, least + 2)
    A = np.diag([1.2 + 0.7 * (i % 3) + draw.integer(0, 3) / 10 for i in draw.permutation(n)])
    coupling = np.diag(draw.integers(-2, 2, n)[1:] / 10, 1)
    x = draw.integers(-3, 3, n) + 0.37
    away = np.array([draw.choice((1.3, -1.7, 2.1, -2.6)) for _ in range(n)])
    kind = draw.choice(("quadratic", "hyperbola", "log-cosh"))
    problem = SmoothProblem(kind, np.round(A + coupling + coupling.T, 2), x, np.round(x + away, 2))
    return easy.placed(subject, problem)


def pool(subject: Subject, name: str, *problems: SmoothProblem, factor: float = 1) -> Pool:
    return Pool(name, tuple(easy.placed(subject, problem, factor) for problem in problems))


def ordinary(subject: Subject) -> Pool:
    shapes = shape(subject, 2), shape(subject, 3, "hyperbola", 0.3), shape(subject, 5, coupling=0.2)
    examples = (*pool(subject, "ordinary", *shapes).examples, *_regression(subject))
    return Pool("ordinary", examples, partial(_drawn, subject, 2), 4)


def _regression(subject: Subject) -> list[Smooth]:
    """Its minimiser lies near 0, which is where a solver without a start begins."""
    reach = subject.convention.reach
    if reach.quadratics_only or not subject.takes("x0") or subject.takes("A", "matvec"):
        return []
    p = regression(reach.variables or 3)
    f, grad, hess = (multiple(easy.scale(subject), part) for part in (p.f, p.grad, p.hess))
    return [Smooth(f, grad, hess, p.x0, p.x)]


def wide(subject: Subject) -> Pool:
    """Not quadratics, and with room enough to tell one method's directions from another's."""
    kind = "quartic" if subject.convention.variant.newton else "log-cosh"
    shapes = shape(subject, 4, kind, 0.3), shape(subject, 3, "hyperbola", -0.3)
    return replace(pool(subject, "wide", *shapes), generate=partial(_drawn, subject, 4), count=2)


def turning(subject: Subject) -> Pool:
    found, more = wide(subject), [_zigzag(subject)] * subject.takes("x0")
    if subject.convention.variant.steps == "exact" and not subject.convention.reach.variables:
        # After exact steps on a round bowl β is tiny, so a wrong formula does no harm there.
        A = np.diag([1.1, 11, 3.3, 6.1])
        narrow = SmoothProblem("quadratic", A, np.zeros(4), np.array([2.7, 0.3, -0.9, 0.5]))
        more.insert(0, easy.placed(subject, narrow))
    return replace(found, examples=(*found.examples, *more))


def _zigzag(subject: Subject) -> Smooth:
    """The solver's step along −∇f is exact every time, so it never has a reason to restart."""
    variant, n = subject.convention.variant, subject.convention.reach.variables or 2
    length = (variant.longest_step or 1) / (2 if variant.steps == "exact" else 1)
    A, x0 = np.diag(np.resize([0.4, 1.6], n) / length), np.resize([4.0, 1.0], n)
    return Smooth.of(SmoothProblem("quadratic", A, 0 * x0, x0))


def quadratics(subject: Subject) -> Pool:
    return pool(subject, "quadratics", shape(subject, 3), shape(subject, 5, coupling=0.3))


def with_gradient(subject: Subject, gradient: Any) -> SmoothProblem:
    """A start with this gradient. A component that is 0 stays so, if two others are left."""
    n = subject.convention.reach.variables or 3
    problem = shape(subject, n, coupling=0.5 * (n == 2))
    g = np.array(gradient[:n] if gradient[-1] else gradient[-n:], float)
    x0 = np.round(problem.x0)
    return replace(problem, x0=x0, x=x0 - np.linalg.solve(problem.A, g))


def from_origin(subject: Subject) -> SmoothProblem:
    problem = shape(subject, 3)
    return replace(problem, x0=0 * problem.x0)


def level_zero(subject: Subject) -> SmoothProblem:
    """f is 0 at the start, and negative from there on."""
    problem = shape(subject, 3)
    start = easy.placed(subject, problem)
    return replace(problem, offset=-float(start.f(start.x0)))


def identity(subject: Subject) -> SmoothProblem:
    n = subject.convention.reach.variables or 2
    return SmoothProblem("quadratic", np.eye(n), np.arange(1.0, n + 1), np.zeros(n))


def steep(subject: Subject) -> Pool:
    """Where the longest step that the solver tries would raise f."""
    variant, examples = subject.convention.variant, []
    if variant.newton:
        return Pool("steep", (steps.overshooting(subject),) if variant.steps != "constant" else ())
    longest = variant.longest_step or 1
    # A search with a coarse tolerance cannot find a very short step.
    for size in (2, 15) if variant.steps in ("backtracking", "constant") else (2,):
        factor = float(f"{size / longest:.2g}") / easy.scale(subject)
        examples.append(easy.placed(subject, shape(subject, 2, coupling=0.3), factor))
    if variant.steps == "backtracking" and variant.longest_step and subject.takes("x0"):
        # A step of just over 2/L raises f by a hair, which a wrong sign in Armijo's test accepts.
        edge = shape(subject, 2)
        A = np.diag([2.0001 / longest, 0.9 / longest, 1 / longest][: len(edge.x)])
        x0 = np.array([1, 1e-3, 1e-3][: len(edge.x)])
        examples.append(Smooth.of(SmoothProblem("quadratic", A, 0 * x0, x0)))
    return Pool("steep", tuple(examples))
