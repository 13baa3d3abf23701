"""Where lab 3 commonly goes wrong."""

import numpy as np

import oracles

from ..page import Page
from ..quadratic import with_spectrum
from ..words import marked, number
from .runs import EXACT, EXAMPLE, FIXED, WOLFE, clustered, solve

_MISPRINT = 0.00987


def write(page: Page) -> None:
    page.heading("Common pitfalls")
    _inverse(page)
    page.heading("Copying a first step without checking it", 3)
    A, b = EXAMPLE.A, EXAMPLE.b
    step = float(b @ b / (b @ A @ b))
    right, wrong = (float(EXAMPLE.grad(t * b) @ b) for t in (step, _MISPRINT))
    page.text(
        f"""In the worked example the first direction is b, so the exact step is bᵀb / bᵀAb =
        {b @ b:.0f}/{b @ A @ b:.0f} = {step:.7f}. There the slope along the ray is
        {number(right)}. At {_MISPRINT}, which is sometimes quoted, it is still {number(wrong)}."""
    )


def _inverse(page: Page) -> None:
    page.heading("Expecting H = A⁻¹ of every correct run", 3)
    page.text(
        """Only n exact steps make H = A⁻¹. A run that converges sooner has learnt A only along its
        steps s, where HAs = s. On an ill-conditioned A rounding erodes both. Inexact steps keep
        HAs = s for the last step alone.
        The errors in HAs = s are relative to ‖s‖. The last column is the verdict of
        `oracles.check_inverse_hessian` on what does hold, given the steps."""
    )
    steep, flat = (
        with_spectrum(page.rng("stiff"), np.geomspace(low, 1e6 * low, 20), rotate=True)
        for low in (1, 1e-6)
    )
    cases = [
        ("the worked example", EXACT, EXAMPLE),
        ("eigenvalues 5 to 15", EXACT, clustered(page, FIXED, 10, 50, 0)),
        ("eigenvalues 1 to 1e6", EXACT, steep),
        ("eigenvalues 1e−6 to 1", EXACT, flat),
        ("the worked example", WOLFE, EXAMPLE),
    ]
    rows = []
    for name, rule, problem in cases:
        result, outcome = solve(page, rule, problem, name, history=True)
        S = np.diff([entry.x for entry in result.history], axis=0)
        n, H = problem.b.size, result.hess_inv
        miss = H @ problem.A - np.eye(n)
        secants = np.linalg.norm(S @ miss.T, axis=1) / np.linalg.norm(S, axis=1)
        on_H = oracles.check_inverse_hessian(problem.A, H, steps=S).outcome
        measured = np.linalg.norm(miss, 2), secants.max(), secants[-1]
        rows.append([f"{name}, {rule}", n, marked(result.nit, outcome), *measured, on_H])
    headers = ["Run", "n", "Steps", "‖HA − I‖₂", "HAs = s, worst step", "Last step", "Verdict on H"]
    page.table(headers, rows, "inverse")
