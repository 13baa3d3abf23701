"""The cases of the line searches, fitted to what a search's convention lets it be asked.

Each is written for a search that tries t = 1 first, and takes d, c1 and c2.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...conventions import expressions
from ...conventions.model import Convention
from ...conventions.rays import LEAST_C1, MOST_C2, Ray, downhill, parabola
from ...generators.classic import classic
from ...generators.draw import Draw
from ...generators.formula import Formula
from ...generators.smooth import SmoothProblem, smooth
from ..model import Pool

# Some searches refuse a c1 of ½ or more, with which even the minimiser of a parabola is too far.
_C1 = (1e-4, 0.01, 0.1, 0.3, 0.4)
_C2 = (0.9, 0.5, 0.1)
_DRAWN = 8
# A constant that was measured from outside, or a slope from differences, is good to this share.
_MEASURED = 0.03


@dataclass(frozen=True)
class Terms:
    """What a search promises."""

    convention: Convention
    is_contract: bool = False

    def takes(self, name: str) -> bool:
        return name in expressions.given(self.convention.call)

    @property
    def first(self) -> float:
        """The step that it tries first."""
        return self.convention.variant.first_step or 1.0

    @property
    def is_strong(self) -> bool:
        return self.convention.variant.curvature == "strong"

    def doubt(self, constant: str) -> float:
        """The share by which the search's own c1 or c2 may differ from the case's."""
        exact = self.takes(constant) and any(map(self.takes, ("grad", "fg", "oracle")))
        return 0.0 if exact else _MEASURED

    def c1(self, wanted: float) -> float:
        return wanted if self.takes("c1") else self.convention.variant.c1 or LEAST_C1

    def c2(self, wanted: float) -> float:
        return wanted if self.takes("c2") else self.convention.variant.c2 or MOST_C2

    def fitted(self, ray: Ray) -> Ray:
        d = ray.d if self.takes("d") else 0 - ray.grad(ray.x)
        ray = replace(ray, d=d, c1=self.c1(ray.c1), c2=self.c2(ray.c2))
        return ray if self.first == 1 else ray.stretched(self.first)

    def can_take(self, ray: Ray) -> bool:
        if self.is_contract:
            return True
        variant, shortest = self.convention.variant, self.convention.reach.shortest_step or 0
        if not variant.curvature:
            return ray.n == 2 and ray.longest > 1.01 * shortest
        # The acceptable steps lie within about c2·best of the best one, and it must resolve that.
        resolved = ray.c2 * ray.best > 4 * shortest
        allowed = ray.best < 0.9 * (variant.longest_step or np.inf)
        ordered = ray.c1 < ray.c2 or not (self.takes("c1") or self.takes("c2"))
        return ray.n == 2 and resolved and allowed and ordered

    def pool(self, name: str, *examples: Ray, drawn: Callable[[Draw], Ray] | None = None) -> Pool:
        def generate(draw: Draw) -> Ray:
            assert drawn is not None
            ray = self.fitted(drawn(draw))
            return ray if self.can_take(ray) else self.fitted(parabola(0.8))

        kept = tuple(filter(self.can_take, map(self.fitted, examples)))
        return Pool(name, kept, generate if drawn else None, _DRAWN)

    def beyond(self, name: str, *examples: Ray) -> Pool:
        """For advice, which is given also where the search's own limits are the cause."""
        return Pool(name, tuple(map(self.fitted, examples)))


def bowl(
    A: Any, x: Any, d: Any = None, *, kind: str = "quadratic", offset: float = 0, **constants: float
) -> Ray:
    """Along d, or else along −∇f. The list A is the diagonal of the Hessian."""
    x = np.array(x, float)
    problem = SmoothProblem(kind, np.diag(np.array(A, float)), 0 * x, x, offset)
    ray = downhill(problem.f, problem.grad, x, **constants)
    return ray if d is None else replace(ray, d=np.array(d, float))


def known(kind: str, **constants: float) -> Ray:
    """Along −∇f from the start that the books give."""
    problem = classic(0, kind=kind, usual_start=True)
    return downhill(problem.f, problem.grad, problem.x0, **constants)


def constants(draw: Draw) -> dict[str, float]:
    c1 = draw.choice(_C1)
    return {"c1": c1, "c2": draw.choice([c2 for c2 in _C2 if c2 > c1])}


def convex(draw: Draw, kind: str | None = None) -> Ray:
    problem = smooth(draw, kind=kind, n=draw.choice((2, 2, 1, 3, 5)))
    x = problem.x0 + 1 * np.array_equal(problem.x0, problem.x)
    return downhill(problem.f, problem.grad, x, **constants(draw))


def oblique(draw: Draw) -> Ray:
    """Each component of −∇f is scaled by itself, which keeps the direction downhill."""
    ray = convex(draw, draw.choice(("quadratic", "hyperbola", "log-cosh")))
    return replace(ray, d=ray.d * [draw.choice((1, 4, 0.25, 8, 0.0625)) for _ in ray.d])


def not_convex(draw: Draw) -> Ray:
    problem = classic(draw, kind=draw.choice(("himmelblau", "rosenbrock", "beale")))
    # No stationary point of theirs lies halfway between the starts, which are tenths.
    ray = downhill(problem.f, problem.grad, np.round(problem.x0 + 0.05, 2), **constants(draw))
    # The full step crosses the valleys, and goes no further. Other cases ask for very short steps.
    return replace(ray, d=ray.d / 2 ** np.round(np.log2(np.linalg.norm(ray.d) / 4)))


def within_reach(draw: Draw) -> Ray:
    """An oblique direction so short that the full step meets Armijo's condition."""
    ray = oblique(draw)
    return replace(ray, d=ray.d * 2 ** np.floor(np.log2(ray.longest)))


def _written(f: str, grad: str, x: Any) -> Ray:
    return downhill(Formula("x", f), Formula("x", grad), x)


OBLIQUE = (
    bowl([1, 10], [1, 1], [-1, -1], c1=0.3),
    bowl([1, 10], [1, 1], [-1.7, -1.7], c1=0.3),
    bowl([0.1, 0.2], [1, 1], [-1.7, -1.7], c1=0.3),
    bowl([0.1, 0.2], [1, 1], [-1.2, -1.2], c1=0.3),
    bowl([1, 2], [1, 1], [3, -2], c1=0.1),
    bowl([1, 2], [1, 1], [0.6, -0.5], c1=0.3),
)
"""Newton's direction, multiples of it that are shorter and longer than −∇f, and sideways ones."""
RAISED = tuple(bowl([3, 7], [1, 1], offset=offset, c1=0.3, c2=0.5) for offset in (-5, -1000, 1000))
INFINITE = (_written("np.sum(np.exp(x**2))", "2 * x * np.exp(x**2)", [1.5, 1]),)
"""At t = 1 it overflows."""
NOT_A_NUMBER = (
    _written("np.sum(9 * x - np.log(x))", "9 - 1 / x", [1, 2]),
    _written("np.sum(x**2 - np.sqrt(1 - x**2))", "2 * x + x / np.sqrt(1 - x**2)", [0.9, 0.5]),
)
