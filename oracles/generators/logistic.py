"""Logistic regression with a quadratic penalty, on data in small whole numbers."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import EPS, Array
from .draw import Seed, as_draw, pick
from .formula import Formula, literal, times

__all__ = ["LogisticProblem", "logistic"]

KINDS = ("overlapping", "separable")
# Damped Newton steps need about ten. More than this means that rounding has ended the progress.
_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class LogisticProblem:
    """f = the mean of log(1 + exp(−bᵢ·aᵢᵀx)) over the rows aᵢ of A, plus ½·lam·‖x‖².

    Each label bᵢ is 1 or −1. Since lam > 0, f is strongly convex and has one minimiser. No formula
    here overflows, however large Ax is.
    """

    kind: str
    A: Array
    b: Array
    lam: float
    x0: Array

    @cached_property
    def f(self) -> Formula:
        loss = f"np.sum(np.logaddexp(0, -b * (A @ x))) / {len(self.b)}"
        return self._formula(f"{loss} + {times(self.lam / 2, 'np.sum(x**2)')}")

    @cached_property
    def grad(self) -> Formula:
        # The logistic function 1 / (1 + exp(−t)) is (1 + tanh(t/2)) / 2.
        loss = f"A.T @ (np.tanh(A @ x / 2) - b) / {2 * len(self.b)}"
        return self._formula(f"{loss} + {times(self.lam, 'x')}")

    @cached_property
    def hess(self) -> Formula:
        loss = f"A.T @ ((1 - np.tanh(A @ x / 2) ** 2)[:, None] * A) / {4 * len(self.b)}"
        return self._formula(f"{loss} + {literal(self.lam)} * np.eye({len(self.x0)})")

    @cached_property
    def x(self) -> Array:
        """The minimiser. It has no closed form, so Newton's method finds it, to rounding."""
        x = np.zeros(len(self.x0))
        for _ in range(_MOST_STEPS):
            g = self.grad(x)
            step = np.linalg.solve(self.hess(x), g)
            while self.f(x - step) > (1 + 8 * EPS) * self.f(x) - g @ step / 4:
                step /= 2
            x = x - step
            if g @ step <= EPS**1.5 * self.f(x):
                break
        return x

    @property
    def minimum(self) -> float:
        return float(self.f(self.x))

    def expression(self, variable: Any) -> Any:
        """f as a cvxpy expression in `variable`, for the cross-checks."""
        import cvxpy as cp

        loss = cp.sum(cp.logistic(-cp.multiply(self.b, self.A @ variable))) / len(self.b)
        return loss + self.lam / 2 * cp.sum_squares(variable)

    def _formula(self, body: str) -> Formula:
        return Formula("x", body, {"A": self.A, "b": self.b})


def logistic(
    seed: Seed, *, kind: str | None = None, m: int | None = None, n: int | None = None
) -> LogisticProblem:
    """A problem with m samples of n features. Whatever is None is drawn.

    overlapping  the last sample repeats the first with the other label, so no plane parts them
    separable    a plane through 0 parts the classes, so only the penalty keeps x finite
    """
    for name, size, least in (("m", m, 2), ("n", n, 1)):
        if size is not None and size < least:
            raise ValueError(f"{name} must be at least {least}, not {size}")
    draw = as_draw(seed)
    kind = pick(draw, "kind", kind, KINDS)
    n = draw.integer(1, 4) if n is None else n
    m = draw.integer(n + 2, 2 * n + 4) if m is None else m
    A = draw.integers(-3, 3, m, n)
    normal = np.array([draw.choice((1.0, -1.0, 2.0, -2.0)) for _ in range(n)])
    A[A @ normal == 0, 0] += 1
    b = np.sign(A @ normal)
    if kind == "overlapping":
        b[1:] *= np.where(draw.integers(0, 3, m - 1) == 3, -1, 1)
        A[-1], b[-1] = A[0], -b[0]
    x0 = np.array([draw.choice((1.0, -1.0, 0.5, -2.0)) for _ in range(n)])
    return LogisticProblem(kind, A, b, draw.choice((1.0, 0.5, 0.125)), x0)
