"""Line searches by themselves, and the directions of L-BFGS."""

import warnings
from functools import partial
from typing import Any

import numpy as np
from numpy.linalg import norm
from scipy.optimize import LbfgsInvHessProduct, line_search

import reference
from oracles.conventions.rays import Ray
from oracles.generators.classic import KINDS, classic
from oracles.generators.draw import Draw
from oracles.peers import Agreement, Opinion
from reference.result import Array

from ..model import EPS, Dot, Evidence, Experiment, Family, Group, Instance, Plot, at_most

# scipy is asked about our step with this much more room, so that its rounding cannot decide.
_ROOM = 1e-6


def _ray(search: str, draw: Draw) -> Instance:
    problem = classic(draw)
    # No stationary point lies halfway between the starts, which are tenths.
    x = problem.x0 + 0.05
    g = problem.grad(x)
    d = -g / norm(g) * draw.integers(1, 9, len(x)) * 10.0 ** draw.integer(-6, 6)
    c1, c2 = draw.choice(((1e-4, 0.9), (1e-4, 0.1), (0.3, 0.4), (1e-3, 0.01)))
    return {"search": search, "kind": problem.kind, "x": x, "d": d, "c1": c1, "c2": c2}


def _judge_search(search: str, kind: str, x: Array, d: Array, c1: float, c2: float) -> Evidence:
    problem = classic(0, kind=kind)
    ray = Ray(problem.f, problem.grad, x, d, c1, c2)
    t = getattr(reference, search)(ray.f, ray.grad, x, d, c1, *[c2] * (search == "wolfe"))
    yield at_most(
        "f falls by at least c₁ of what the slope promises.",
        *("share of the promised fall lost", 1 - ray.gain(t), 1 - c1, ray.gain_noise(t)),
    )
    if search == "wolfe":
        yield at_most("At most c₂ of the slope is left.", "share left", abs(ray.tilt(t)), c2)
    elif t < 1:
        statement = "Backtracking has refused the step that is twice as long."
        yield at_most(statement, "its share of the fall", ray.gain(2 * t), c1, ray.gain_noise(t))
    yield _scipy_keeps(ray, t, curvature=search == "wolfe")


def _scipy_keeps(ray: Ray, t: float, *, curvature: bool) -> Opinion:
    """Along t·d its first trial is our step, which it returns only if the conditions hold.

    With a gradient of zero there, Armijo's condition is all that it tests.
    """
    grad: Any = ray.grad if curvature else np.zeros_like
    c1, c2 = ray.c1 * (1 - _ROOM), ray.c2 * (1 + _ROOM)
    with warnings.catch_warnings(action="ignore"):
        theirs = line_search(ray.f, grad, ray.x, t * ray.d, ray.grad(ray.x), c1=c1, c2=c2)[0]
    outcome = Agreement.AGREES if theirs == 1 else Agreement.DISAGREES
    return Opinion("scipy", outcome, f"of our step {t:.6g} it takes the share {theirs}")


def _start(kind: str, draw: Draw) -> Instance:
    return {"kind": kind, "x0": classic(draw, kind=kind).x0, "memory": draw.integer(1, 6)}


def _judge_directions(kind: str, x0: Array, memory: int) -> Evidence:
    problem = classic(0, kind=kind)
    result = reference.lbfgs(problem.f, problem.grad, x0, 1e-2, 12, memory, history=True)
    points = np.array([entry.x for entry in result.history])
    gradients = np.array([problem.grad(x) for x in points])
    S, Y = np.diff(points, axis=0), np.diff(gradients, axis=0)
    for k in range(1, len(S)):
        kept, scale = slice(max(k - memory, 0), k), S[k - 1] @ Y[k - 1] / (Y[k - 1] @ Y[k - 1])
        # scipy starts from I. With each y scaled by γ, its matrix is that from γI, over γ.
        d = -LbfgsInvHessProduct(S[kept], scale * Y[kept]).matvec(gradients[k])
        angle = float(norm(S[k] / norm(S[k]) - d / norm(d)))
        yield at_most(
            "Each step goes along −H∇f, with scipy's H of the last `memory` steps.",
            *("angle", angle, 1e-6, 4 * EPS * norm(points[k]) / norm(S[k])),
        )
        yield Dot(kind, float(np.linalg.cond(problem.hess(points[k]))), angle)


FAMILY = Family(
    "line-searches",
    "Line searches and L-BFGS",
    ("armijo", "wolfe", "lbfgs"),
    (
        Experiment(
            "searches",
            "One search on the classic functions",
            "Rosenbrock's, Himmelblau's and the other classic functions, along a direction that "
            "points downhill and is from 1e-6 to 1e7 long. The conditions are recomputed from the "
            "step, and scipy's `line_search` must accept it as its own first trial.",
            _judge_search,
            tuple(Group(search, partial(_ray, search), 30) for search in ("armijo", "wolfe")),
        ),
        Experiment(
            "limited-memory",
            "The directions of L-BFGS",
            "Twelve steps on each classic function, with a memory of 1 to 6. Each direction is "
            "recomputed by scipy's `LbfgsInvHessProduct`. The page on descent methods has the "
            "answers of L-BFGS.",
            _judge_directions,
            tuple(Group(kind, partial(_start, kind), 3) for kind in KINDS),
        ),
    ),
    Plot(
        "Condition number κ of the Hessian",
        "Angle to scipy's direction",
        {"ε·κ": lambda k: EPS * k},
    ),
)
