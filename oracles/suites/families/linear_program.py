"""Cases of max cᵀx subject to Ax = b, x ≥ 0, and the optimality conditions at a given tol."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._arrays import Array, norm
from ...certificates.lp.dual import Multipliers
from ...certificates.lp.kkt import Conditions
from ...certificates.lp.primal import Point
from ...certificates.lp.program import standard_form
from ...generators.draw import Draw
from ...generators.lp import linear_program
from ...verdict import Measure

# Solvers scale their residuals in different ways, and may test the mean of the products xᵢzᵢ
# where others test the sum. "Of order tol" leaves room for all of them.
_ORDER = 100

_CONDITIONS = {
    "Ax = b": ("np.linalg.norm(A @ x - b)", "np.linalg.norm(b)"),
    "x ≥ 0": ("-x.min()", "np.linalg.norm(b)"),
    "Aᵀy ≥ c": ("np.linalg.norm((c - A.T @ y).clip(0))", "np.linalg.norm(c)"),
    "cᵀx = bᵀy": ("abs((A.T @ y - c).clip(0) @ x + y @ (b - A @ x))", "abs(c) @ abs(x)"),
}
"""The certificate's measures in its order, with numpy for each and for the size of its data."""


@dataclass(frozen=True, eq=False)
class LpCase:
    c: Array
    A: Array
    b: Array
    status: str = "converged"
    tol: float = 1e-6
    max_iter: int = 1000

    @property
    def n(self) -> int:
        return len(self.c)


def program(c: Any, A: Any, b: Any, status: str = "converged", tol: float = 1e-6) -> LpCase:
    return LpCase(np.array(c, float), np.array(A, float), np.array(b, float), status, tol)


def drawn(draw: Draw, kind: str = "optimal") -> LpCase:
    lp = linear_program(draw, kind=kind, maximize=True)
    return LpCase(lp.c, lp.A, lp.b, "converged" if lp.status == "optimal" else lp.status)


@np.errstate(all="ignore")
def optimality(case: LpCase, x: Array, y: Array) -> list[Measure]:
    """The measures of `check_lp`, each at the tol that the contract allows it.

    The certificate's own limits would accuse a solver that stops on norms, as the contract lets it.
    """
    at = Point(standard_form(case.c, case.A, case.b, maximize=True), x)
    measures = Conditions(at, Multipliers(at, -y), case.tol).verdict().measures
    sizes = norm(case.b), norm(case.b), norm(case.c), float(abs(case.c) @ abs(x))
    return [
        Measure(name, measure.value, _ORDER * case.tol * (1 + size), measure.noise)
        for name, measure, size in zip(_CONDITIONS, measures, sizes, strict=True)
    ]


def assertion(condition: str) -> str:
    violation, size = _CONDITIONS[condition]
    return f"violation = {violation}\nassert violation <= {_ORDER} * tol * (1 + {size}), violation"


def meeting(P: Any, Q: Any, status: str = "converged") -> LpCase:
    """The program whose feasible points are the common points of two tetrahedra."""
    sums = np.kron(np.eye(2), np.ones(4))
    A = np.vstack([np.hstack([np.transpose(P), 0 - np.transpose(Q)]), sums])
    return program(np.arange(1, 9), A, [0, 0, 0, 1, 1], status)


def reordered(draw: Draw) -> LpCase:
    case = drawn(draw)
    rows, columns = draw.permutation(len(case.b))[::-1], draw.permutation(case.n)[::-1]
    signs = 1 - 2 * draw.integers(0, 1, len(rows))
    A = signs[:, None] * case.A[rows][:, columns] + 0.0
    return replace(case, c=case.c[columns], A=A, b=signs * case.b[rows] + 0.0)


def rescaled(draw: Draw) -> LpCase:
    case = drawn(draw)
    rows = 2 ** draw.integers(-1, 3, len(case.b))
    c, b = draw.choice((4, 0.125)) * case.c, draw.choice((4, 0.125)) * case.b
    return replace(case, c=c, A=rows[:, None] * case.A, b=rows * b)


CORNER = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
_P, _Q = (
    [[2, 6, 5], [9, 7, 6], [5, 4, 9], [2, 4, 4]],
    [[9, 7, 3], [4, 3, 4], [6, 6, 10], [7, 2, 10]],
)
SMALL = (
    program([1, 2], [[1, 1]], [1]),
    program([3, 2, 0, 0], [[1, 1, 1, 0], [1, 3, 0, 1]], [4, 6], tol=1e-8),
    replace(meeting(_P, _Q), tol=1e-8),
)
