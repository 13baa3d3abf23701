"""Convex quadratic programs in whole numbers, with the answer and its multipliers planted.

x, the active constraints and their multipliers are drawn first. q is then what makes the gradient
balance them.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Array
from ._rank import independent_rows
from .draw import Draw, Seed, as_draw, pick

__all__ = ["QuadraticProgram", "quadratic_program"]

QP_KINDS = ("definite", "semidefinite", "degenerate", "unconstrained")


@dataclass(frozen=True)
class QuadraticProgram:
    """Minimise (or maximise) ½xᵀPx + qᵀx subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and bounds."""

    kind: str
    P: Array
    q: Array
    A_ub: Array
    b_ub: Array
    A_eq: Array
    b_eq: Array
    bounds: Array
    """A row (lower, upper) for each variable."""
    x: Array
    y_ub: Array
    y_eq: Array
    maximize: bool = False

    @property
    def arguments(self) -> tuple[Any, ...]:
        """For `check_qp(*qp.arguments, x=x)`."""
        return self.P, self.q, self.A_ub, self.b_ub, self.A_eq, self.b_eq, self.bounds

    @property
    def value(self) -> float:
        """The optimal value."""
        return float(self.x @ self.P @ self.x / 2 + self.q @ self.x)


def quadratic_program(
    seed: Seed, *, kind: str | None = None, n: int | None = None, maximize: bool = False
) -> QuadraticProgram:
    """A program in n ≥ 2 variables. Whatever is None is drawn.

    definite       x is unique, and every active constraint has a multiplier that is not zero
    semidefinite   P is singular, so x need not be unique
    degenerate     as definite, but some active constraints have a multiplier of zero
    unconstrained  no rows and no bounds
    """
    draw = as_draw(seed)
    kind = pick(draw, "kind", kind, QP_KINDS)
    n = draw.integer(2, 6) if n is None else n
    if n < 2:
        raise ValueError(f"n must be at least 2, not {n}")
    rank = draw.integer(1, n - 1) if kind == "semidefinite" else n
    root = independent_rows(draw.integers(-2, 2, rank, n))
    P, x = root.T @ root + (rank == n) * np.eye(n), draw.integers(-3, 3, n)

    constrained, least = kind != "unconstrained", int(kind != "degenerate")
    k, m = constrained * draw.integer(1, n), constrained * draw.integer(0, n // 2)
    A_ub, A_eq = draw.integers(-3, 3, k, n), independent_rows(draw.integers(-3, 3, m + 1, n))[:m]
    slacks = draw.integers(0, 1, k) * draw.integers(1, 4, k)
    y_ub, y_eq = 0 - (slacks == 0) * draw.integers(least, 2, k), draw.integers(-2, 2, m)
    bounds, z = _bounds(draw, x, constrained * draw.integers(-1, 2, n), least)
    q, sense = y_ub @ A_ub + y_eq @ A_eq + z - P @ x, -1 if maximize else 1
    rows = A_ub, A_ub @ x + slacks, A_eq, A_eq @ x
    return QuadraticProgram(
        kind, sense * P + 0, sense * q + 0, *rows, bounds, x, sense * y_ub, sense * y_eq, maximize
    )


def _bounds(draw: Draw, x: Array, sides: Array, least: int) -> tuple[Array, Array]:
    """With their multipliers. A side is 0 for free, 1 at a lower bound, −1 at an upper, 2 boxed."""
    room = np.where(sides == 0, np.inf, draw.integers(1, 4, len(x)))
    lower, upper = np.where(sides == 1, x, x - room), np.where(sides == -1, x, x + room)
    return np.column_stack([lower, upper]), sides * (sides < 2) * draw.integers(least, 3, len(x))
