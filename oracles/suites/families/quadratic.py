"""Solving Ax = b for a positive definite A, until ‖Ax − b‖₂ ≤ tol."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...conventions.contracts import CONTRACTS
from ...generators.draw import Draw
from ...generators.spd import integer_spd, mild_spd_matrix, rotation, spd
from ..checks.claims import (
    never_falsely_converged,
    solves,
    starts_at_optimum,
    status_properties,
    stops_promptly,
)
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.miscount import through_miscount
from ..checks.path import counts_steps
from ..checks.rows import Rows
from ..checks.stop_rule import StopRule
from ..model import Aspect, Pool, Property
from ..no_answer import INTEGER_INPUT
from .hints import ASSUMES_SCALE


@dataclass(frozen=True, eq=False)
class QuadraticCase:
    A: Array
    b: Array
    x0: Array
    tol: float = 1e-6
    max_iter: int = 1000

    gradient_source = "grad = lambda x: A @ x - b\n"

    @property
    def n(self) -> int:
        return len(self.b)

    @cached_property
    def x(self) -> Array:
        return np.linalg.lstsq(self.A, self.b)[0].astype(float)

    def f(self, x: Array) -> float:
        return float(x @ self.A @ x / 2 - self.b @ x)

    def gradient(self, x: Array) -> Array:
        return self.A @ x - self.b


def system(A: Any, b: Any, x0: Any = 0, tol: float = 1e-6, max_iter: int = 1000) -> QuadraticCase:
    """A fixed case. A flat list A is the diagonal, and a number stands for a vector of it."""
    A = np.array(A, float)
    zero = np.zeros(len(A))
    return QuadraticCase(np.diag(A) if A.ndim == 1 else A, b + zero, x0 + zero, tol, max_iter)


def _drift(case: QuadraticCase, x: Array) -> float:
    """An updated residual strays from Ax − b by rounding in every step, the largest included."""
    sizes = abs(case.A) @ (abs(x) + abs(case.x0)) + abs(case.b)
    return float(8 * case.n * EPS * np.linalg.norm(sizes))


def _lookalikes(case: QuadraticCase, x: Array, previous: Array) -> dict[str, float]:
    r, norm = case.gradient(x), np.linalg.norm
    return {
        "‖Ax − b‖²": r @ r,
        "‖Ax − b‖ / ‖b‖": float(norm(r) / norm(case.b)),
        "the residual relative to the first one": float(norm(r) / norm(case.gradient(case.x0))),
        "the largest component of Ax − b": abs(r).max(),
        "the length of the step": float(norm(x - previous)),
    }


RULE = StopRule(
    CONTRACTS["conjugate-gradients"].stop[0],
    noise=_drift,
    source="error = lambda x: np.linalg.norm(A @ x - b)",
    witness=system([1.1, 1.3, 1.6, 2, 2.5, 3.1], [3, -2, 4, 1, -3, 2], 1, 1e-9),
    lookalikes=_lookalikes,
)


def mild(draw: Draw, least: int = 2, most: int = 6) -> QuadraticCase:
    """Whole numbers and a condition number below about 20, where rounding plays no part."""
    n = draw.integer(least, most)
    A, x = mild_spd_matrix(draw, n), draw.integers(-4, 4, n)
    away = np.array([draw.choice((1.0, -1.0, 2.0, -2.0, 3.0)) for _ in range(n)])
    return QuadraticCase(A, A @ x, x + away)


def _ordinary(draw: Draw) -> QuadraticCase:
    if draw.choice(("integer", "spectrum")) == "integer":
        problem = integer_spd(draw, n=draw.integer(1, 5))
    else:
        problem = spd(draw, condition=10.0 ** draw.integer(1, 3))
    x0 = draw.integers(-3, 3, len(problem.b))
    return QuadraticCase(problem.A, problem.b, x0, draw.choice((1e-6, 1e-3)))


def _at_optimum(draw: Draw) -> QuadraticCase:
    case = mild(draw, 1, 3)
    return replace(case, x0=case.x.round() + draw.choice((0, 2**-30)))


def _shifted(draw: Draw) -> QuadraticCase:
    case = mild(draw)
    shift = np.full(case.n, draw.choice((100, -1000)))
    return replace(case, b=case.b + case.A @ shift, x0=case.x0 + shift)


def _scaled(draw: Draw) -> QuadraticCase:
    case, scale = mild(draw), draw.choice((64, 1 / 64))
    return replace(case, A=scale * case.A, b=scale * case.b, tol=scale * 1e-4)


def _rotated(draw: Draw) -> QuadraticCase:
    case = mild(draw)
    Q = np.eye(case.n)[draw.permutation(case.n)] @ rotation(draw, case.n)
    A = Q @ case.A @ Q.T
    return replace(case, A=(A + A.T) / 2, b=Q @ case.b, x0=Q @ case.x0)


PATHS = Pool(
    "quadratic-paths",
    (
        system([1, 3], 1, (2, 1)),
        system([1, 3, 10], 1),
        system([[2, 1, 0], [1, 3, 1], [0, 1, 4]], (1, 2, 3), (2, -1, 1)),
        system([1, 2, 4, 8, 16], (5, 4, 3, 2, 1)),
        system([0.01, 0.03], (0.01, 0.01), tol=1e-8),
    ),
    partial(mild, least=3),
    3,
)
_ORDINARY = Pool(
    "quadratic",
    (
        system([1], 1),
        system([1, 1], (1, 2)),
        system([[2, 1], [1, 3]], (1, 2), (2, -1)),
        system([1, 3, 10], 1),
        system([[2, 1], [1, 3]], 0, (1, 1)),
        system([1, 3, 10, 30, 100, 300, 1000, 3000, 10000], 1),  # takes more than n steps
    ),
    _ordinary,
    8,
)
_AT_OPTIMUM = Pool("solved", (system([1], 1, 1), system([1, 2], 0)), _at_optimum, 2)
_INTEGERS = QuadraticCase(np.array([[2, 1], [1, 3]]), np.array([1, 2]), np.array([0, 0]))
_EXTREME = (
    system([2e6, 6e6], (2e6, 2e6), tol=1),
    system([1, 3, 10], 1e-6, tol=1e-12),
    system([1e-12, 3e-12], 1e-12, tol=1e-18),
)
_HOPELESS = (system([1, -1], 1, max_iter=20), system([1, 0], 1, max_iter=20))


def properties(method: tuple[Property, ...]) -> tuple[Property, ...]:
    """A whole suite around a method's own properties."""
    row = Rows(partial(solves, RULE))
    return (
        Property(
            "solves",
            Aspect.ANSWER,
            "For a positive definite A it reaches a point with ‖Ax − b‖ ≤ tol.",
            solves(RULE),
            _ORDINARY,
        ),
        *status_properties(RULE, _ORDINARY, PATHS),
        starts_at_optimum(RULE, _AT_OPTIMUM),
        leaves_inputs_unchanged(_ORDINARY),
        counts_steps(RULE, PATHS),
        *(through_miscount(RULE.witness, prop) for prop in method),
        row(
            Aspect.INVARIANCE,
            "shift-x",
            "It works as well when the solution lies far from the origin.",
            "A tolerance may be taken relative to the size of x or b.",
            generate=_shifted,
            count=2,
        ),
        row(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when A, b and tol are multiplied by a constant.",
            ASSUMES_SCALE,
            generate=_scaled,
            count=3,
        ),
        row(
            Aspect.INVARIANCE,
            "rotate",
            "It works as well when the axes are reordered and rotated.",
            generate=_rotated,
            count=2,
        ),
        stops_promptly(RULE),
        row(
            Aspect.ADVICE,
            "integers",
            "It accepts arrays of integers.",
            INTEGER_INPUT,
            examples=(_INTEGERS,),
        ),
        row(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes when A or b is a million times larger or smaller, or more.",
            ASSUMES_SCALE,
            examples=_EXTREME,
        ),
        Property(
            "no-minimum",
            Aspect.ADVICE,
            "It does not falsely report 'converged' when A is indefinite or singular.",
            never_falsely_converged(RULE),
            Pool("hopeless", _HOPELESS),
        ),
    )
