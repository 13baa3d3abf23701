"""Minimise ½xᵀAx − bᵀx, with a quasi-Newton matrix H if there is one."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

import oracles
import reference
from oracles import Measure, Verdict

from ...readers.value import first_place
from ..digits import digits_of
from ..kind import Box, Kind, Name, Solution, Values, WrongValue

# Data that were rounded to eight digits are symmetric, or semidefinite, to about this share.
_ROUNDING = 1e-7
MAX_FACTORISED = 20_000
MAX_WITH_H = 2000


def _prepare(values: Values) -> Values:
    A = values["A"]
    units = np.sqrt(np.abs(A.diagonal()))
    scale = sparse.diags_array(1 / np.where(units > 0, units, units.max() or 1.0))
    B = scale @ A @ scale
    if place := first_place(abs(B - B.T) > _ROUNDING):
        i, j = place
        cause = f"must be symmetric, but row {i + 1}, column {j + 1} is {A[i, j]:.12g} and "
        raise WrongValue("A", f"{cause}row {j + 1}, column {i + 1} is {A[j, i]:.12g}")
    convex = _semidefinite(B)
    if convex is False:
        raise WrongValue("A", "has a negative eigenvalue, so ½xᵀAx − bᵀx has no minimum")
    values = {**values, "A": A / 2 + A.T / 2, "convex": convex}
    if "steps" in values and "H" not in values:
        raise WrongValue("steps", "serves to judge H, which is missing")
    if "H" in values:
        spectrum = np.linalg.eigvalsh(_dense(B / 2 + B.T / 2))
        if spectrum[0] <= len(units) * np.finfo(float).eps * spectrum[-1]:
            raise WrongValue("A", "is singular, so there is no inverse to judge H by")
    return values


def _semidefinite(B: Any) -> bool | None:
    """Of a matrix with a unit diagonal. None if it is too large to tell."""
    n = B.shape[0]
    if (B.diagonal() < 0).any():
        return False
    if (abs(B).sum(axis=1) <= 2 * B.diagonal()).all():
        return True
    if n > MAX_FACTORISED:
        return None
    shifted = B + _ROUNDING * sparse.eye_array(n)
    try:
        if not sparse.issparse(B):
            return bool(np.isfinite(np.linalg.cholesky(shifted)).all())
        # Without exchanges of rows, the pivots have the signs of the eigenvalues.
        lu = splu(shifted.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    except (np.linalg.LinAlgError, RuntimeError):
        return False
    return bool((lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all())


def _dense(A: Any) -> Any:
    return A.toarray() if sparse.issparse(A) else A


def _solve(values: Values, tol: float | None) -> Solution:
    A, b = values["A"], values["b"]
    limit = 1e-10 * linalg.norm(b) if tol is None else tol / 2
    result = reference.conjugate_gradients(A, b, tol=limit)
    return Solution({"x": result.x}, "Conjugate gradients", result.status, result.nit)


def _judge(values: Values, tol: float | None) -> list[Verdict]:
    verdict = oracles.check_linear_system(values["A"], values["b"], values["x"], tol=tol)
    if values["convex"] is None:
        note = "A is too large to test for definiteness, without which x is only stationary"
        verdict = replace(verdict, notes=(*verdict.notes, note))
    return [verdict, _judge_inverse(values, tol)] if "H" in values else [verdict]


def _judge_inverse(values: Values, tol: float | None) -> Verdict:
    A, H, steps = _dense(values["A"]), values["H"], values.get("steps")
    verdict = oracles.check_inverse_hessian(A, H, steps=steps, tol=tol)
    *shape, error = verdict.measures
    if steps is not None or not shape or not error.failed:
        return verdict
    if any(measure.failed for measure in shape):
        return replace(verdict, notes=())
    # Every update leaves HAs = s for its step, which is an eigenvalue 1 of HA.
    L = np.linalg.cholesky(A)
    digits, blur = digits_of(H), 0.0
    if digits and digits.suffice(H):
        blur = float(np.linalg.norm(abs(L.T) @ digits.radius(H) @ abs(L), 2))
    misses = abs(np.linalg.eigvalsh(L.T @ (H + H.T) @ L / 2) - 1)
    right = np.count_nonzero(misses <= error.limit + blur)
    if not right:
        note = "HAs = s holds for no s, so stopping after fewer than n steps does not explain it"
        return replace(verdict, notes=(note,))
    notes = (
        f"H is not A⁻¹ (error {error.value:.3g}); it inverts A in {right} of {len(A)} directions",
        "BFGS promises A⁻¹ only after n exact steps, so H is wrong if the run took that many",
        "for any other run, give its steps xₖ₊₁ − xₖ as the rows of steps=FILE, or leave H out",
    )
    unknown = Measure("secant equation", 0, 0, np.inf)
    return Verdict("H is a quasi-Newton inverse of A", (*shape, unknown), notes)


def _objective(values: Values) -> float:
    x = values["x"]
    return float(x @ (values["A"] @ x) / 2 - values["b"] @ x)


def _right_within(values: Values, box: Box) -> Values:
    A, b, right = values["A"], values["b"], {}
    if "x" in box:
        # From the given x, so that of many minimisers the nearest is found.
        right["x"] = reference.conjugate_gradients(A, b, values["x"], 1e-13 * linalg.norm(b)).x
    if "H" in box:
        H = np.linalg.inv(_dense(A))
        if "steps" in values and np.isfinite(values["steps"]).all():
            # The nearest symmetric matrix that inverts A on the steps.
            changes = linalg.orth(A @ values["steps"].T)
            rest = np.eye(len(b)) - changes @ changes.T
            H += rest @ (values["H"] - H) @ rest
        right["H"] = (H + H.T) / 2
    return right


def _mix_ups(values: Values) -> Iterator[tuple[str, Values]]:
    for factor, form in ((-1, "½xᵀAx + bᵀx"), (0.5, "xᵀAx − bᵀx"), (-0.5, "xᵀAx + bᵀx")):
        yield f"for {form}, but A and b stand for ½xᵀAx − bᵀx.", {"b": factor * values["b"]}
    if "H" in values and np.isfinite(values["H"]).all():
        yield "with H inverted: H must approximate A⁻¹, not A.", {"H": np.linalg.pinv(values["H"])}
    if "steps" in values and values["steps"].shape == values["A"].shape:
        yield "with steps transposed: each step must be a row.", {"steps": values["steps"].T}


KIND = Kind(
    name="quadratic",
    usage="quadratic takes A and b; an answer is x, and optionally H and steps.",
    names=(
        Name("A", ("n", "n"), sparse=True),
        Name("b", ("n",)),
        Name("x", ("n",), answer=True),
        Name("H", ("n", "n"), answer=True, optional=True, aliases=("hess_inv",), most=MAX_WITH_H),
        Name("steps", ("k", "n"), answer=True, optional=True, either_way=True),
    ),
    prepare=_prepare,
    describe=lambda values: "Minimise ½xᵀAx − bᵀx, that is, solve Ax = b",
    solve=_solve,
    judge=_judge,
    objective=_objective,
    right_within=_right_within,
    mix_ups=_mix_ups,
)
