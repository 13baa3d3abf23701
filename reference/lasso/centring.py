"""The inner loop: Newton's method on φₜ = t(½‖Ax − b‖² + λ1ᵀu) − Σ ln(u + x) − Σ ln(u − x).

With p = 1/(u + x) and q = 1/(u − x):

    ∇ₓ = tAᵀ(Ax − b) − p + q        ∇ᵤ = tλ1 − p − q
    ∇ₓₓ = tAᵀA + diag(p² + q²)      ∇ᵤᵤ = diag(p² + q²)      ∇ₓᵤ = diag(p² − q²)

The point is held as its slacks, the rows u + x and u − x of one array. One of each pair tends to
zero, and subtracting x from u would lose its digits.
"""

import numpy as np

from ..result import Array
from .problem import Problem

MAX_NEWTON_STEPS = 50
_TO_BOUNDARY = 0.99
_ARMIJO = 0.01


def position(slacks: Array) -> Array:
    return (slacks[0] - slacks[1]) / 2


def centre(
    problem: Problem, slacks: Array, correlation: Array, t: float, inner_tol: float
) -> tuple[Array, int]:
    """Step until ‖∇φ‖² ≤ inner_tol·‖∇φ at the start‖². Returns the slacks and the steps taken."""
    goal, last_decrement = None, np.inf
    for taken in range(MAX_NEWTON_STEPS):
        p, q = 1 / slacks
        grad_x, grad_u = t * correlation - p + q, t * problem.lam - p - q
        size = grad_x @ grad_x + grad_u @ grad_u
        goal = inner_tol * size if goal is None else goal
        if size <= goal:
            return slacks, taken

        # ∇ᵤᵤ is diagonal, so Δu drops out and leaves (tAᵀA + diag(4p²q² / (p² + q²))) Δx.
        pp, qq = p * p, q * q
        rhs = (pp - qq) / (pp + qq) * grad_u - grad_x
        dx = problem.solve(4 / (slacks * slacks).sum(axis=0) / t, rhs / t)
        if dx is None:
            return slacks, taken
        move = np.array([2 * qq * dx - grad_u, -2 * pp * dx - grad_u]) / (pp + qq)  # Δu ± Δx

        # Once the Newton decrement is small it is squared by each step, unless it is all rounding.
        decrement = -(grad_x @ dx + grad_u @ move.sum(axis=0) / 2)
        if not decrement > 0 or last_decrement / 2 <= decrement < 1e-2:
            return slacks, taken
        pull = problem.gram_times(dx)
        step = _step(move / slacks, decrement, t * float(dx @ pull))
        if step == 0:
            return slacks, taken
        slacks, correlation = slacks + step * move, correlation + step * pull
        last_decrement = decrement
    return slacks, MAX_NEWTON_STEPS


def largest_feasible_step(rates: Array) -> float:
    """The step at which a slack first reaches zero, given each one's relative rate of change."""
    fastest = float(rates.min())
    return -1 / fastest if fastest < 0 else np.inf


def _step(rates: Array, decrement: float, curvature: float) -> float:
    """At most 0.99 of the way to the boundary, then halved until Armijo's condition holds."""
    step = min(1.0, _TO_BOUNDARY * largest_feasible_step(rates))
    for _ in range(60):
        # φ's change is its slope's share plus this. Subtracting two values of φ, which grows with
        # t, would leave only rounding.
        bend = step * step * curvature / 2 + (step * rates - np.log1p(step * rates)).sum()
        if bend <= (1 - _ARMIJO) * step * decrement:
            return step
        step /= 2
    return 0.0
