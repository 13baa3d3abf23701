"""The worked examples of labs 1 to 4, against their known values. Lab 5 has none."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.linalg import norm

import oracles
import reference
from oracles.peers import cross_check_linear_system, cross_check_lp
from reference import steps, stops
from reference.result import Array

from ... import labs
from ...reference_solvers import SEARCHES
from ..model import Check, Evidence, Example, Experiment, at_most, converged, equal

_START = labs.STARTS[10]
# Lab 1's (α, step) at n = 10, but for those on an exact tie, where rounding decides the count.
_SETTINGS = ((1, 0.01), (10, 0.01), *((1, step) for step in (0.1, 0.5, 1.6, 1.7, 1.8, 1.9)))


def _quadratic(A: Array, b: Array) -> tuple[Callable[[Array], Any], Callable[[Array], Array]]:
    return (lambda x: x @ A @ x / 2 - b @ x), (lambda x: A @ x - b)


def _lab_1(alpha: float, step: float, passes: tuple[int, ...]) -> Evidence:
    A = np.diag(2 * alpha ** np.linspace(0, 1, len(_START)))
    f, grad = _quadratic(A, 0 * _START)
    rest: dict[str, Any] = {"x0": _START, "tol": 1e-4, "stop": stops.last_direction}
    results = [reference.gradient_descent(f, grad, step=steps.shrinking(step, 0.8), **rest)]
    for rule in steps.constant(step), steps.armijo(step, 0.8, c=0.4):
        results.append(reference.newton(f, grad, lambda x: A, step=rule, **rest))
    for result, known in zip(results, passes, strict=True):
        yield converged(result)
        yield equal("The number of passes is the lab's.", result.nit, known)
    yield f"{', '.join(str(result.nit) for result in results)} passes"


def _lab_2(A: Array, b: Array, constant: float, minimiser: Array, minimum: float) -> Evidence:
    problem, halving = (*_quadratic(A, b), np.zeros(2), 1e-5), steps.shrinking(100)
    rules = [steps.exact_quadratic(A), *(steps.search(getattr(reference, s)) for s in SEARCHES)]
    conjugate = reference.conjugate_gradients(A, b, tol=1e-5)
    for result in (
        reference.gradient_descent(*problem, step=halving),
        reference.gradient_descent(*problem, step=halving, unit_direction=True),
        *(reference.steepest_descent(*problem, step=rule) for rule in rules),
        reference.nonlinear_cg(*problem),
        conjugate,
    ):
        least = np.linalg.eigvalsh(A)[0]
        yield converged(result)
        error, excess = norm(result.x - minimiser), abs(result.fun + constant - minimum)
        yield at_most("x is within tol/λmin of the minimiser.", "error in x", error, 1e-5 / least)
        yield at_most("f is within tol²/λmin of the minimum.", "error in f", excess, 1e-10 / least)
    yield equal("Conjugate gradients take n steps.", conjugate.nit, 2)
    yield f"minimum {conjugate.fun + constant:.9g} at {_point(conjugate.x)}"


def _lab_3(exact: bool) -> Evidence:
    A, b, _ = labs.SYSTEM
    rule = steps.exact_quadratic(A) if exact else steps.search(reference.golden_section)
    result = reference.bfgs(*_quadratic(A, b), np.zeros(5), 1e-6, step=rule, history=True)
    error = norm(result.x - np.array([7, 13, -10, 14, -12]) / 24)
    yield converged(result)
    yield at_most(
        "x is (7, 13, −10, 14, −12)/24: to 1e-12 with exact steps, and to 3e-7 with a search.",
        *("error in x", error, 1e-12 if exact else 3e-7),
    )
    yield f"{result.nit} steps, error in x {error:.1e}"
    if exact:
        first, in_H = result.history[1].x[0] / b[0], norm(result.hess_inv - np.linalg.inv(A))
        yield equal("Exact steps end after n of them.", result.nit, 5)
        yield at_most("The first exact step is 32/2814.", "error", abs(first - 32 / 2814), 1e-15)
        yield at_most("After them H = A⁻¹.", "‖H − A⁻¹‖", in_H, 1e-11)
    yield from cross_check_linear_system(A, b, result.x, tol=1e-6)


def _lab_4(method: str) -> Evidence:
    c, A, b = labs.C, labs.constraints(labs.PAIR), labs.B
    result = getattr(reference, method)(c, A, b, maximize=True)
    point = result.x[:4] @ labs.PAIR[0]
    yield converged(result)
    for name, found, known in (
        ("x", result.x, np.array([0, 25, 122, 0, 0, 37, 83, 27]) / 147),
        ("y", result.y, np.array([-9, 3, -2, 114, 91]) / 21),
        ("the objective", result.fun, 205 / 21),
        ("the common point", point, np.array([835, 663, 1248]) / 147),
    ):
        statement = "x, y, the objective and the common point are the lab's fractions."
        yield at_most(statement, f"error in {name}", norm(found - known), 1e-6)
    yield Check(
        "The KKT conditions hold, and the optimum is the one found in fractions.",
        oracles.check_lp(c, A, b, result.x, result.y, maximize=True, exact=True),
    )
    yield from cross_check_lp(c, A, b, result.x, maximize=True)
    yield f"objective {result.fun:.8g} at {_point(point)}, in {result.nit} steps"


def _point(x: Array) -> str:
    return f"({', '.join(f'{entry:.6g}' for entry in x)})"


def _ellipse(label: str, given: labs.Written, x: list[float], minimum: float) -> Example:
    arrays = {"A": given.A, "b": given.b, "minimiser": np.array(x)}
    return Example(label, {**arrays, "constant": given.constant, "minimum": minimum})


LAB_1 = Experiment(
    "lab-1",
    "Lab 1's counts",
    "Gradient descent, Newton with a constant step and Newton with backtracking, at n = 10, from "
    "the lab's start and with its stop rule.",
    _lab_1,
    tuple(
        Example(
            f"α = {alpha}, step {step}",
            {"alpha": alpha, "step": step, "passes": labs.PASSES[10, alpha, step]},
        )
        for alpha, step in _SETTINGS
    ),
)
LAB_2 = Experiment(
    "lab-2",
    "Lab 2's two quadratics",
    "Gradient descent with halving steps, steepest descent with the exact step and with each of "
    "the five searches, and both conjugate-gradient methods.",
    _lab_2,
    (
        _ellipse(
            "35x² + 71xy + 45y² − 8x + 62y + 11",
            labs.ELLIPSES[0],
            [5122 / 1259, -4908 / 1259],
            -158787 / 1259,
        ),
        _ellipse("15x² + 3y² − 7x + 11y − 8", labs.ELLIPSES[1], [7 / 30, -11 / 6], -18.9),
    ),
)
LAB_3 = Experiment(
    "lab-3",
    "Lab 3's worked example",
    "The lab's 5 × 5 system, from x = 0.",
    _lab_3,
    (Example("exact steps", {"exact": True}), Example("golden section", {"exact": False})),
)
LAB_4 = Experiment(
    "lab-4",
    "Lab 4's worked example",
    "The lab's pair as a linear program, by the method as taught and by the default one.",
    _lab_4,
    tuple(Example(method, {"method": method}) for method in ("primal_dual", "interior_point")),
)
