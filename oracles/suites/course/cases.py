"""The other tasks' cases, each with the template's function to call and the keywords to add."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.problems import lasso_objective
from ...generators.formula import Formula
from ..families.descent import DescentCase
from ..families.lasso import LassoCase
from ..families.quadratic import QuadraticCase


@dataclass(frozen=True, eq=False, kw_only=True)
class Call:
    function: str
    options: Mapping[str, Any] = field(default_factory=dict)
    bare: bool = False
    """Pass neither tolerance nor max_iter. The case's own are then the template's defaults."""

    @property
    def arguments(self) -> dict[str, Any]:
        """The positional arguments. An oracle is a mapping of its formulas."""
        raise NotImplementedError

    def keywords(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        limits = {} if self.bare else {name: getattr(self, name) for name in ("tol", "max_iter")}
        given = {**limits, **self.options, **changes}
        return {"tolerance" if name == "tol" else name: value for name, value in given.items()}


@dataclass(frozen=True, eq=False)
class OracleCall(DescentCase, Call):
    @property
    def arguments(self) -> dict[str, Any]:
        return {"oracle": {"func": self.f, "grad": self.grad, "hess": self.hess}, "x_0": self.x0}


@dataclass(frozen=True, eq=False)
class SystemCall(QuadraticCase, Call):
    @property
    def arguments(self) -> dict[str, Any]:
        return {"matvec": Formula("x", "A @ x", {"A": self.A}), "b": self.b, "x_0": self.x0}


@dataclass(frozen=True, eq=False, kw_only=True)
class BarrierCall(LassoCase, Call):
    x0: Array
    u0: Array
    x: None = None
    """Pictures mark the minimiser, if it is known."""

    @property
    def arguments(self) -> dict[str, Any]:
        return {"A": self.A, "b": self.b, "reg_coef": self.lam, "x_0": self.x0, "u_0": self.u0}

    def f(self, x: Array) -> float:
        return lasso_objective(self, x)


@dataclass(frozen=True, eq=False)
class GapCall(Call):
    A: Array
    b: Array
    lam: float
    x: Array

    @property
    def arguments(self) -> dict[str, Any]:
        r = self.A @ self.x - self.b
        return {"x": self.x, "Ax_b": r, "ATAx_b": self.A.T @ r, "b": self.b, "regcoef": self.lam}


def oracle_call(
    function: str, case: DescentCase, max_iter: int | None = None, **options: Any
) -> OracleCall:
    """Four digits of the gradient are well within what a line search on rounded f can reach."""
    steps = case.max_iter if max_iter is None else max_iter
    return OracleCall(
        case.f,
        case.grad,
        case.hess,
        case.x0,
        1e-8,
        steps,
        case.x,
        function=function,
        options=options,
    )


def system_call(case: QuadraticCase) -> SystemCall:
    """With b = 0 the template's rule would ask for a residual of exactly zero."""
    b = case.b if case.b.any() else np.ones_like(case.b)
    return SystemCall(case.A, b, case.x0, 1e-6, case.max_iter, function="conjugate_gradients")
