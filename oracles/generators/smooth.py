"""Smooth, strictly convex functions of several variables, with the minimiser planted."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from .draw import Seed, as_draw, pick
from .formula import Formula, plus
from .spd import mild_spd_matrix

__all__ = ["SmoothProblem", "smooth"]

# φ, φ′ and φ″ in terms of z. Each φ is convex, with its minimum at z = 0.
_TERMS = {
    "quartic": ("z**4 / 4", "z**3", "3 * z**2"),
    "hyperbola": ("np.sqrt(1 + z**2)", "z / np.sqrt(1 + z**2)", "(1 + z**2) ** -1.5"),
    "exponential": ("np.exp(z) - z", "np.expm1(z)", "np.exp(z)"),
    "log-cosh": ("np.logaddexp(z, -z)", "np.tanh(z)", "1 - np.tanh(z) ** 2"),
}
KINDS = ("quadratic", *_TERMS)


@dataclass(frozen=True, eq=False)
class SmoothProblem:
    """f = ½zᵀAz + Σ φ(zᵢ) + offset, where z is the distance from the minimiser `x`.

    `kind` names φ, which is zero for "quadratic".
    """

    kind: str
    A: Array
    x: Array
    x0: Array
    offset: float = 0.0

    @cached_property
    def f(self) -> Formula:
        return self._formula("0.5 * z @ A @ z", "np.sum({})", 0, plus(self.offset))

    @cached_property
    def grad(self) -> Formula:
        return self._formula("A @ z", "{}", 1)

    @cached_property
    def hess(self) -> Formula:
        return self._formula("A.copy()", "np.diag({})", 2)

    @property
    def minimum(self) -> float:
        return float(self.f(self.x))

    def expression(self, variable: Any) -> Any:
        """f as a cvxpy expression in `variable`, for the cross-checks."""
        import cvxpy as cp

        z, one = variable - self.x, np.ones(len(self.x))
        terms = {
            "quadratic": 0 * z,
            "quartic": z**4 / 4,
            "hyperbola": cp.norm(cp.vstack([one, z]), axis=0),
            "exponential": cp.exp(z) - z,
            "log-cosh": cp.logistic(2 * z) - z,
        }
        return cp.quad_form(z, cp.psd_wrap(self.A)) / 2 + cp.sum(terms[self.kind]) + self.offset

    def _formula(self, quadratic: str, wrapper: str, order: int, constant: str = "") -> Formula:
        body = quadratic
        if self.kind != "quadratic":
            body += " + " + wrapper.format(_TERMS[self.kind][order])
        if not self.x.any():
            return Formula("x", body.replace("z", "x") + constant, {"A": self.A})
        body = body.replace("z", "(x - c)").replace("((x - c))", "(x - c)")
        return Formula("x", body + constant, {"A": self.A, "c": self.x})


def smooth(seed: Seed, *, kind: str | None = None, n: int | None = None) -> SmoothProblem:
    """A well-conditioned function in small whole numbers, and a start that is not its minimiser."""
    draw = as_draw(seed)
    kind = pick(draw, "kind", kind, KINDS)
    n = draw.integer(1, 5) if n is None else n
    A = mild_spd_matrix(draw, n)
    x = draw.integers(-4, 4, n)
    away = np.array([draw.choice((1.0, -1.0, 2.0, -2.0, 3.0, -3.0)) for _ in range(n)])
    return SmoothProblem(kind, A, x, x + away, float(draw.integer(-5, 5)))
