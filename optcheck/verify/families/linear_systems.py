"""Conjugate gradients on Ax = b."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.linalg import norm
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import oracles
import reference
from oracles.generators.draw import Draw
from oracles.generators.spd import SPECTRA, diagonal_spd, spd
from oracles.peers import Opinion, cross_check_linear_system
from reference.result import Array

from ..model import (
    EPS,
    Check,
    Dot,
    Evidence,
    Experiment,
    Family,
    Group,
    Instance,
    Plot,
    at_most,
    converged,
    equal,
)

_FORMS = {"dense": np.asarray, "sparse": sparse.csr_array, "operator": aslinearoperator}
_LARGE, _BUDGET = 10_000, 2000


def tight_tol(A: Any, solution: Array) -> float:
    """Some hundreds of times the rounding in Ax − b, below which no residual can be confirmed."""
    return 1e-13 * float(norm(abs(A) @ abs(solution)))


def solved(
    A: Any, solution: Array, least: float, result: Any, tol: float
) -> Iterator[Check | Opinion]:
    """What holds of any answer to Ax = A·solution, where `least` is A's smallest eigenvalue."""
    b, rounding = A @ solution, 2 * EPS * norm(abs(A) @ abs(solution))
    yield converged(result)
    yield Check("‖Ax − b‖ ≤ tol, recomputed.", oracles.check_linear_system(A, b, result.x, tol=tol))
    yield at_most(
        "x is within tol/λmin of the planted solution.",
        *("error in x", norm(result.x - solution), tol / least, rounding / least),
    )
    yield from cross_check_linear_system(A, b, result.x, tol=tol)


def relative_error(x: Array, solution: Array) -> float:
    return float(norm(x - solution) / (norm(solution) or 1))


def every_spectrum(make: Callable[..., Instance], count: int) -> Iterator[Group]:
    """Hypothesis tends to repeat a choice, so the worst conditioning has groups of its own."""
    for spectrum in SPECTRA:
        yield Group(spectrum, partial(make, spectrum, None), count)
        yield Group(f"{spectrum} at 1e10", partial(make, spectrum, 1e10), count // 3)


def _dense(spectrum: str, condition: float | None, draw: Draw) -> Instance:
    system = spd(draw, n=draw.integer(2, 40), condition=condition, spectrum=spectrum)
    A = system.A * 2.0 ** draw.integer(-60, 60)
    return {"spectrum": spectrum, "form": draw.choice(list(_FORMS)), "A": A, "solution": system.x}


def _judge_dense(spectrum: str, form: str, A: Array, solution: Array) -> Evidence:
    tol, (least, *_, most) = tight_tol(A, solution), np.linalg.eigvalsh(A)
    result = reference.conjugate_gradients(_FORMS[form](A), A @ solution, tol=tol)
    yield from solved(A, solution, least, result, tol)
    yield Dot(spectrum, most / least, relative_error(result.x, solution))


def _large(spectrum: str, condition: float, draw: Draw) -> Instance:
    """Named by a seed, since nobody reads ten thousand numbers."""
    return {"spectrum": spectrum, "condition": condition, "seed": draw.integer(0, 2**24)}


def _judge_large(spectrum: str, condition: float, seed: int) -> Evidence:
    p = diagonal_spd(seed, n=_LARGE, condition=condition, spectrum=spectrum)
    tol = tight_tol(p.A, p.x)
    result = reference.conjugate_gradients(p.A, p.b, tol=tol, max_iter=_BUDGET)
    error, energies = result.x - p.x, p.eigenvalues * p.x**2
    yield at_most(
        "The error in A's norm is within Chebyshev's bound for the steps taken.",
        "error in A's norm",
        np.sqrt(p.eigenvalues @ error**2),
        _chebyshev(p.eigenvalues, energies, result.nit) + tol,
    )
    if result.nit == _BUDGET and norm(p.A @ result.x - p.b) > tol:
        yield equal("A run that is cut short says so.", result.status, "max_iterations")
    else:
        yield from solved(p.A, p.x, 1, result, tol)


def _chebyshev(eigenvalues: Array, energies: Array, steps: int) -> float:
    """The best bound from a polynomial that is small above some eigenvalue, and at most 1 below."""
    root = np.sqrt(eigenvalues[-1] / eigenvalues)
    factors = np.minimum(1, 2 * ((root - 1) / (root + 1)) ** steps)
    below = np.cumsum(energies) - energies
    return float(np.sqrt((below + factors**2 * (energies.sum() - below)).min()))


PLOT = Plot(
    "Condition number κ of A",
    "‖x − x*‖ / ‖x*‖",
    {"1e-13·κ, what tol allows": lambda k: 1e-13 * k, "εκ, rounding": lambda k: EPS * k},
)
FAMILY = Family(
    "linear-systems",
    "Conjugate gradients",
    ("conjugate-gradients",),
    (
        Experiment(
            "dense-systems",
            "Every spectrum, up to condition 1e10",
            "A = QΛQᵀ with up to 40 rows, scaled by 2⁻⁶⁰ to 2⁶⁰, and passed as an array, a sparse "
            "matrix or an operator. tol is 1e-13 of the size of the terms of Ax.",
            _judge_dense,
            tuple(every_spectrum(_dense, 18)),
        ),
        Experiment(
            "large-systems",
            f"Sparse systems with n = {_LARGE}",
            f"Diagonal matrices of every spectrum, at conditions 2000 and 1e10, with {_BUDGET} "
            "steps allowed. A geometric spectrum at 1e10 would take about a million, so there the "
            "rate and the status are judged.",
            _judge_large,
            tuple(
                Group(
                    f"{spectrum} at {condition:g}".replace("+", ""),
                    partial(_large, spectrum, condition),
                    2,
                )
                for spectrum in SPECTRA
                for condition in (2e3, 1e10)
            ),
        ),
    ),
    PLOT,
)
