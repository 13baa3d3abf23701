"""The LASSO by the proximal gradient method and by FISTA."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.linalg import norm

import reference
from oracles.generators.draw import Draw
from oracles.generators.lasso import LASSO_KINDS, lasso
from oracles.generators.spd import rotation
from reference.result import Array

from ..model import Dot, Evidence, Experiment, Family, Group, Instance, Plot, at_most, converged
from .lasso import certified, objective

# Long enough for the two bounds to part by a factor of 75.
_STEPS = 300


def _planted(kind: str, draw: Draw) -> Instance:
    p, (of_A, of_b) = lasso(draw, kind=kind), 2 ** draw.integers(-20, 20, 2)
    data = {"A": p.A * of_A, "b": p.b * of_b, "lam": p.lam * of_A * of_b}
    # On nearly parallel columns the plain method takes hundreds of thousands of steps.
    plain = kind != "correlated" and draw.choice((True, False))
    return {**data, "minimiser": p.x * of_b / of_A, "accelerated": not plain}


def _solves(A: Array, b: Array, lam: float, minimiser: Array, accelerated: bool) -> Evidence:
    least = objective(A, b, lam, minimiser)
    tol = 1e-9 * least
    result = (reference.fista if accelerated else reference.proximal_gradient)(A, b, lam, tol)
    yield converged(result)
    excess = objective(A, b, lam, result.x) - least
    yield at_most("The objective is within tol of the planted minimum.", "excess", excess, tol)
    yield from certified(A, b, lam, result.x, tol)


def _graded(draw: Draw) -> Instance:
    """A is square, with singular values from 1 down to as little as 1e-3."""
    n = draw.integer(2, 8)
    values = np.geomspace(1, 10 ** -(draw.integer(2, 12) / 4), n)
    A, lam = rotation(draw, n) * values @ rotation(draw, n), values[-1] / 10
    x = draw.integers(1, 3, n) * (1 - 2 * draw.integers(0, 1, n))
    return {"A": A, "b": A @ x + np.linalg.solve(A.T, lam * np.sign(x)), "lam": lam, "minimiser": x}


def _keeps_rates(A: Array, b: Array, lam: float, minimiser: Array) -> Evidence:
    least, L = objective(A, b, lam, minimiser), float(norm(A, 2) ** 2)
    size = L * float(minimiser @ minimiser)
    methods: dict[str, tuple[Callable[..., Any], str, Callable[[int], float]]] = {
        "proximal gradient": (reference.proximal_gradient, "LR²/(2k)", lambda k: 1 / (2 * k)),
        "FISTA": (
            partial(reference.fista, restart=False),
            "2LR²/(k + 1)²",
            lambda k: 2 / (k + 1) ** 2,
        ),
    }
    for name, (solver, formula, bound) in methods.items():
        history = solver(A, b, lam, 0, _STEPS, step=1 / L, history=True).history
        shares = [(objective(A, b, lam, entry.x) - least) / size for entry in history[1:]]
        worst = max(share / bound(k) for k, share in enumerate(shares, 1))
        statement = f"At every step k, {name} keeps the bound {formula}."
        yield at_most(statement, "share of the bound", worst, 1)
        yield Dot(name, float(np.linalg.cond(A)) ** 2, abs(shares[-1]))


FAMILY = Family(
    "proximal",
    "Proximal gradient and FISTA",
    ("proximal-gradient", "fista"),
    (
        Experiment(
            "proximal-kinds",
            "Every kind of problem, in awkward units",
            "A and b are each scaled by 2⁻²⁰ to 2²⁰, and steps are found by backtracking. tol is "
            "1e-9 of the minimum. Nearly parallel columns are given to FISTA alone.",
            _solves,
            tuple(Group(kind, partial(_planted, kind), 10) for kind in LASSO_KINDS),
        ),
        Experiment(
            "proximal-rates",
            "The two rates",
            f"{_STEPS} steps of length 1/L, without restarts, where L = ‖A‖₂² and R is the "
            "distance from the start to the minimiser. AᵀA has a condition number of up to 1e6.",
            _keeps_rates,
            (Group("graded", _graded, 20),),
        ),
    ),
    Plot(
        "Condition number κ of AᵀA",
        f"(F − F*) / LR² after {_STEPS} steps",
        {
            "1/(2k), the plain bound": lambda kappa: 0 * kappa + 1 / (2 * _STEPS),
            "2/(k + 1)², with momentum": lambda kappa: 0 * kappa + 2 / (_STEPS + 1) ** 2,
        },
    ),
)
