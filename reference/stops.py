"""Stop rules: what must fall to tol. Pass one to any descent method as `stop=`.

A rule is a function from a `State` to a number. The method has converged when that number is at
most tol, and its history records the number as `error`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.linalg.blas import dnrm2

from .result import Array

__all__ = ["State", "StopRule", "gradient_norm", "last_direction", "relative_gradient_norm"]


@dataclass(frozen=True, kw_only=True, eq=False)
class State:
    """Where a descent method stands."""

    x: Array
    fun: float
    gradient: Array
    first_gradient: Array
    direction: Array | None
    """The direction of the step that led here, or None at the start."""


StopRule = Callable[[State], float]


def gradient_norm(state: State) -> float:
    """‖∇f‖₂. The default, and the rule of labs 2 and 3."""
    return dnrm2(state.gradient)


def relative_gradient_norm(state: State) -> float:
    """‖∇f‖₂ over its value at the start, which does not depend on the units of f."""
    norm = dnrm2(state.gradient)
    return norm and norm / (dnrm2(state.first_gradient) or norm)


def last_direction(state: State) -> float:
    """max|dᵢ| of the step just taken. The rule of lab 1, under which the last pass counts."""
    return math.inf if state.direction is None else float(abs(state.direction).max())
