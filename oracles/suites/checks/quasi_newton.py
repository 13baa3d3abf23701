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


def starting_scale(path: Sequence[Step], step: Step) -> float:
    """The γ in H₀ = γI that fits the step, or 1 if none does. H is affine in γ."""
    I, g = np.eye(len(step.move)), step.gradient
    fixed = after(path, 0 * I) @ g
    scaled = after(path, I) @ g - fixed
    basis = -np.column_stack([scaled, fixed])
    if not (np.isfinite(basis).all() and np.isfinite(step.move).all()):
        return 1.0
    weights, *_ = np.linalg.lstsq(basis, step.move)
    scale = float(np.clip(weights[0] / weights[1], 1e-4, 1e4))
    return scale if not step.angle(-scale * scaled - fixed).failed else 1.0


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
