"""The LASSO's conditions for each weight: aⱼᵀr = −λ·sign(xⱼ), or |aⱼᵀr| ≤ λ where xⱼ = 0.

They see a wrong weight even when another weight, or a part of b that A cannot reach, swamps the
objective. Each column is held to its own size, λ + ‖aⱼ‖²|xⱼ|.
"""

import numpy as np

from .._arrays import Array, norm
from ..verdict import Measure
from ._measures import rounding, worst

# Near a minimum, five digits of the objective leave half as many for the gradient.
RTOL = 3e-3
# A solver's error in one weight disturbs the columns that overlap it. They are forgiven this much.
_LEEWAY = 3
# A weight this far below the terms of its rows cannot be told from zero.
_DUST = 1e-8
# Each weight may itself be off by this share, and what that does to the others is not their fault.
OWN_ERROR = 1e-3


def subgradient(A: Array, b: Array, lam: float, x: Array) -> tuple[Measure, str]:
    """The measure, and a description of the worst weight even if it passes."""
    size, squares = np.abs(A), (A * A).sum(axis=0)
    fit, own = size @ np.abs(x), lam + squares * np.abs(x)
    squares = np.where(squares > 0, squares, squares.max() or 1.0)
    terms = (fit + np.abs(b)) @ size
    limits = RTOL * np.clip(lam + fit @ size, own, _LEEWAY * own) + _DUST * terms
    if not lam:  # then a column whose rows have b = 0 has no size of its own
        unreached = np.abs(b) @ size == 0
        limits += unreached * RTOL * _DUST**0.5 * np.sqrt(squares) * (norm(b) or np.sqrt(squares))
    noise = rounding(len(x) + len(b)) * terms

    def misses(point: Array) -> Array:
        """Minimising over xⱼ alone would move it by this over ‖aⱼ‖². No threshold tells "zero"."""
        g = (A @ point - b) @ A
        return g - np.clip(g - squares * point, -lam, lam)

    miss, moved = misses(x), x
    if (np.abs(miss) > limits).any() and x.any() and np.isfinite(miss / limits).all():
        nudged = x + _nudge(A, x, miss, limits)
        if (np.abs(better := misses(nudged)) / limits).max() < (np.abs(miss) / limits).max():
            miss, moved = better, nudged

    def where(j: int) -> str:
        best = moved[j] - miss[j] / squares[j]
        best *= abs(best) > 1e-12 * abs(moved[j])
        return (
            f"x[{j}] is {x[j]:.10g}, but with the other weights as they are, {best + 0:.6g} is best"
        )

    measure = worst("subgradient", np.abs(miss), limits, noise, where)
    return measure, measure.where or where(int(np.nan_to_num(np.abs(miss) / limits).argmax()))


def _nudge(A: Array, x: Array, miss: Array, limits: Array) -> Array:
    """A change of each weight within its own error that removes as much of the misses as it can."""
    support = np.flatnonzero(x)
    reach = OWN_ERROR * np.abs(x[support])
    columns = A[:, support]
    effect = np.vstack([columns.T @ columns * reach / limits[support, None], np.eye(len(reach))])
    if not np.isfinite(effect).all():
        return 0 * x
    shares = np.linalg.lstsq(effect, np.r_[-(miss / limits)[support], 0 * reach])[0]
    step = np.zeros(len(x))
    step[support] = reach * shares.clip(-1, 1)
    return step
