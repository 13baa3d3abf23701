"""A teacher's case in the form that a task's own checks take.

Each task has cases of its own kind, and they differ again under a handout's convention. So one of
the task's examples serves as the pattern: the teacher's data replace its data, and what it knows of
the answer is worked out anew.
"""

from dataclasses import dataclass, fields, replace
from functools import singledispatch
from typing import Any

import numpy as np

from ..._arrays import Array
from ..._split_lasso import lasso_by_splitting
from ...certificates.scalar import Bottom
from ...conventions.problems import Line, Pair, Program, Regression, Smooth
from ...exact import solve_lp
from ...generators.formula import Definition, Formula
from ..extend import Case
from ..extend.functions import of_a_number
from ..families.linear_program import LpCase, meeting

_DATA = ("f", "grad", "A", "b", "c", "lam", "x0", "u0", "d", "P", "Q")
"""A case must have these. Settings such as tol and c1 may be left to the example."""
# A bracket is sought over t ≥ 0, and no handout's minimiser lies further out than this.
_FAR = 1e6


@singledispatch
def posed(example: Any, case: Case) -> Any:
    names = [field.name for field in fields(example)]
    data = _needed(case, *(name for name in _DATA if name in names))
    if "x" in names and data.keys().isdisjoint(("x0", "A")):
        # Here x is the point that is given, and not the solution.
        data |= _needed(case, "x")
    if "x" in names and "lam" in data:
        data["x"] = _lasso_minimiser(data["A"], data["b"], data["lam"])
    known = {name: getattr(case, name) for name in names if hasattr(case, name)}
    if "hess" in names:
        data["hess"] = _hessian(case)
    return replace(example, **dict.fromkeys({"x"} & {*names}) | known | data)


@dataclass(frozen=True)
class _Curve:
    """What the checks read of a `UnimodalProblem`."""

    f: Formula
    a: float
    b: float
    x: float
    resolution: float


@posed.register
def _line(example: Line, case: Case) -> Line:
    on_ray = example.b == np.inf
    f, *ends = _needed(case, "f", *(() if on_ray else ("a", "b"))).values()
    f, (a, b) = of_a_number(f), map(float, ends or (0, np.inf))
    bottom = Bottom(f, a, min(b, _FAR) if on_ray else b, a)
    curve: Any = _Curve(f, a, b, bottom.best, bottom.resolution)
    settings = {name: getattr(case, name) for name in ("tol", "step") if hasattr(case, name)}
    return replace(example, problem=curve, **settings)


class _Landscape(Smooth):
    """A function that may have several local minima, of which any will do."""

    def error(self, x: Array) -> float:
        distance = np.linalg.norm(x - _local_minimum(self.f, self.grad, x))
        return float(distance / (np.linalg.norm(self.x0 - self.x) or 1))


@posed.register
def _smooth(example: Smooth, case: Case) -> Smooth:
    if hasattr(case, "f") or not hasattr(case, "A"):
        f, grad, x0 = _needed(case, "f", "grad", "x0").values()
        return _Landscape(f, grad, _hessian(case), x0, _local_minimum(f, grad, x0))
    A, b, x0 = _needed(case, "A", "b", "x0").values()
    bodies = ("x @ A @ x / 2 - b @ x", "A @ x - b", "A.copy()")
    f, grad, hess = (Formula("x", body, {"A": A, "b": b}) for body in bodies)
    return Smooth(f, grad, hess, x0, np.linalg.lstsq(A, b)[0].astype(float), A)


@posed.register
def _regression(example: Regression, case: Case) -> Regression:
    A, b, lam = _needed(case, "A", "b", "lam").values()
    return Regression(A, b, lam, _lasso_minimiser(A, b, lam))


@posed.register
def _contract_program(example: LpCase, case: Case) -> LpCase:
    data = _needed(case, "c", "A", "b")
    status = solve_lp(**data, maximize=True).status.replace("optimal", "converged")
    settings = {name: getattr(case, name) for name in ("tol", "max_iter") if hasattr(case, name)}
    return replace(example, **data, **settings, status=status)


@posed.register
def _program(example: Program, case: Case) -> Program:
    """The teacher's program is in the contract's form, which maximises."""
    if example.slacks:
        raise ValueError("the solver takes inequalities, and a case has the equations Ax = b")
    c, A, b = _needed(case, "c", "A", "b").values()
    exact = solve_lp(-c, A, b)
    value = None if exact.value is None else float(exact.value)
    return Program(0 - c, A, b, value, exact.status.replace("optimal", "converged"))


@posed.register
def _pair(example: Pair, case: Case) -> Pair:
    P, Q = _needed(case, "P", "Q").values()
    program = meeting(P, Q)
    weights = np.array(solve_lp(program.c, program.A, program.b).x, float)
    return Pair(P, Q, weights[:4] @ P if len(weights) else None)


def _needed(case: Case, *names: str) -> dict[str, Any]:
    if lacking := [name for name in names if not hasattr(case, name)]:
        raise TypeError(f"this task needs {', '.join(names)}, and {lacking[0]} is not given")
    data = {name: getattr(case, name) for name in names}
    # On a start of integers, a right solver's `x -= t * g` would crash.
    data |= {name: v.astype(float) for name, v in data.items() if isinstance(v, np.ndarray)}
    if "A" in data:
        _require_shapes(data)
    return data


def _require_shapes(data: dict[str, Any]) -> None:
    """Or else every solver would crash on them."""
    if np.ndim(data["A"]) != 2:
        raise ValueError("A must be a matrix, written as a list of its rows")
    m, n = data["A"].shape
    for name, size in {"b": m, "c": n, "x0": n, "u0": n}.items():
        if name in data and np.shape(data[name]) != (size,):
            raise ValueError(f"A is {m} by {n}, so {name} must have {size} numbers")


def _hessian(case: Case) -> Formula:
    """The teacher's, or else central differences of the gradient."""
    if hasattr(case, "hess"):
        return case.hess
    body = "np.array([slope(x + h) - slope(x - h) for h in 1e-5 * np.eye(len(x))]) / 2e-5"
    slope = Definition(case.grad, f"slope = {case.grad!r}", case.grad.constants)
    return Formula("x", body, {"slope": slope})


def _local_minimum(f: Formula, grad: Formula, start: Array) -> Array:
    from scipy.optimize import minimize

    with np.errstate(all="ignore"):
        return minimize(f, start, jac=grad, options={"gtol": 1e-10}).x


def _lasso_minimiser(A: Array, b: Array, lam: float) -> Array:
    return lasso_by_splitting(A, b, np.full(A.shape[1], lam))
