"""The LASSO by the log barrier."""

from functools import partial

import numpy as np
from numpy.linalg import norm

import oracles
import reference
from oracles.generators.draw import Draw
from oracles.generators.lasso import LASSO_KINDS, lasso
from oracles.generators.spd import rotation
from oracles.peers import cross_check_lasso
from reference.result import Array

from ..model import (
    EPS,
    Check,
    Dot,
    Evidence,
    Experiment,
    Family,
    Group,
    Instance,
    Plot,
    at_most,
    converged,
)

_EXACT_ENTRIES = 200


def objective(A: Array, b: Array, lam: float, x: Array) -> float:
    return float(norm(A @ x - b) ** 2 / 2 + lam * abs(x).sum())


def certified(A: Array, b: Array, lam: float, x: Array, tol: float) -> Evidence:
    yield Check(
        "The duality gap, recomputed, is at most tol.", oracles.check_lasso(A, b, lam, x, tol=tol)
    )
    yield Check(
        "The subgradient conditions hold, and the gap is small beside the objective.",
        oracles.check_lasso(A, b, lam, x),
    )
    if A.size <= _EXACT_ENTRIES:
        yield Check(
            f"With at most {_EXACT_ENTRIES} entries in A, the gap is also small in fractions.",
            oracles.check_lasso(A, b, lam, x, exact=True),
        )
    yield from cross_check_lasso(A, b, lam, x, tol=tol)


def _options(draw: Draw) -> Instance:
    return {"polish": draw.choice((True, False)), "gamma": draw.choice((10, 100))}


def _planted(kind: str, draw: Draw) -> Instance:
    shape = draw.choice(((None, None), (None, None), (30, 8), (120, 40)))
    m, n = shape[::-1] if kind == "wide" else shape
    p, (of_A, of_b) = lasso(draw, kind=kind, m=m, n=n), 2 ** draw.integers(-20, 20, 2)
    data = {"A": p.A * of_A, "b": p.b * of_b, "lam": p.lam * of_A * of_b}
    return {**data, "minimiser": p.x * of_b / of_A, **_options(draw)}


def _graded(penalised: bool, draw: Draw) -> Instance:
    """A has singular values from 1 down to as little as 1e-5. b is made to fit the minimiser."""
    n = draw.integer(2, 10)
    m, values = n + draw.integer(1, 10), np.geomspace(1, 10 ** -(draw.integer(0, 10) / 2), n)
    U, V = rotation(draw, m), rotation(draw, n)
    x, lam = draw.integers(-2, 2, n), penalised * values[-1] * 10.0 ** -draw.integer(0, 2)
    subgradient = np.where(x, np.sign(x), draw.integers(-3, 3, n) / 4)
    A, residual = U[:, :n] * values @ V, U[:, :n] @ (lam * V @ subgradient / values) + U[:, n]
    return {"A": A, "b": A @ x + residual, "lam": lam, "minimiser": x, **_options(draw)}


def _judge(A: Array, b: Array, lam: float, minimiser: Array, polish: bool, gamma: int) -> Evidence:
    least = objective(A, b, lam, minimiser)
    tol = 1e-7 * least
    result = reference.barrier_lasso(A, b, lam, tol, gamma=gamma, polish=polish)
    yield converged(result)
    excess = objective(A, b, lam, result.x) - least
    yield at_most("The objective is within tol of the planted minimum.", "excess", excess, tol)
    yield from certified(A, b, lam, result.x, tol)
    if minimiser.any():
        series = "least squares" if lam == 0 else "polished" if polish else "barrier alone"
        error = float(norm(result.x - minimiser) / norm(minimiser))
        yield Dot(series, float(np.linalg.cond(A)) ** 2, error)


FAMILY = Family(
    "lasso",
    "LASSO",
    ("lasso",),
    (
        Experiment(
            "lasso-kinds",
            "Every kind of problem, in awkward units",
            "Up to 120 × 40 or 40 × 120, with A and b each scaled by 2⁻²⁰ to 2²⁰, γ of 10 or 100, "
            "and with or without polishing. tol is 1e-7 of the minimum.",
            _judge,
            tuple(Group(kind, partial(_planted, kind), 12) for kind in LASSO_KINDS),
        ),
        Experiment(
            "lasso-conditioning",
            "Nearly dependent columns",
            "AᵀA has a condition number of up to 1e10, and λ is zero or at most A's smallest "
            "singular value. tol is 1e-7 of the minimum.",
            _judge,
            (
                Group("λ > 0", partial(_graded, True), 30),
                Group("λ = 0", partial(_graded, False), 10),
            ),
        ),
    ),
    Plot(
        "Condition number κ of AᵀA",
        "‖x − x*‖ / ‖x*‖",
        {"εκ, rounding": lambda k: EPS * k},
    ),
)
