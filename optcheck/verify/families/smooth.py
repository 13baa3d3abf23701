"""Descent methods on smooth functions, and their step rules."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.linalg import norm
from scipy.optimize import rosen, rosen_der, rosen_hess

import oracles
import reference
from oracles.generators.draw import Draw
from oracles.generators.smooth import KINDS, SmoothProblem
from oracles.generators.spd import spd
from oracles.peers import cross_check_minimum
from reference import steps
from reference.result import Array

from ..model import (
    EPS,
    Check,
    Dot,
    Evidence,
    Example,
    Experiment,
    Family,
    Group,
    Instance,
    Plot,
    at_most,
    converged,
    equal,
)
from . import labs
from .derivatives import known_problem

# The largest condition number, as a power of ten, at which theory lets each finish in 10000 steps.
_DECADES = {
    "gradient_descent": 2,
    "steepest_descent": 2,
    "nonlinear_cg": 4,
    "bfgs": 10,
    "newton": 10,
    "lbfgs": 4,
}
_RULES: dict[str, tuple[Callable[[], steps.StepRule], float, float | None]] = {
    "shrinking": (steps.shrinking, 0, None),
    "armijo": (lambda: steps.armijo(c=0.3), 0.3, None),
    "strong_wolfe": (lambda: steps.strong_wolfe(0.05, 0.1), 0.05, 0.1),
    "ray_minimum": (lambda: steps.ray_minimum(1e-4), 0, 1e-4),
    "search": (steps.search, 0, None),
}


def _convex(decades: int, draw: Draw) -> Instance:
    """The worst conditioning is drawn three times as often as any other."""
    system = spd(draw, condition=10.0 ** min(draw.integer(0, decades + 2), decades))
    away = 1 + draw.integers(-4, 3, len(system.x))
    return {"kind": draw.choice(KINDS), "A": system.A, "minimiser": system.x, "x0": system.x + away}


def _with(name: str, value: str, decades: int, draw: Draw) -> Instance:
    return {name: value, **_convex(decades, draw)}


def _minimise(method: str, f: Any, grad: Any, hess: Any, x0: Array, tol: float) -> Any:
    return getattr(reference, method)(f, grad, *[hess] * (method == "newton"), x0, tol)


def _judge_convex(method: str, kind: str, A: Array, minimiser: Array, x0: Array) -> Evidence:
    p, (least, *_, most) = SmoothProblem(kind, A, minimiser, x0), np.linalg.eigvalsh(A)
    # One unit in the last place of x moves the gradient by about ε·λmax·‖x‖.
    tol = max(1e-9, 10 * EPS * most * norm(minimiser))
    result = _minimise(method, p.f, p.grad, p.hess, x0, tol)
    yield converged(result)
    yield Check(
        "‖∇f‖ ≤ tol at x, and no curvature is negative.",
        oracles.check_minimum(p.f, p.grad, result.x, hess=p.hess, tol=tol),
    )
    error = float(norm(result.x - minimiser))
    yield at_most(
        "x is within tol/λmin of the planted minimiser, as strong convexity demands.",
        *("error in x", error, tol / least, EPS * most / least * error),
    )
    yield from cross_check_minimum(p.f, p.grad, x0, result.x, expression=p.expression)
    yield Dot(method, most / least, error)


def _valley(method: str, draw: Draw) -> Instance:
    x0 = draw.integers(-20, 20, draw.integer(2, 6)) / 10
    # Nonlinear CG takes so many gradients that differences would use a tenth of the whole run.
    numerical = method != "nonlinear_cg" and draw.choice((False, True))
    return {"method": method, "x0": x0, "numerical": numerical}


def _judge_valley(method: str, x0: Array, numerical: bool) -> Evidence:
    grad, hess = (None, None) if numerical else (rosen_der, rosen_hess)
    result = _minimise(method, rosen, grad, hess, x0, 1e-6)
    yield converged(result)
    yield Check(
        "x is a local minimiser, by the true gradient and Hessian and by the values around it.",
        oracles.check_minimum(rosen, rosen_der, result.x, hess=rosen_hess),
    )


def _known(method: str, draw: Draw) -> Instance:
    """The two gradient methods would need thousands of steps in the others' narrow valleys."""
    easy = ("himmelblau", "logistic")
    hard = () if method.endswith("descent") else ("freudenstein-roth", "wood", "powell-singular")
    return {"method": method, "kind": draw.choice((*easy, *hard)), "seed": draw.integer(0, 999)}


def _beale(method: str) -> Example:
    """From other starts a right method may follow a valley that falls for ever."""
    return Example(f"{method}, Beale", {"method": method, "kind": "beale", "seed": None})


def _judge_known(method: str, kind: str, seed: int | None) -> Evidence:
    p = known_problem(kind, seed)
    result = _minimise(method, p.f, p.grad, p.hess, p.x0, 1e-6)
    yield converged(result)
    yield Check(
        "‖∇f‖ ≤ tol at x, and no curvature is negative: x is some local minimiser.",
        oracles.check_minimum(p.f, p.grad, result.x, hess=p.hess, tol=1e-6),
    )
    if kind == "logistic":
        yield from cross_check_minimum(p.f, p.grad, p.x0, result.x, expression=p.expression)


def _judge_rule(rule: str, kind: str, A: Array, minimiser: Array, x0: Array) -> Evidence:
    p, (make, c1, c2) = SmoothProblem(kind, A, minimiser, x0), _RULES[rule]
    result = reference.gradient_descent(p.f, p.grad, x0, 1e-3, 3, step=make(), history=True)
    yield equal("A step is always found.", result.status, "converged", "max_iterations")
    for before, after in pairwise(entry.x for entry in result.history):
        s, z = after - before, abs(before - minimiser)
        slope, grain = p.grad(before) @ s, 4 * EPS * (abs(before) + abs(after))
        # Rounding enters through the terms of f, and through the last digits of the two points.
        noise = 8 * EPS * (z @ abs(A) @ z + abs(p.f(before))) + abs(p.grad(before)) @ grain
        yield at_most(
            "Each step lowers f, by at least c₁ of what the slope promises if the rule has a c₁.",
            *("shortfall", p.f(after) - p.f(before) - c1 * slope, 0, noise),
        )
        if c2 is not None:
            yield at_most(
                "A Wolfe step leaves at most c₂ of the slope.",
                "share of the slope",
                *(abs(p.grad(after) @ s / slope), c2, abs(p.grad(after)) @ grain / abs(slope)),
            )


FAMILY = Family(
    "smooth",
    "Descent methods on smooth functions",
    ("gradient-descent", "steepest-descent", "newton", "nonlinear-cg", "bfgs-general"),
    (
        Experiment(
            "convex",
            "Ill-conditioned convex functions",
            "A quadratic in up to 12 variables, alone or plus a quartic, hyperbolic, exponential "
            "or log-cosh term. Its condition number goes up to 1e10 for Newton and BFGS, 1e4 for "
            "nonlinear CG and L-BFGS, and 100 for the two gradient methods, whose steps grow in "
            "proportion to it. "
            "tol is 1e-9, or ten times the rounding of the gradient if that is more.",
            _judge_convex,
            tuple(
                Group(method, partial(_with, "method", method, decades), 6 + 2 * decades)
                for method, decades in _DECADES.items()
            ),
        ),
        Experiment(
            "rosenbrock",
            "Rosenbrock's valley",
            "A function that is not convex, in 2 to 6 variables, where all but nonlinear CG also "
            "get no derivatives. It can have two minima, so no peer is asked.",
            _judge_valley,
            tuple(
                Group(m, partial(_valley, m), 4)
                for m in ("nonlinear_cg", "bfgs", "newton", "lbfgs")
            ),
        ),
        Experiment(
            "known-functions",
            "Classic functions and logistic regression",
            "Himmelblau's function and logistic regression for every method. Freudenstein and "
            "Roth's, Wood's, Powell's singular and Beale's for the three faster ones. Each starts "
            "at or near its usual start, and any local minimum is a right answer.",
            _judge_known,
            (
                *(Group(method, partial(_known, method), 6) for method in _DECADES),
                *map(_beale, ("nonlinear_cg", "bfgs", "newton")),
            ),
        ),
        Experiment(
            "step-rules",
            "Step rules",
            "Three steps of gradient descent on the convex functions above, up to condition 1e10. "
            "Each rule's inequalities are recomputed from the points.",
            _judge_rule,
            tuple(Group(rule, partial(_with, "rule", rule, 10), 10) for rule in _RULES),
        ),
        labs.LAB_1,
        labs.LAB_2,
    ),
    Plot(
        "Condition number κ of the quadratic term",
        "‖x − x*‖",
        {"tol/λmin, for ‖x*‖ = 10": lambda k: np.maximum(1e-9, 100 * EPS * k)},
    ),
)
