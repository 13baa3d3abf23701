"""A strictly feasible start: slacks u + x > 0 and u − x > 0."""

import numpy as np

from ..result import Array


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
