"""Convex quadratics, and what theory promises about descent on them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from oracles.generators.draw import as_draw
from oracles.generators.spd import rotation
from reference.result import Array


@dataclass(frozen=True, eq=False)
class Quadratic:
    """f(x) = ½xᵀAx − bᵀx + constant."""

    A: Any
    b: Array
    minimiser: Array
    constant: float = 0.0

    def f(self, x: Array) -> float:
        return float(x @ (self.A @ x / 2 - self.b)) + self.constant

    def excess(self, x: Array) -> float:
        """f − f*, in a form that keeps its digits near the minimum."""
        error = x - self.minimiser
        return float(error @ (self.A @ error)) / 2

    def grad(self, x: Array) -> Array:
        return self.A @ x - self.b

    @property
    def origin(self) -> Array:
        return np.zeros(self.b.size)


def written(A: Any, b: Any, constant: float = 0.0) -> Quadratic:
    A, b = np.array(A, float), np.array(b, float)
    return Quadratic(A, b, np.linalg.solve(A, b).astype(float), constant)


def with_spectrum(rng: np.random.Generator, eigenvalues: Array, *, rotate: bool) -> Quadratic:
    """A is QDQᵀ, or the sparse D itself. No eigenvector is missing from the minimiser."""
    n = eigenvalues.size
    x = rng.choice([-1, 1], n) * rng.uniform(1, 2, n)
    if rotate:
        Q = rotation(as_draw(rng), n)
        A = (Q * eigenvalues) @ Q.T
        A, x = (A + A.T) / 2, Q @ x
    else:
        A = sparse.diags_array(eigenvalues, format="csr")
    return Quadratic(A, A @ x, x)


def gradient_bound(condition: float, *, conjugate: bool) -> tuple[float, float]:
    """C and ρ such that j exact steps leave ‖∇f‖ at most C·ρʲ of its first value.

    These are the usual bounds on the error in the norm of A (Nocedal and Wright, theorem 3.3 and
    equation 5.36), times the √κ that it costs to pass from that norm to the gradient's.
    """
    root = math.sqrt(condition)
    if conjugate:
        return 2 * root, (root - 1) / (root + 1)
    return root, (condition - 1) / (condition + 1)


def most_steps(condition: float, reduction: float, *, conjugate: bool) -> int:
    """The exact steps that suffice to multiply ‖∇f‖ by `reduction`."""
    factor, rate = gradient_bound(condition, conjugate=conjugate)
    return math.ceil(math.log(reduction / factor) / math.log(rate)) if rate else 1
