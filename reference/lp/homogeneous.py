"""One step of the homogeneous self-dual method, with Mehrotra's predictor and corrector.

The program min cᵀx, Ax = b, x ≥ 0 and its dual are embedded in a system that is always solvable:

    Ax = bτ,    Aᵀy + z = cτ,    bᵀy − cᵀx = κ,    x, z, τ, κ ≥ 0.

In the limit either τ > 0, and (x, y, z)/τ is optimal, or κ > 0, and then bᵀy > 0 proves the
program infeasible or cᵀx < 0 proves its dual infeasible. See Xu, Hung and Ye, "A simplified
homogeneous and self-dual linear programming algorithm and its implementation" (1996).

Vectors may carry a second axis, and numbers a first, that runs over a batch of programs.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..result import Array

Solve = Callable[[Array, Array], tuple[Array, Array]]


class Constraints(Protocol):
    """The matrix A, and all the linear algebra that the method asks of it."""

    def times(self, x: Array) -> Array: ...

    def transposed_times(self, y: Array) -> Array: ...

    def factor(self, w: Array) -> Solve:
        """The map from (f, g) to the (u, v) with Aᵀv − diag(w) u = f and Au = g."""


class Embedding(NamedTuple):
    c: Array
    A: Constraints
    b: Array
    signed: NDArray[np.bool_]
    """Where x ≥ 0 is required. Any other variable is free, and its z stays 0."""


class Point(NamedTuple):
    """An iterate, or a direction."""

    x: Array
    y: Array
    z: Array
    tau: Array
    kappa: Array

    def moved(self, alpha: Array | float, d: "Point") -> "Point":
        return Point(*(value + alpha * change for value, change in zip(self, d, strict=True)))


def start(lp: Embedding) -> Point:
    """The point on the central path at which every product xⱼzⱼ and τκ is 1."""
    x = lp.signed * np.ones_like(lp.c)
    one = np.ones(x.shape[1:])
    return Point(x, np.zeros_like(lp.b), x, one, one)


def complementarity(lp: Embedding, p: Point) -> Array:
    """μ, the mean of the products xⱼzⱼ and τκ. All residuals fall in proportion to it."""
    return (dot(p.x, p.z) + p.tau * p.kappa) / (lp.signed.sum() + 1)


def step(lp: Embedding, p: Point) -> tuple[Point, Point]:
    """The next iterate, and the end of the full predictor step.

    The second may leave x, z ≥ 0, but it meets the equations, and near the limit its error is
    the square of p's. So it is the better guess at the answer.
    """
    newton = _newton_system(lp, p)
    mu = complementarity(lp, p)

    predictor = newton(1.0, -p.x * p.z, -p.tau * p.kappa)
    reach = np.minimum(1.0, _distance_to_boundary(lp, p, predictor))
    sigma = (1 - reach) ** 3

    corrector = newton(
        1 - sigma,
        sigma * mu - p.x * p.z - predictor.x * predictor.z,
        sigma * mu - p.tau * p.kappa - predictor.tau * predictor.kappa,
    )
    alpha = np.minimum(1.0, 0.99 * _distance_to_boundary(lp, p, corrector))
    return p.moved(alpha, corrector), p.moved(1.0, predictor)


def dot(u: Array, v: Array) -> Array:
    """uᵀv, for each program of a batch."""
    return np.einsum("i...,i...->...", u, v)


def _newton_system(lp: Embedding, p: Point) -> Callable[[Array | float, Array, Array], Point]:
    """Factor once, and return the map from (η, r_xz, r_τκ) to the solution of

    A Δx − b Δτ = η r_primal              Z Δx + X Δz = r_xz
    AᵀΔy + Δz − c Δτ = η r_dual           κ Δτ + τ Δκ = r_τκ
    bᵀΔy − cᵀΔx − Δκ = η r_gap
    """
    c, A, b, signed = lp
    r_primal = b * p.tau - A.times(p.x)
    r_dual = c * p.tau - A.transposed_times(p.y) - p.z
    r_gap = p.kappa + dot(c, p.x) - dot(b, p.y)

    # Eliminate Δz and Δκ. Then (Δx, Δy) = (u, v) + Δτ (u_τ, v_τ), and the gap's row gives Δτ.
    inverse_x = signed / np.where(signed, p.x, 1.0)
    solve = A.factor(p.z * inverse_x)
    u_tau, v_tau = solve(c, b)
    pivot = p.kappa / p.tau - dot(c, u_tau) + dot(b, v_tau)
    # Once κ is below the rounding of bᵀy − cᵀx, that row is noise, and τ had better stay put.
    pivot = np.where(p.kappa < 1e-15 * p.tau, np.inf, pivot)

    def direction(eta: Array | float, r_xz: Array, r_tau_kappa: Array) -> Point:
        u, v = solve(eta * r_dual - r_xz * inverse_x, eta * r_primal)
        dtau = (eta * r_gap + r_tau_kappa / p.tau + dot(c, u) - dot(b, v)) / pivot
        dx, dy = u + dtau * u_tau, v + dtau * v_tau
        dz = (r_xz - p.z * dx) * inverse_x
        return Point(dx, dy, dz, dtau, (r_tau_kappa - p.kappa * dtau) / p.tau)

    return direction


def _distance_to_boundary(lp: Embedding, p: Point, d: Point) -> Array:
    """The largest α that keeps x, z, τ and κ non-negative along d. It may be infinite."""
    rates = np.minimum(d.x / p.x, d.z / p.z).min(axis=0, where=lp.signed, initial=0.0)
    return 1 / np.abs(np.minimum(rates, np.minimum(d.tau / p.tau, d.kappa / p.kappa)))
