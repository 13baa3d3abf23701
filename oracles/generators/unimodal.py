"""Functions of one variable that fall to a single minimiser and then rise."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._arrays import EPS
from .draw import Seed, as_draw, pick
from .formula import Formula, plus, times

__all__ = ["UnimodalProblem", "unimodal"]

# The source in terms of z = t − centre, the value at z = 0, and the power p in rise ≥ |z|ᵖ/2.
_SHAPES = {
    "parabola": ("z**2", 0, 2),
    "exponential": ("(np.exp(z) - z)", 1, 2),
    "hyperbola": ("np.sqrt(1 + z**2)", 1, 2),
    "well": ("np.log1p(z**2)", 0, 2),  # not convex
    "quartic": ("z**4", 0, 4),  # no curvature at the minimiser
    "kink": ("abs(z)", 0, 1),
    "lopsided": ("max(-z, 20 * z)", 0, 1),
    "cusp": ("np.sqrt(abs(z))", 0, 1),  # neither smooth nor convex
}
KINDS = tuple(_SHAPES)
SMOOTH_KINDS = KINDS[:4]
ROUGH_KINDS = KINDS[4:]


@dataclass(frozen=True)
class UnimodalProblem:
    """f(t) = scale·shape(t − centre) + offset on [a, b]; the centre may lie beyond an end."""

    kind: str
    a: float
    b: float
    centre: float
    scale: float = 1.0
    offset: float = 0.0

    @cached_property
    def f(self) -> Formula:
        z = f"(t{plus(-self.centre)})" if self.centre else "t"
        shape = _SHAPES[self.kind][0].replace("(z)", f"({z.strip('()')})").replace("z", z)
        return Formula("t", times(self.scale, shape) + plus(self.offset))

    @property
    def x(self) -> float:
        """The minimiser over [a, b]."""
        return min(max(self.centre, self.a), self.b)

    @property
    def resolution(self) -> float:
        """Closer than this to the minimiser, rounded values of f no longer tell points apart."""
        _, bottom, power = _SHAPES[self.kind]
        rounding = 4 * EPS * (bottom + abs(self.offset) / self.scale)
        return max(math.pow(2 * rounding, 1 / power), 4 * EPS * abs(self.x))

    def expression(self, variable: Any) -> Any:
        """A cvxpy expression with the same minimiser: f itself, where f is convex."""
        import cvxpy as cp

        z = variable - self.centre
        shapes = {
            "parabola": z**2,
            "exponential": cp.exp(z) - z,
            "hyperbola": cp.norm(cp.hstack([1, z])),
            "well": z**2,
            "quartic": z**4,
            "kink": cp.abs(z),
            "lopsided": cp.maximum(-z, 20 * z),
            "cusp": cp.abs(z),
        }
        return self.scale * shapes[self.kind] + self.offset


def unimodal(seed: Seed, *, kind: str | None = None, at_end: bool = False) -> UnimodalProblem:
    """An interval with whole ends, and a minimiser inside it or, if `at_end`, at one of them."""
    draw = as_draw(seed)
    kind = pick(draw, "kind", kind, KINDS)
    a, width = draw.integer(-10, 10), draw.integer(1, 10)
    if at_end:
        centre = float(draw.choice((a, a + width, a - 1, a + width + 1)))
    else:
        parts = draw.choice((10, 1000))
        centre = (a * parts + draw.integer(1, parts * width - 1)) / parts
    return UnimodalProblem(kind, float(a), float(a + width), centre)
