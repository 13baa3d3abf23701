"""Solving and judging one MPS, Matrix Market or LIBSVM file."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import oracles
import reference
from oracles.peers import cross_check_linear_system

from ...errors import InputError
from ...phrases import count
from ...readers.libsvm import read_libsvm
from ...readers.matrix_market import read_matrix_market
from ...readers.mps import read_mps
from ..families import lasso, linear_programs, linear_systems
from ..model import EPS, Check, Dot, Evidence, Experiment, Family, Plot, at_most, converged, equal

_EXPECTED = "The objective is the expected one, to six digits."
# Up to this many rows, eigenvalues and singular values are computed from a dense copy.
_DENSE = 2000


def _linear_program(
    path: str, status: str | None = None, objective: float | None = None
) -> Evidence:
    model = read_mps(path)
    result = reference.linprog(*model.arguments)
    claim, value = linear_programs.status_of(result), model.objective(result.fun)
    rows = sparse.vstack([model.A_ub, model.A_eq])
    yield f"{rows.shape[0]} × {rows.shape[1]}, {claim} after {count(result.nit, 'step')}"
    proved = ("optimal", "infeasible", "unbounded")
    yield equal("The solver reaches a verdict.", claim, *proved)
    if status is not None:
        yield equal("The status is the expected one.", claim, status)
    yield from linear_programs.proof(model.arguments, result)
    if result.converged:
        yield f"objective {value:.10g}"
    if objective is not None:
        size = abs(objective) or max(1.0, float(abs(model.c) @ abs(result.x)))
        yield at_most(_EXPECTED, "relative error", abs(value - objective) / size, 1e-6)
        if min(rows.shape) > 0 and max(rows.shape) <= _DENSE:
            condition = linear_programs.condition(rows.toarray())
            yield Dot("LP: objective", condition, abs(value - objective) / size)


def _linear_system(path: str, n: int | None = None, condition: float | None = None) -> Evidence:
    A = _positive_definite(path)
    solution = np.ones(A.shape[0])
    b, tol = A @ solution, linear_systems.tight_tol(A, solution)
    result = reference.conjugate_gradients(A, b, tol=tol)
    error = linear_systems.relative_error(result.x, solution)
    yield f"n = {len(b)}, {result.status} after {count(result.nit, 'step')}, error in x {error:.1e}"
    if n is not None:
        yield equal("The size is the expected one.", len(b), n)
    if len(b) > _DENSE:
        yield converged(result)
        verdict = oracles.check_linear_system(A, b, result.x, tol=tol)
        yield Check("‖Ax − b‖ ≤ tol, recomputed.", verdict)
        yield from cross_check_linear_system(A, b, result.x, tol=tol)
        return
    least, most = np.linalg.eigvalsh(A.toarray())[[0, -1]]
    # An eigenvalue below the rounding of the largest is known to be positive, and no more.
    least = max(least, EPS**2 * most)
    yield from linear_systems.solved(A, solution, least, result, tol)
    yield Dot("Ax = b: x", most / least, error)
    if condition is not None:
        yield at_most(
            "The condition number is the expected one, to 1%.",
            *("relative error", abs(most / least / condition - 1), 0.01, 1e-15 * most / least),
        )


def _positive_definite(path: str) -> Any:
    """Decided without the solver under test, so that its failure cannot pass for a bad file."""
    A = sparse.csr_array(read_matrix_market(path))
    needs = "conjugate gradients need a symmetric positive definite matrix"
    if A.shape[0] != A.shape[1] or not A.shape[0]:
        raise InputError(path, f"is {A.shape[0]} × {A.shape[1]}; {needs}")
    # A power of two changes no digit, and keeps every norm clear of overflow.
    A.data = np.ldexp(A.data, -np.frexp(abs(A).max())[1])
    if abs(A - A.T).max() > 1e-12 * abs(A).max():
        raise InputError(path, f"is not symmetric; {needs}")
    # Eliminating along the diagonal meets only positive pivots exactly when A is definite.
    try:
        factors = splu(A.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    except RuntimeError:
        raise InputError(path, f"is singular; {needs}") from None
    if (factors.perm_r != factors.perm_c).any() or factors.U.diagonal().min() <= 0:
        raise InputError(path, f"is not positive definite; {needs}")
    return (A + A.T) / 2


def _regression(path: str, runs: list[dict[str, float]] | None = None) -> Evidence:
    A, b = read_libsvm(path)
    largest = float(abs(b @ A).max())
    yield f"{A.shape[0]} × {A.shape[1]}"
    for run in runs or [{"lam": largest / 10}, {"lam": largest / 100}]:
        lam, tol = run["lam"], 1e-10 * (float(b @ b) or 1.0)
        result = reference.barrier_lasso(A, b, lam, tol)
        value = lasso.objective(A, b, lam, result.x)
        yield f"objective {value:.10g} at λ = {lam:.6g}"
        yield converged(result)
        yield from lasso.certified(A, b, lam, result.x, tol)
        if "objective" in run:
            error = abs(value - run["objective"]) / (abs(run["objective"]) or float(b @ b) or 1.0)
            yield at_most(_EXPECTED, "relative error", error, 1e-6)
            yield Dot("LASSO: objective", linear_programs.condition(A), error)


def in_folder(judge: Any, folder: Path, path: str, **expected: Any) -> Evidence:
    """The folder stays out of the instance, so that no report holds a path of this machine."""
    return judge(str(folder / path), **expected)


MPS = Experiment("mps", "Linear programs", "Each MPS file is solved by `linprog`.", _linear_program)
MATRIX_MARKET = Experiment(
    "matrix-market",
    "Linear systems",
    "Each Matrix Market file is scaled to entries below 1, and solved by `conjugate_gradients` "
    "for an x of all ones. tol is 1e-13 of the size of the terms of Ax.",
    _linear_system,
)
LIBSVM = Experiment(
    "libsvm",
    "Regression data",
    "Each LIBSVM file is solved by `barrier_lasso`, at the expected values of λ or else at a tenth "
    "and a hundredth of ‖Aᵀb‖∞. tol is 1e-10·‖b‖².",
    _regression,
)
FAMILY = Family(
    "data",
    "Problem files",
    (),
    (MPS, MATRIX_MARKET, LIBSVM),
    Plot("Condition number of the file's matrix", "Relative error", {}),
)
