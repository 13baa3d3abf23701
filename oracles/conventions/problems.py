"""Problems with a planted answer, which can be put to a solver in any convention.

`given` holds everything that a call may ask for, by name. `error` is free of units: about 0 at the
answer, and about 1 where nothing has been achieved.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from ..generators.formula import Formula, literal, times
from ..generators.smooth import SmoothProblem
from ..generators.unimodal import UnimodalProblem
from .model import Variant


def multiple(factor: float, formula: Formula) -> Formula:
    if factor == 1:
        return formula
    return replace(formula, body=times(factor, f"({formula.body})"))


@dataclass(frozen=True, eq=False)
class Smooth:
    """A smooth function of several variables, with one minimiser `x`."""

    f: Formula
    grad: Formula
    hess: Formula
    x0: Array
    x: Array
    A: Array | None = None
    """If f is a quadratic, its matrix."""
    memory: int = 5
    """For L-BFGS."""

    gradient_source = ""
    tol = 0.0

    @classmethod
    def of(cls, problem: SmoothProblem, scale: float = 1) -> "Smooth":
        if problem.kind == "quadratic":
            problem = replace(problem, A=np.round(scale * problem.A, 12))
            return cls(problem.f, problem.grad, problem.hess, problem.x0, problem.x, problem.A)
        f, grad, hess = (multiple(scale, p) for p in (problem.f, problem.grad, problem.hess))
        return cls(f, grad, hess, problem.x0, problem.x)

    @property
    def n(self) -> int:
        return len(self.x)

    @cached_property
    def b(self) -> Array:
        assert self.A is not None
        return np.array([float(f"{entry:.15g}") for entry in self.A @ self.x])

    def gradient(self, x: Array) -> Array:
        return self.grad(x)

    def error(self, x: Array) -> float:
        return float(np.linalg.norm(x - self.x) / (np.linalg.norm(self.x0 - self.x) or 1))

    def given(self, variant: Variant) -> dict[str, Any]:
        sign = -1 if variant.maximises else 1
        f, grad, hess = (multiple(sign, p) for p in (self.f, self.grad, self.hess))
        given = {"f": f, "grad": grad, "hess": hess, "x0": self.x0, "n": self.n, "m": self.n}
        given["memory"] = self.memory
        for axis, name in enumerate(("dfdx", "dfdy")):
            given[name] = replace(grad, body=f"({grad.body})[{axis}]")
        if self.A is not None:
            given |= {"A": self.A, "b": variant.b_factor * self.b + 0.0}
            given["matvec"] = Formula("x", "A @ x", {"A": self.A})
        return given


@dataclass(frozen=True, eq=False)
class Line:
    """A unimodal function on an interval or, with a `step`, on t ≥ 0."""

    problem: UnimodalProblem
    tol: float = 1e-5
    """The distance in x that matters. A solver on its own terms gets it only if it is `asked`."""
    step: float = 1.0
    asked: bool = False

    n = 1

    @property
    def f(self) -> Formula:
        return self.problem.f

    @property
    def a(self) -> float:
        return self.problem.a

    @property
    def b(self) -> float:
        return self.problem.b

    @property
    def x(self) -> Array:
        return np.array([self.problem.x])

    def error(self, x: Array) -> float:
        return float(abs(x[0] - self.problem.x) / (self.b - self.a))

    def given(self, variant: Variant) -> dict[str, Any]:
        f = multiple(-1 if variant.maximises else 1, self.f)
        if self.b == np.inf:
            return {"f": f, "x0": 0.0, "a": 0.0, "b": self.step, "step": self.step}
        slope = f"((lambda t: {f.body})(t + 1e-6) - (lambda t: {f.body})(t - 1e-6)) / 2e-6"
        middle = float(literal((self.a + self.b) / 2))
        given = {"f": f, "grad": Formula("t", slope), "a": self.a, "b": self.b, "x0": middle}
        return given | ({"tol": self.tol} if self.asked else {})


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cᵀx subject to Ax = b, x ≥ 0. The last columns may be those of slack variables."""

    c: Array
    A: Array
    b: Array
    value: float | None
    """The optimal value, if there is one."""
    status: str = "converged"
    x0: Array | None = None
    y0: Array | None = None
    """Strictly feasible for the primal and for the dual."""
    x: Array | None = None
    y: Array | None = None
    """The optimum and its multipliers, where they are unique."""
    slacks: int = 0
    """How many of the variables are left out of the problem that is given."""

    @property
    def n(self) -> int:
        return len(self.c) - self.slacks

    def error(self, x: Array) -> float:
        return max(self.violations(x).values())

    def violations(self, x: Array) -> dict[str, float]:
        missing = self.b - self.A[:, : self.n] @ x
        rows = np.minimum(missing, 0) if self.slacks else missing
        value = self.value or 0
        return {
            "the constraints": float(abs(rows).max() / (1 + abs(self.b).max())),
            "x ≥ 0": float(max(-x.min(), 0) / (1 + abs(self.b).max())),
            "the optimal value": float(abs(self.c[: self.n] @ x - value) / (1 + abs(value))),
        }

    def given(self, variant: Variant) -> dict[str, Any]:
        n, A, b = self.n, self.A[:, : self.n], self.b
        sign = -1 if variant.maximises else 1
        if variant.constraints == "Ax ≥ b, x ≥ 0":
            A, b = 0 - A, 0 - b
        elif variant.constraints == "Ax ≤ b":
            A, b = np.vstack([A, 0 - np.eye(n)]), np.append(b, np.zeros(n))
        given = {"c": sign * self.c[:n] + 0.0, "A": A, "b": b, "m": len(b), "n": n}
        if self.x0 is not None and self.y0 is not None:
            s0 = _tidy(self.c - self.A.T @ self.y0)[:n]
            y0 = -sign * self.y0 if variant.negated_y else sign * self.y0
            given |= {"x0": self.x0[:n], "y0": y0, "s0": s0}
        return given


def _tidy(values: Array) -> Array:
    """Without rounding errors, which a finding would print in full."""
    return np.round(values, 12) + 0.0


def packing(c: Any, G: Any, h: Any, x: Any, y: Any, variant: Variant) -> Program:
    """Maximise cᵀx subject to Gx ≤ h, x ≥ 0 for a positive G, which every form can state."""
    c, G, h, x, y = (np.array(part, float) for part in (c, G, h, x, y))
    inside = np.full(len(c), float(f"{(h / G.sum(axis=1)).min() / 2:.1g}"))
    return Program(
        np.append(0 - c, np.zeros(len(h))),
        np.hstack([G, np.eye(len(h))]),
        h,
        -float(c @ x),
        x0=np.append(inside, _tidy(h - G @ inside)),
        y0=np.full(len(h), -1 - abs(c).max()),
        x=np.append(x, _tidy(h - G @ x)),
        y=0 - y,
        slacks=len(h) * (variant.constraints != "Ax = b, x ≥ 0"),
    )


def lasso_objective(case: Any, x: Array) -> float:
    """For any case that has A, b and lam."""
    r = case.A @ x - case.b
    return float(r @ r / 2 + case.lam * abs(x).sum())


@dataclass(frozen=True, eq=False)
class Regression:
    """Minimise ½‖Ax − b‖² + lam·‖x‖₁."""

    A: Array
    b: Array
    lam: float
    x: Array

    @property
    def n(self) -> int:
        return self.A.shape[1]

    def f(self, x: Array) -> float:
        return lasso_objective(self, x)

    def error(self, x: Array) -> float:
        """The root makes it grow like a distance."""
        return float(np.sqrt(abs(self.f(x) / self.f(self.x) - 1)))

    def given(self, variant: Variant) -> dict[str, Any]:
        m, n = self.A.shape
        factor = loss_factor(variant, m)
        given = {"A": self.A, "b": self.b, "lam": factor * self.lam, "m": m, "n": n}
        # Rounded up, so that it is a Lipschitz constant still and can be printed.
        L = float(f"{1.005 * factor * np.linalg.norm(self.A, 2) ** 2:.3g}")
        return given | {"x0": np.zeros(n), "u0": np.ones(n), "L": L}


def loss_factor(variant: Variant, rows: int) -> float:
    """How many times ours the solver's objective is, for the LASSO."""
    return {"1/2": 1, "1": 2, "1/(2m)": 1 / rows, "1/m": 2 / rows}[variant.loss]


def has_companions(problem: Any) -> bool:
    """Whether slack variables, or the LASSO's bounds u, may be returned joined to x."""
    return isinstance(problem, Regression) or (isinstance(problem, Program) and problem.slacks > 0)


@dataclass(frozen=True, eq=False)
class Pair:
    """Two tetrahedra, with their vertices as rows."""

    P: Array
    Q: Array
    point: Array | None
    """A common point, if there is one."""

    n = 3

    def mapped(self, scale: float = 1, shift: Any = 0, axes: Any = (0, 1, 2)) -> "Pair":
        def move(V: Array) -> Array:
            return scale * V[..., list(axes)] + shift

        return Pair(move(self.P), move(self.Q), None if self.point is None else move(self.point))

    def given(self, variant: Variant) -> dict[str, Any]:
        return {"P": self.P, "Q": self.Q}
