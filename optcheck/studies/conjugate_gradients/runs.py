"""Lab 2's methods, and its measurements on random quadratics."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

import oracles
import reference
from oracles import Outcome
from reference import steps
from reference.result import Array, Result

from ..page import Page
from ..quadratic import Quadratic, most_steps, with_spectrum

TOL, MAX_ITER = 1e-5, 200_000
METHODS = DESCENT, STEEPEST, CONJUGATE = (
    "gradient descent",
    "steepest descent",
    "conjugate gradients",
)
UNIT = "gradient descent, unit direction"
CONTROL = "Brent, on f − f*"
SEARCHES = {
    "dichotomy": reference.dichotomy,
    "golden section": reference.golden_section,
    "Fibonacci": reference.fibonacci,
    "parabolas": reference.parabolic,
    "Brent": reference.brent,
}


@dataclass(frozen=True)
class Run:
    method: str
    """One of METHODS, or the name of the search with which steepest descent found its steps."""
    n: int
    k: int
    iterations: int
    inner: int
    """Rounds of the 1-D searches, or gradient descent's trial steps."""
    bound: int | None
    minimum_found: float
    true_minimum: float
    error_in_x: float
    outcome: Outcome


def solve(
    page: Page, method: str, problem: Quadratic, name: str, x0: Any = None, **options: Any
) -> tuple[Result[Array], Outcome]:
    """One run, and its certificate's outcome. CG restarts every n steps unless told otherwise."""
    A, b = problem.A, problem.b
    limits = problem.origin if x0 is None else x0, TOL, MAX_ITER
    smooth = problem.f, problem.grad, *limits
    if method == CONJUGATE:
        result = reference.conjugate_gradients(A, b, *limits, **{"restart": b.size, **options})
    elif method in (DESCENT, UNIT):
        options |= {"step": steps.shrinking(100), "unit_direction": method == UNIT}
        result = reference.gradient_descent(*smooth, **options)
    elif method == CONTROL:
        rule = steps.search(reference.brent)
        result = reference.steepest_descent(problem.excess, *smooth[1:], step=rule, **options)
    else:
        rule = steps.search(SEARCHES[method]) if method in SEARCHES else steps.exact_quadratic(A)
        result = reference.steepest_descent(*smooth, step=rule, **options)
    verdict = oracles.check_linear_system(A, b, result.x, tol=TOL)
    return result, page.certificates.check(f"{method}, {name}", verdict, result.status)


def random_quadratic(page: Page, n: int, k: int) -> Quadratic:
    rng = page.rng(n, k)
    return with_spectrum(rng, np.array([1, *rng.uniform(1, k, n - 2), k]), rotate=False)


def measure(page: Page, method: str, n: int, k: int) -> Run:
    problem = random_quadratic(page, n, k)
    solved = solve(page, method, problem, f"n = {n}, k = {k}")
    return summarise(method, problem, k, *solved)


def summarise(
    method: str, problem: Quadratic, k: int, result: Result[Array], outcome: Outcome
) -> Run:
    bound = most_steps(k, TOL / float(np.linalg.norm(problem.b)), conjugate=method == CONJUGATE)
    return Run(
        method,
        problem.b.size,
        k,
        iterations=result.nit,
        inner=getattr(result, "inner_nit", 0) if method != STEEPEST else 0,
        bound=bound if method in (STEEPEST, CONJUGATE) else None,
        minimum_found=problem.f(result.x),
        true_minimum=problem.f(problem.minimiser),
        error_in_x=float(np.linalg.norm(result.x - problem.minimiser)),
        outcome=outcome,
    )


def grid(page: Page, ns: Sequence[int], ks: Sequence[int]) -> list[Run]:
    settings = product(METHODS, ns, ks)
    return [measure(page, *setting) for setting in page.track(settings, "T(n, k)")]


def searches(page: Page, sizes: Sequence[tuple[int, int]]) -> list[Run]:
    settings = product(sizes, [*SEARCHES, CONTROL, *METHODS])
    return [measure(page, method, *size) for size, method in page.track(settings, "1-D searches")]
