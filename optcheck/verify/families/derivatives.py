"""Difference quotients, and the derivatives of the generated problems, against scipy's."""

from functools import partial
from typing import Any

import numpy as np
from scipy import differentiate

import reference
from oracles.generators.classic import classic
from oracles.generators.draw import Draw
from oracles.generators.logistic import logistic
from reference.result import Array

from ..model import EPS, Dot, Evidence, Experiment, Family, Group, Instance, Plot, at_most

_KINDS = ("rosenbrock", "himmelblau", "beale", "freudenstein-roth", "powell-singular", "wood")
# Each formula's order, and which derivative it gives.
_FORMULAS = {
    "forward_gradient": (1, 1),
    "central_gradient": (2, 1),
    "forward_hessian": (1, 2),
    "central_hessian": (2, 2),
}
_STEPS = 10.0 ** -np.arange(1, 11)


def known_problem(kind: str, seed: int | None) -> Any:
    """A classic function or logistic regression, from plain data that a replay can spell.

    Without a seed it has its usual start.
    """
    if seed is None:
        return classic(0, kind=kind, usual_start=True)
    return logistic(seed) if kind == "logistic" else classic(seed, kind=kind)


def _instance(formula: str, draw: Draw) -> Instance:
    kind = draw.choice((*_KINDS, "logistic"))
    return {"formula": formula, "kind": kind, "seed": draw.integer(0, 999)}


def _judge(formula: str, kind: str, seed: int) -> Evidence:
    p, (order, degree) = known_problem(kind, seed), _FORMULAS[formula]
    x, exact, before = p.x0, (p.grad, p.hess)[degree - 1], (p.f, p.grad)[degree - 1]
    true = exact(x)
    size = max(np.abs(true).max(), 1)

    def columns(points: Array) -> Array:
        return np.apply_along_axis(before, 0, points)

    peer = differentiate.jacobian(columns, x, initial_step=0.1, maxiter=4).df
    yield at_most(
        "The problem's own derivative is the one that scipy.differentiate finds.",
        *("difference from scipy", np.abs(peer - true).max(), 1e-8 * size),
    )
    for h in _STEPS:
        # A quotient is a mean of the derivative over its points, which lie within 2h of x.
        E = h * np.eye(len(x))
        moves = [s + sign * t for s in E for t in E for sign in (1, 0, -1)]
        changes = (
            exact(x + d) - true if order == 1 else exact(x + d) + exact(x - d) - 2 * true
            for d in moves
        )
        rounding = 16 * EPS * (abs(p.f(x)) + 1 + np.abs(p.grad(x)) @ np.abs(x)) / h**degree
        error = np.abs(getattr(reference, formula)(p.f, x, h) - true).max()
        yield at_most(
            "The error is within Taylor's bound for the formula's order, plus rounding.",
            *("error", error, max(np.abs(change).max() for change in changes) + rounding),
        )
        if error < size:
            yield Dot(formula, 1 / h, error / size)


FAMILY = Family(
    "derivatives",
    "Derivatives and finite differences",
    ("derivatives", *(formula.replace("_", "-") for formula in _FORMULAS)),
    (
        Experiment(
            "quotients",
            "Difference quotients at every step",
            "Six classic functions and logistic regression, near their usual starts, with steps "
            "from 0.1 to 1e-10. The error first falls with the step, and then rounding takes over.",
            _judge,
            tuple(Group(formula, partial(_instance, formula), 7) for formula in _FORMULAS),
        ),
    ),
    Plot("1/h", "Error, as a share of the derivative", {"h": lambda k: 1 / k}, "step"),
)
