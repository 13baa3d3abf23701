"""BFGS on lab 3's families of quadratics."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

import oracles
import reference
from oracles import Outcome
from oracles.generators.spd import integer_spd
from reference import steps
from reference.result import Array
from reference.smooth.bfgs import BfgsResult

from ...labs import SYSTEM
from ..page import Page
from ..quadratic import Quadratic, most_steps, with_spectrum, written

TOL = 1e-6
RULES = EXACT, GOLDEN = "exact step", "golden section"
WOLFE = "Wolfe step"
CENTRES = (10, 30, 50, 100, 1000)
FIXED = "width 10"
WIDTHS = FIXED, "width 20% of the centre"

EXAMPLE = written(*SYSTEM)


@dataclass(frozen=True)
class Accuracy:
    """Medians over the instances."""

    rule: str
    n: int
    iterations: float
    error_in_x: float
    error_in_H: float
    bound_on_x: float
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True)
class Cluster:
    width: str
    centre: int
    n: int
    condition: float
    """The ratio of the cluster's ends."""
    iterations: float
    """The mean over the instances, as is the bound."""
    bound: float
    outcomes: tuple[Outcome, ...]


def solve(
    page: Page, rule: str, problem: Quadratic, name: str, *, history: bool = False
) -> tuple[BfgsResult, Outcome]:
    if rule == EXACT:
        step = steps.exact_quadratic(problem.A)
    else:
        step = steps.search(reference.golden_section) if rule == GOLDEN else steps.strong_wolfe()
    result = reference.bfgs(
        problem.f, problem.grad, problem.origin, TOL, step=step, history=history
    )
    verdict = oracles.check_linear_system(problem.A, problem.b, result.x, tol=TOL)
    return result, page.certificates.check(f"{rule}, {name}", verdict, result.status)


def errors(problem: Quadratic, result: BfgsResult) -> tuple[float, float]:
    """‖x − x*‖₂ and ‖H − A⁻¹‖₂."""
    in_H = np.linalg.norm(result.hess_inv - np.linalg.inv(problem.A), 2)
    return float(np.linalg.norm(result.x - problem.minimiser)), float(in_H)


def integer_quadratic(page: Page, n: int, instance: int) -> Quadratic:
    """A = DᵀD, and b of small whole numbers as in the worked example."""
    rng = page.rng("integer", n, instance)
    return written(integer_spd(rng, n=n).A, rng.integers(1, 4, n))


def ends(width: str, centre: int) -> Array:
    return centre + np.array([-0.5, 0.5]) * (10 if width == FIXED else 0.2 * centre)


def clustered(page: Page, width: str, centre: int, n: int, instance: int) -> Quadratic:
    rng = page.rng(width, centre, n, instance)
    low, high = ends(width, centre)
    return with_spectrum(rng, rng.uniform(low, high, n), rotate=True)


def accuracy(page: Page, ns: Sequence[int], instances: int) -> list[Accuracy]:
    points = []
    for rule, n in page.track(product(RULES, ns), "accuracy against n"):
        rows, outcomes = [], []
        for i in range(instances):
            problem = integer_quadratic(page, n, i)
            result, outcome = solve(page, rule, problem, f"A = DᵀD, n = {n}, instance {i}")
            bound = TOL / np.linalg.eigvalsh(problem.A)[0]
            rows.append((result.nit, *errors(problem, result), bound))
            outcomes.append(outcome)
        nit, in_x, in_H, bound = map(float, np.median(rows, axis=0))
        points.append(Accuracy(rule, n, nit, in_x, in_H, bound, tuple(outcomes)))
    return points


def clusters(page: Page, ns: Sequence[int], instances: int) -> list[Cluster]:
    points = []
    for width, centre, n in page.track(product(WIDTHS, CENTRES, ns), "clusters"):
        low, high = ends(width, centre)
        rows, outcomes = [], []
        for i in range(instances):
            problem = clustered(page, width, centre, n, i)
            name = f"{width}, centre {centre}, n = {n}, instance {i}"
            result, outcome = solve(page, EXACT, problem, name)
            reduction = TOL / float(np.linalg.norm(problem.b))
            rows.append((result.nit, min(n, most_steps(high / low, reduction, conjugate=True))))
            outcomes.append(outcome)
        nit, bound = map(float, np.mean(rows, axis=0))
        points.append(Cluster(width, centre, n, float(high / low), nit, bound, tuple(outcomes)))
    return points
