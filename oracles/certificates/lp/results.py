"""The result of scipy's `linprog`, or of `reference.linprog`, read as a claim."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array, answer
from ...verdict import Measure, Verdict
from .claims import optimality, status_verdict
from .primal import RTOL
from .program import Program

_CLAIMS = {
    0: "optimal",
    2: "infeasible",
    3: "unbounded",
    "converged": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
}
# HiGHS's own status 9, which scipy files under 4, "numerical difficulties".
_EITHER = "unbounded or infeasible"
# HiGHS takes a limit of this size for none, and calls a program unbounded that only it would stop.
_NO_LIMIT = 1e20


def result_verdict(lp: Program, result: Any, maximize: bool, tol: float | None) -> Verdict:
    """With `maximize`, the result is that of minimising −c, since neither solver maximises."""
    if (status := _field(result, "status")) is None:
        raise TypeError(
            f"result must be what linprog returned, with a status, not {type(result).__name__}; "
            "give a bare point as x="
        )
    message = str(_field(result, "message") or status)
    claim = "infeasible_or_unbounded" if _EITHER in message else _CLAIMS.get(status)
    if claim is None:
        return gave_up(message)
    if claim != "optimal":
        return status_verdict(lp if claim == "infeasible" else _as_the_solver_read_it(lp), claim)
    x = answer("result.x", _field(result, "x"), lp.c.shape)
    verdict = optimality(lp, x, y := _marginals(lp, result), tol)
    if y is not None and not verdict:
        alone = optimality(lp, x, None, tol)
        note = "x is optimal, and the fault is in the marginals"
        verdict = replace(verdict, notes=(*verdict.notes, note)) if alone else verdict
    if (fun := _field(result, "fun")) is None:
        return verdict
    fun, value = float(answer("result.fun", fun, ())), float(lp.c @ x)
    limit = RTOL * float(np.abs(lp.c) @ (np.abs(x) + RTOL * np.abs(x).max())) + (tol or 0)
    if abs(fun - value) <= limit:
        return verdict
    where = f"result.fun is {fun:.10g}, but {'−' * maximize}cᵀx is {value:.10g}"
    error = Measure("error in fun", abs(fun - value), limit, where=where)
    return Verdict(verdict.claim, (*verdict.measures, error))


def _as_the_solver_read_it(lp: Program) -> Program:
    kept = np.flatnonzero((lp.b < _NO_LIMIT) | (np.arange(len(lp.b)) >= lp.k))
    lower = np.where(lp.lower > -_NO_LIMIT, lp.lower, -np.inf)
    upper = np.where(lp.upper < _NO_LIMIT, lp.upper, np.inf)
    k = int(np.count_nonzero(kept < lp.k))
    return replace(lp, A=lp.A[kept], b=lp.b[kept], k=k, lower=lower, upper=upper)


def gave_up(status: str) -> Verdict:
    """A solver that claims nothing has not solved the problem, and so cannot pass."""
    note = f"the solver gave up, and claims nothing: {status}"
    return Verdict("the solver reached an answer", (Measure("missing answers", 1, 0),), (note,))


def _field(result: Any, name: str) -> Any:
    return result.get(name) if isinstance(result, Mapping) else getattr(result, name, None)


def _marginals(lp: Program, result: Any) -> Array | None:
    """scipy's older methods have none."""
    if (ours := _field(result, "multipliers")) is not None:
        parts = [ours.ub, ours.eq]
    else:
        parts = [_field(_field(result, name), "marginals") for name in ("ineqlin", "eqlin")]
    if any(part is None for part in parts):
        return None
    ub = answer("the marginals of A_ub", parts[0], (lp.k,))
    return np.concatenate([ub, answer("the marginals of A_eq", parts[1], (len(lp.b) - lp.k,))])
