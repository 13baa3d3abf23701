"""What a cvxpy problem claims: its variables' values, or else its status."""

from typing import Any

from ..._arrays import answer, judge, tolerance
from ...verdict import Verdict
from ..lp.claims import optimality, status_verdict
from ..lp.results import gave_up

_WITHOUT_OPTIMUM = ("infeasible", "unbounded", "infeasible_or_unbounded")


@judge
def check_cvxpy(problem: Any, *, tol: float | None = None) -> Verdict:
    """Whether the variables' present values are optimal in a linear or convex quadratic program.

    If they have none because the status is infeasible or unbounded, that claim is judged. The
    problem is left as it is. `tol` is as in `check_lp`.
    """
    import cvxpy as cp

    from .program import program_of

    if not isinstance(problem, cp.Problem):
        raise TypeError(f"problem must be a cvxpy Problem, not {type(problem).__name__}")
    tol, (qp, values) = tolerance(tol), program_of(problem)
    unset = [variable.name() for variable in problem.variables() if variable.value is None]
    if not unset:
        return optimality(qp, answer("the variables' values", values, qp.c.shape), None, tol)
    if (status := str(problem.status).removesuffix("_inaccurate")) in _WITHOUT_OPTIMUM:
        return status_verdict(qp, status)
    if problem.status in (None, cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
        raise ValueError(f"{unset[0]} has no value; solve the problem, or set every variable")
    return gave_up(problem.status)
