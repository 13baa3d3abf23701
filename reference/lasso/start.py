"""Where the path starts: a first t, and strictly feasible slacks u + x > 0 and u − x > 0."""

import numpy as np

from ..result import Array
from .problem import Problem


def first_t(problem: Problem, gap: float) -> float:
    """The t whose central point has this gap, 2n/t, or a larger one if λ is tiny.

    The barrier confines x to about 1/tλ. Were that far beyond x's natural size ‖b‖/‖aᵢ‖, it would
    add nothing to AᵀA, and nearly dependent columns would leave Newton's system singular.
    """
    natural = np.linalg.norm(problem.b) / np.sqrt(problem.squares.max())
    return float(max(2 * problem.A.shape[1] / gap, 1 / (problem.lam * 100 * natural)))


def central_slacks(x: Array, weight: float) -> Array:
    """The slacks of the u that minimises φₜ at this x, where weight = tλ."""
    z = weight * x
    larger = np.hypot(1, z) + abs(z)
    smaller = 1 / larger  # This is √(1 + z²) − |z|.
    return (1 + np.where([z > 0, z <= 0], larger, smaller)) / weight


def phase_one(x: Array, u: Array, margin: float) -> Array:
    """Minimise s subject to ±x − u ≤ s until s < 0 (Boyd and Vandenberghe, section 11.4.1).

    This linear program needs no iteration. Raising every uᵢ and lowering s by the same amount keeps
    each constraint as it is, so one step along that ray reaches s = −margin.
    """
    slacks = np.array([u + x, u - x])
    s = -slacks.min()
    return slacks if s < 0 else slacks + s + margin
