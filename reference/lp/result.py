"""What the LP solvers return."""

from dataclasses import dataclass

from ..result import Array, Result


@dataclass(frozen=True, kw_only=True, eq=False)
class LPResult(Result[Array]):
    """The answer to min or max cᵀx, Ax = b, x ≥ 0."""

    y: Array
    """Multipliers of Ax = b: the change of the optimum for a unit change of b. bᵀy = fun."""
    z: Array
    """Multipliers of x ≥ 0: c − Aᵀy when minimising and Aᵀy − c when maximising, so z ≥ 0."""
    farkas: Array | None = None
    """When infeasible, a vector with Aᵀ·farkas ≤ 0 and bᵀ·farkas > 0."""
    ray: Array | None = None
    """When unbounded, a vector ≥ 0 with A·ray = 0 along which the feasible x improves."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Multipliers:
    """A number for each constraint of the general form, with the signs of scipy's `marginals`.

    ub ≤ 0, lower ≥ 0 and upper ≤ 0, and an infinite bound has 0. Their combination is
    A_ubᵀ·ub + A_eqᵀ·eq + lower + upper, and their value is b_ubᵀ·ub + b_eqᵀ·eq plus each finite
    bound times its multiplier.
    """

    ub: Array
    eq: Array
    lower: Array
    upper: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class LinprogResult(Result[Array]):
    """The answer to a linear program in general form."""

    multipliers: Multipliers
    """At an optimum, their combination is c and their value is fun."""
    farkas: Multipliers | None = None
    """When infeasible, multipliers whose combination is 0 and whose value is positive."""
    ray: Array | None = None
    """When unbounded, a direction with cᵀ·ray < 0 along which x stays feasible."""
