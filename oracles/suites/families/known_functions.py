"""The functions that students know, for the methods that should solve them.

Logistic regression with a penalty is strongly convex, so every contract promises it. The classic
functions are not convex, and no contract does. They are advice, and each goes only to the methods
whose textbook form gets through it in good time. Any local minimum is a right answer.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._arrays import Array
from ...generators.classic import ClassicProblem, classic
from ...generators.logistic import LogisticProblem
from ..model import Bug

NAME = "classic-functions"
_PEOPLE = {"rosenbrock": "Rosenbrock's", "himmelblau": "Himmelblau's", "beale": "Beale's"}
NOT_CONVEX = Bug(
    "It fails on a function that is not convex",
    "There a direction may point uphill, a curvature such as sᵀy may be negative, and a ray may "
    "have several dips. Fall back on −∇f whenever ∇fᵀd ≥ 0, and accept only a step that lowers f.",
)


def _from(kind: str, *x0: float) -> ClassicProblem:
    problem = classic(0, kind=kind, usual_start=True)
    return replace(problem, x0=np.array(x0, float)) if x0 else problem


# Along −∇f alone, Rosenbrock's and Beale's valleys take thousands of steps.
FOR_GRADIENT_STEPS = (_from("himmelblau"),)
# Newton's method needs a positive definite Hessian. At Himmelblau's and Beale's usual starts it is
# not, and the method heads for a maximum and a saddle. From these starts it stays so all the way.
FOR_NEWTON = (_from("rosenbrock"), _from("himmelblau", 4, 3), _from("beale", 2.5, 0.3))
# From Beale's usual start a long first step may land in a valley that falls for ever.
FOR_MEMORY = (_from("rosenbrock"), _from("himmelblau"), _from("beale", 2, 0))


def statement(problems: Sequence[ClassicProblem]) -> str:
    *first, last = (_PEOPLE[problem.kind] for problem in problems)
    named = f"{', '.join(first)} and {last} functions" if first else f"{last} function"
    return f"It finds a local minimum of {named}."


def distance_to_minimum(g: Array, H: Array) -> float:
    """As Newton's step estimates it. It is infinite where f does not curve upwards."""
    if not (np.isfinite(H).all() and np.isfinite(g).all()) or np.linalg.eigvalsh(H)[0] <= 0:
        return np.inf
    return float(np.linalg.norm(np.linalg.solve(H, g)))


def regression(n: int) -> LogisticProblem:
    """In up to five variables. Its curvature lies between 1 and 2, so even full Newton steps, and
    any constant step that suits the other easy problems, are sure to converge."""
    rows = [
        [2, -1, 0, 1, 1],
        [1, 2, -1, 0, 1],
        [-1, 1, 2, 1, 0],
        [0, -2, 1, -1, 2],
        [2, 1, 1, -2, 0],
    ]
    A, b = np.array(rows, float)[:, :n], np.array([1.0, -1, 1, 1, -1])
    return LogisticProblem("overlapping", A, b, 1.0, np.array([2.1, -1.7, 1.3, 2.4, -1.9][:n]))
