"""Lab 1's three methods, on its function and from its starts."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

import oracles
import reference
from oracles import Outcome
from reference import steps, stops
from reference.result import Array, Result

from ...labs import PASSES, STARTS
from ..page import Page

TOL, MAX_PASSES, SHRINK, ARMIJO = 1e-4, 5000, 0.8, 0.4
METHODS = DESCENT, CONSTANT, BACKTRACKING = (
    "gradient descent",
    "Newton, constant",
    "Newton, backtracking",
)


@dataclass(frozen=True)
class Count:
    method: str
    n: int
    alpha: int
    step: float
    tie: bool
    published: int
    passes: int
    outcome: Outcome


def on_a_tie(method: str, alpha: float, step: float, c: float = ARMIJO) -> bool:
    """Whether some trial step meets its test with equality, in exact arithmetic.

    At t = 1/α descent maps xₙ to −xₙ. At t = 2(1 − c) Newton's step lies on Armijo's line.
    """
    edge = {DESCENT: 1 / alpha, BACKTRACKING: 2 * (1 - c)}.get(method, 0)
    return any(math.isclose(step * SHRINK**j, edge) for j in range(100))


def weights(n: int, alpha: float) -> Array:
    return alpha ** np.linspace(0, 1, n)


def solve(
    page: Page,
    method: str,
    n: int,
    alpha: float,
    step: float,
    *,
    h: float | None = None,
    c: float = ARMIJO,
    x0: Array | None = None,
    history: bool = False,
) -> tuple[Result[Array], Outcome]:
    """One run, and its certificate's outcome. With h, the derivatives are central differences."""
    w = weights(n, alpha)

    def f(x: Array) -> Any:
        return (x * x) @ w

    def exact(x: Array) -> Array:
        return 2 * w * x

    grad, hess = (exact, lambda x: np.diag(2 * w)) if h is None else _differences(f, n, h)
    limits = STARTS[n] if x0 is None else x0, TOL, MAX_PASSES
    options: dict[str, Any] = {"stop": stops.last_direction, "history": history}
    if method == DESCENT:
        rule = steps.shrinking(step, SHRINK)
        result = reference.gradient_descent(f, grad, *limits, step=rule, **options)
    else:
        rule = steps.constant(step) if method == CONSTANT else steps.armijo(step, SHRINK, c=c)
        result = reference.newton(f, grad, hess, *limits, step=rule, **options)

    # Under either direction, max|dᵢ| ≤ tol and a step that lowers f leave ‖∇f‖₂ ≤ 2α√n·tol.
    verdict = oracles.check_minimum(f, exact, result.x, tol=2 * alpha * math.sqrt(n) * TOL)
    run = f"{method}, n = {n}, α = {alpha}, step {step:.14g}" + (f", h = {h:g}" if h else "")
    tie = on_a_tie(method, alpha, step, c)
    return result, page.certificates.check(run, verdict, result.status, may_fail=tie)


def _differences(f: Any, n: int, h: float) -> tuple[Any, Any]:
    """Both work on a stack of points at once, since a run needs thousands of them."""
    shifts = h * np.eye(n)

    def grad(x: Array) -> Array:
        return (f(x[..., None, :] + shifts) - f(x[..., None, :] - shifts)) / (2 * h)

    return grad, lambda x: (grad(x + shifts) - grad(x - shifts)) / (2 * h)


def count_passes(page: Page, h: float | None = None) -> list[Count]:
    """Every published setting. With differences, only those off a tie."""
    counts = []
    for (n, alpha, step), published in page.track(
        PASSES.items(), "the counts, with " + ("differences" if h else "exact derivatives")
    ):
        for method, theirs in zip(METHODS, published, strict=True):
            tie = on_a_tie(method, alpha, step)
            if not (tie and h):
                result, outcome = solve(page, method, n, alpha, step, h=h)
                counts.append(Count(method, n, alpha, step, tie, theirs, result.nit, outcome))
    return counts


def predicted_passes(largest: float, step: float) -> int:
    """Newton's d is x itself, so each constant step multiplies max|dᵢ| by |1 − step|."""
    rate = abs(1 - step)
    return 1 + (math.ceil(math.log(TOL / largest) / math.log(rate)) if rate else 1)
