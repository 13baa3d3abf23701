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

ROUNDING = 1e-15
"""The error of a computed sum, as a share of the sum of its terms' magnitudes: a few eps."""
# κ/τ falls to 0 if there is an optimum, and grows without limit if there is none.
_NEAR_AN_OPTIMUM = 1e-2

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
    rounding: Callable[["Point"], tuple[Array, Array, Array]] | None = None
    """That of Ax − bτ, Aᵀy + z − cτ and bᵀy − cᵀx at a point. Only a large program needs it."""


class Point(NamedTuple):
    """An iterate, or a direction."""

    x: Array
    y: Array
    z: Array
    tau: Array
    kappa: Array

    def moved(self, alpha: Array | float, d: "Point") -> "Point":
        return Point(*(value + alpha * change for value, change in zip(self, d, strict=True)))


Newton = Callable[[Array | float, Array, Array], Point]
"""Solves the equations of `_newton_system` for one right-hand side."""


def start(lp: Embedding) -> Point:
    """The point on the central path at which every product xⱼzⱼ and τκ is 1."""
    x = lp.signed * np.ones_like(lp.c)
    one = np.ones(x.shape[1:])
    return Point(x, np.zeros_like(lp.b), x, one, one)


def complementarity(lp: Embedding, p: Point) -> Array:
    """μ, the mean of the products xⱼzⱼ and τκ. All residuals fall in proportion to it."""
    return (dot(p.x, p.z) + p.tau * p.kappa) / (lp.signed.sum() + 1)


def residuals(lp: Embedding, p: Point) -> tuple[Array, Array]:
    """By how much p misses Ax = bτ, and Aᵀy + z = cτ."""
    return lp.b * p.tau - lp.A.times(p.x), lp.c * p.tau - lp.A.transposed_times(p.y) - p.z


def step(lp: Embedding, p: Point, recentrings: int = 0) -> tuple[Point, Point]:
    """The next iterate, and the end of the full predictor step.

    The second may leave x, z ≥ 0, but it meets the equations, and near the limit its error is
    the square of p's. So it is the better guess at the answer. `recentrings` is for a single
    program, not a batch.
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
    if recentrings:
        corrector = _recentred(lp, p, corrector, newton, sigma * mu, recentrings)
    alpha = np.minimum(1.0, 0.99 * _distance_to_boundary(lp, p, corrector))
    return p.moved(alpha, corrector), p.moved(1.0, predictor)


def dot(u: Array, v: Array) -> Array:
    """uᵀv, for each program of a batch."""
    return np.einsum("i...,i...->...", u, v)


def _newton_system(lp: Embedding, p: Point) -> Newton:
    """Factor once, and return the map from (η, r_xz, r_τκ) to the solution of

    A Δx − b Δτ = η r_primal              Z Δx + X Δz = r_xz
    AᵀΔy + Δz − c Δτ = η r_dual           κ Δτ + τ Δκ = r_τκ
    bᵀΔy − cᵀΔx − Δκ = η r_gap
    """
    c, A, b, signed, rounding = lp
    r_primal, r_dual = residuals(lp, p)
    gap_noise = ROUNDING * p.tau
    if rounding:
        # To chase a residual that is mere rounding would only send x far along the optimal face.
        primal_noise, dual_noise, gap_noise = rounding(p)
        r_primal = np.where(abs(r_primal) < primal_noise, 0.0, r_primal)
        r_dual = np.where(abs(r_dual) < dual_noise, 0.0, r_dual)
    r_gap = p.kappa + dot(c, p.x) - dot(b, p.y)

    # Eliminate Δz and Δκ. Then (Δx, Δy) = (u, v) + Δτ (u_τ, v_τ), and the gap's row gives Δτ.
    inverse_x = signed / np.where(signed, p.x, 1.0)
    solve = A.factor(p.z * inverse_x)
    if rounding and p.kappa < _NEAR_AN_OPTIMUM * p.tau:
        # (u_τ, v_τ) is then close to (x, y)/τ, and the small difference is found more exactly.
        u_tau, v_tau = solve(r_dual + 2 * p.z, r_primal)
        u_tau, v_tau = (p.x + u_tau) / p.tau, (p.y + v_tau) / p.tau
    else:
        u_tau, v_tau = solve(c, b)
    pivot = p.kappa / p.tau - dot(c, u_tau) + dot(b, v_tau)
    # Once κ is below the rounding of bᵀy − cᵀx, that row is noise, and τ had better stay put.
    pivot = np.where(p.kappa < gap_noise, np.inf, pivot)

    def direction(eta: Array | float, r_xz: Array, r_tau_kappa: Array) -> Point:
        u, v = solve(eta * r_dual - r_xz * inverse_x, eta * r_primal)
        dtau = (eta * r_gap + r_tau_kappa / p.tau + dot(c, u) - dot(b, v)) / pivot
        dx, dy = u + dtau * u_tau, v + dtau * v_tau
        dz = (r_xz - p.z * dx) * inverse_x
        return Point(dx, dy, dz, dtau, (r_tau_kappa - p.kappa * dtau) / p.tau)

    return direction


def _recentred(
    lp: Embedding, p: Point, d: Point, newton: Newton, target: Array, rounds: int
) -> Point:
    """Lengthen the step along d, by moving the products xⱼzⱼ that block it towards the others.

    See Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming"
    (1996). Each round tries a longer step, and asks for its products to be within a factor of 10
    of the target. It is kept if it helps, and a step of nine tenths needs no help.
    """

    def change(products: Array) -> Array:
        return np.maximum(np.clip(products, target / 10, 10 * target) - products, -10 * target)

    for _ in range(rounds):
        if (reach := _distance_to_boundary(lp, p, d)) > 0.9:
            break
        trial = p.moved(np.minimum(1.0, 1.5 * reach + 0.1), d)
        correction = newton(0.0, change(trial.x * trial.z), change(trial.tau * trial.kappa))
        better = d.moved(1.0, correction)
        if not _distance_to_boundary(lp, p, better) > 1.01 * reach:
            break
        d = better
    return d


def _distance_to_boundary(lp: Embedding, p: Point, d: Point) -> Array:
    """The largest α that keeps x, z, τ and κ non-negative along d. It may be infinite."""
    rates = np.minimum(d.x / p.x, d.z / p.z).min(axis=0, where=lp.signed, initial=0.0)
    return 1 / np.abs(np.minimum(rates, np.minimum(d.tau / p.tau, d.kappa / p.kappa)))
