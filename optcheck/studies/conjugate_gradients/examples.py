"""Lab 2's paths over level lines, and what restarting does."""

import numpy as np
from scipy.optimize import rosen, rosen_der

import oracles
import reference
from reference.result import Array

from ... import plots
from ...labs import ELLIPSES
from ..page import Page
from ..panels import panels, with_legend
from ..quadratic import Quadratic, written
from ..words import decimals, fractions, marked
from .runs import (
    CONJUGATE,
    DESCENT,
    MAX_ITER,
    METHODS,
    STEEPEST,
    TOL,
    UNIT,
    random_quadratic,
    solve,
)

_EXAMPLES = {
    "f₁": ("35x₁² + 71x₁x₂ + 45x₂² − 8x₁ + 62x₂ + 11", *ELLIPSES[0]),
    "f₂": ("15x₁² + 3x₂² − 7x₁ + 11x₂ − 8", *ELLIPSES[1]),
}
_STARTS = {"f₁": (-2, 0), "f₂": (1, 2)}


def level_lines(page: Page) -> None:
    page.heading("Paths over level lines")
    page.formulas(*(f"{name} = {formula}" for name, (formula, *_) in _EXAMPLES.items()))
    rows: list[list[object]] = []
    tracks = {}
    (main, main_axes), (unit, unit_axes) = panels(2, 4.6), panels(2, 4.6)
    for i, (name, (_, A, b, constant)) in enumerate(_EXAMPLES.items()):
        problem, labels = written(A, b, constant), {}
        for method in (DESCENT, UNIT, STEEPEST, CONJUGATE):
            result, outcome = solve(page, method, problem, name, _STARTS[name], history=True)
            labels[method] = marked(method, outcome)
            tracks[f"{name}, {method}"] = [entry.x for entry in result.history]
            rows.append([name, labels[method], result.nit, *_point_and_value(problem, result.x)])
        rows.append([name, "solving ∇f = 0", None, *_point_and_value(problem, problem.minimiser)])
        condition = np.linalg.cond(problem.A)
        title = f"{name} from {fractions(_STARTS[name])}, condition number {condition:.3g}"
        for ax, methods in ((main_axes[i], METHODS), (unit_axes[i], (DESCENT, UNIT))):
            runs = {labels[method]: tracks[f"{name}, {method}"] for method in methods}
            plots.paths(problem.f, runs, minimum=problem.minimiser, title=title, ax=ax)
    page.figure("level-lines", with_legend(main, 5), "Three methods' paths over level lines")
    page.text(
        """Steepest descent turns by a right angle at every step, and so zigzags down a narrow
        valley. Conjugate gradients share its first step, and aim the second at the minimum."""
    )
    page.figure("unit-direction", with_legend(unit), "Gradient descent with either direction")
    page.text(
        """Along −∇f the moves shorten with the gradient. At unit length they keep their size until
        f fails to fall, and only halving shortens them."""
    )
    page.curves("paths", ["x1", "x2"], tracks)
    page.table(["f", "Method", "Iterations", "x₁", "x₂", "Minimum found"], rows, "examples")


def _point_and_value(problem: Quadratic, x: Array) -> list[str]:
    return [decimals(value, 7) for value in (*x, problem.f(x))]


def restarts(page: Page, n: int, k: int, periods: tuple[int, ...]) -> None:
    page.heading("Restarts, and a function that is not quadratic")
    page.text(
        """Iterations of conjugate gradients that go back to −∇f every N steps. N = 1 is steepest
        descent. Rosenbrock's function 100(x₂ − x₁²)² + (1 − x₁)² starts from (−1.2, 1), and each
        step minimises along its ray."""
    )
    problem, rows = random_quadratic(page, n, k), []
    for period in page.track(periods, "restarts"):
        linear, outcome = solve(page, CONJUGATE, problem, f"N = {period}", restart=period)
        general = reference.nonlinear_cg(rosen, rosen_der, [-1.2, 1], TOL, MAX_ITER, restart=period)
        verdict = oracles.check_minimum(rosen, rosen_der, general.x, tol=TOL)
        fine = page.certificates.check(f"Rosenbrock, N = {period}", verdict, general.status)
        rows.append([period, marked(linear.nit, outcome), marked(general.nit, fine)])
    page.table(["N", f"Quadratic, n = {n}, k = {k}", "Rosenbrock, n = 2"], rows, "restarts")
