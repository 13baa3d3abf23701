"""The matrix that BFGS must hold after a solver's own steps."""

from collections.abc import Sequence

import numpy as np

from ..._arrays import Array
from .path import Step

WRONG_UPDATE = (
    "The update of H may be wrong. Check the order of its factors, that ssᵀ and srᵀ are "
    "np.outer, and that matrices are multiplied with @."
)


def updated(H: Array, step: Step) -> Array:
    """H ← (I − srᵀ/sᵀr) H (I − rsᵀ/sᵀr) + ssᵀ/sᵀr, for the step s and the change of gradient r."""
    s, r = step.move, step.new_gradient - step.gradient
    V = np.eye(len(s)) - np.outer(s, r) / (s @ r)
    return V @ H @ V.T + np.outer(s, s) / (s @ r)


def after(path: Sequence[Step], H: Array) -> Array:
    for step in path:
        H = updated(H, step)
    return H


def source(count: int, scale: float = 1.0) -> str:
    """Python that sets H to the matrix after so many of the solver's steps."""
    start = "np.eye(len(x0))" if scale == 1 else f"{scale!r} * np.eye(len(x0))"
    return (
        f"H = {start}\n"
        f"for k in range({count}):\n"
        "    here, there = solve(max_iter=k).x, solve(max_iter=k + 1).x\n"
        "    s, r = there - here, grad(there) - grad(here)\n"
        "    V = np.eye(len(s)) - np.outer(s, r) / (s @ r)\n"
        "    H = V @ H @ V.T + np.outer(s, s) / (s @ r)\n"
    )
