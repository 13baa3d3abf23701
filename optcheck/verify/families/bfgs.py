"""BFGS with exact steps on a quadratic, and what its matrix H then is."""

from typing import Any

import numpy as np

import oracles
import reference
from oracles.generators.draw import Draw
from oracles.generators.spd import integer_spd, spd
from reference.result import Array

from ..model import Check, Dot, Evidence, Experiment, Family, Group, Instance
from . import labs
from .linear_systems import PLOT, every_spectrum, relative_error, solved, tight_tol


def _rotated(spectrum: str, condition: float | None, draw: Draw) -> Instance:
    system = spd(draw, condition=condition, spectrum=spectrum)
    return {"spectrum": spectrum, "A": system.A, "solution": system.x}


def _whole(draw: Draw) -> Instance:
    system = integer_spd(draw)
    return {"spectrum": "integer DᵀD", "A": system.A, "solution": system.x}


def _judge(spectrum: str, A: Array, solution: Array) -> Evidence:
    b, n, tol = A @ solution, len(A), tight_tol(A, solution)

    def run(max_iter: int) -> Any:
        f, grad = (lambda x: x @ A @ x / 2 - b @ x), (lambda x: A @ x - b)
        exact = reference.steps.exact_quadratic(A)
        return reference.bfgs(f, grad, np.zeros(n), tol, max_iter, step=exact, history=True)

    result, eigenvalues = run(10_000), np.linalg.eigvalsh(A)
    yield from solved(A, solution, eigenvalues[0], result, tol)
    yield Dot(spectrum, eigenvalues[-1] / eigenvalues[0], relative_error(result.x, solution))

    early = result if result.nit <= n else run(n)
    taken = np.diff([entry.x for entry in early.history], axis=0)
    secants = oracles.check_inverse_hessian(A, early.hess_inv, steps=taken)
    yield Check(
        "After at most n steps H is symmetric and positive definite, and HAs = s for each step "
        "that rounding has left conjugate to the later ones.",
        secants,
    )
    # The verdict has a note unless every step's secant equation is promised.
    if early.nit == n and secants.passed and not secants.notes:
        yield Check(
            "H = A⁻¹ where theory promises it: after n steps that are all conjugate.",
            oracles.check_inverse_hessian(A, early.hess_inv),
        )


FAMILY = Family(
    "bfgs",
    "BFGS on a quadratic",
    ("bfgs",),
    (
        Experiment(
            "quadratics",
            "Every spectrum, up to condition 1e10",
            "A = QΛQᵀ with up to 12 rows, or DᵀD for an integer D. Steps are exact, H starts as I, "
            "and tol is 1e-13 of the size of the terms of Ax.",
            _judge,
            (*every_spectrum(_rotated, 15), Group("integer DᵀD", _whole, 20)),
        ),
        labs.LAB_3,
    ),
    PLOT,
)
