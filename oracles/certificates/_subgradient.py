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
# Seven digits of the objective leave this share of the gradient's terms open. It counts up to λ,
# which is half of what a wrong sign costs.
_BLUR = 3e-4
# A weight this far below the terms of its rows cannot be told from zero.
_DUST = 1e-8
# Each weight may itself be off by this share, and what that does to the others is not their fault.
OWN_ERROR = 1e-3
_ROUNDS, _MOST_NUDGED = 3, 100


def subgradient(A: Array, b: Array, lam: float, x: Array) -> tuple[Measure, str]:
    """The measure, and a description of the worst weight even if it passes."""
    size, squares = np.abs(A), (A * A).sum(axis=0)
    fit, own = size @ np.abs(x), lam + squares * np.abs(x)
    squares = np.where(squares > 0, squares, squares.max() or 1.0)
    terms = (fit + np.abs(b)) @ size
    others = lam + fit @ size - own
    limits = RTOL * np.clip(own + others, own, _LEEWAY * own) + _DUST * terms
    limits += np.minimum(_BLUR * terms, lam)
    if not lam:  # then a column whose rows have b = 0 has no size of its own
        unreached = np.abs(b) @ size == 0
        limits += unreached * RTOL * _DUST**0.5 * np.sqrt(squares) * (norm(b) or np.sqrt(squares))
    noise = rounding(len(x) + len(b)) * terms

    def misses(point: Array) -> Array:
        """Minimising over xⱼ alone would move it by this over ‖aⱼ‖²."""
        g = (A @ point - b) @ A
        pull = g - squares * point
        # An interior-point method leaves dust in place of a zero, which moves g too little to tell.
        dust = (np.maximum(abs(g), abs(pull)) <= lam) & (squares * abs(point) <= RTOL * others)
        return np.where(dust, 0, g - np.clip(pull, -lam, lam))

    miss, moved, reach = misses(x), x, OWN_ERROR * np.abs(x)
    for _ in range(_ROUNDS):
        if not ((np.abs(miss) > limits).any() and x.any() and np.isfinite(miss / limits).all()):
            break
        nudged = np.clip(moved + _nudge(A, reach, miss, limits), x - reach, x + reach)
        if not (np.abs(better := misses(nudged)) / limits).max() < (np.abs(miss) / limits).max():
            break
        miss, moved = better, nudged

    # One wrong weight upsets its neighbours too. The one whose mending gains most is named.
    failing = np.abs(miss) > limits
    j = np.nan_to_num(np.abs(miss) / np.sqrt(squares) * (failing | ~failing.any())).argmax()
    best = moved[j] - miss[j] / squares[j]
    best *= abs(best) > 1e-12 * abs(moved[j])
    where = f"x[{j}] is {x[j]:.10g}, but with the other weights as they are, {best + 0:.6g} is best"
    return worst("subgradient", np.abs(miss), limits, noise, lambda _: where), where


def _nudge(A: Array, reach: Array, miss: Array, limits: Array) -> Array:
    """A change of the largest weights, small beside their reach, that removes what it can."""
    support, step = np.flatnonzero(reach), np.zeros(len(reach))
    largest = support[np.argsort(-reach[support] * np.linalg.norm(A[:, support], axis=0))]
    largest = largest[:_MOST_NUDGED]
    effect = A[:, support].T @ A[:, largest] * reach[largest] / limits[support, None]
    if np.isfinite(effect).all():
        sides = np.r_[-(miss / limits)[support], step[largest]]
        step[largest] = np.linalg.lstsq(np.vstack([effect, np.eye(len(largest))]), sides)[0]
    return reach * step
