"""A fitted scikit-learn `Lasso`, which is read through its attributes and never imported.

It minimises ‖y − Xw − w₀‖²/(2n) + α‖w‖₁. The best w₀ for any w leaves residuals whose mean is zero,
so w must solve our LASSO on centred data with λ = nα, and w₀ must be that best one.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, answer, data, judge, non_negative, norm, tolerance
from ..verdict import Measure, Verdict
from ._measures import rounding, worst_of
from .lasso import RTOL, check_lasso, with_advice
from .qp import check_qp

_LASSOS = {"Lasso", "LassoCV", "LassoLars", "LassoLarsCV", "LassoLarsIC"}
_CLAIM = "the model minimises ‖y − Xw − intercept‖²/(2n) + alpha·‖w‖₁"


@judge
def check_sklearn(
    model: Any,
    X: Any,
    y: ArrayLike,
    *,
    sample_weight: ArrayLike | None = None,
    tol: float | None = None,
) -> Verdict:
    """Whether `coef_` and `intercept_` are optimal for the X and y that the model was fitted to.

    `LassoCV` and `LassoLars` are judged too, at the alpha that they chose. Gaps are in the units
    of scikit-learn's objective, as its `dual_gap_` is, and `tol` is an absolute limit on them.
    """
    alpha, tol, X = _alpha(model), tolerance(tol), data("X", X, (None, None))
    targets = data("y", y, (len(X), None) if np.ndim(y) > 1 else (len(X),)).reshape(len(X), -1)
    count = targets.shape[1]
    if np.size(model.coef_) != count * X.shape[1]:
        fitted, given = np.shape(model.coef_), f"{X.shape[1]} features and {count} target(s)"
        raise ValueError(f"the model's coef_ has shape {fitted}, but X and y have {given}")
    weights = _weights(sample_weight, len(X))
    W = answer("coef_", np.reshape(model.coef_, (count, -1)), (count, X.shape[1]))
    intercepts = answer("intercept_", np.broadcast_to(model.intercept_, count), (count,))

    def judged(tol: float | None) -> Verdict:
        parts = [
            _of_target(model, X, target, weights, alpha, w, w0, tol, f"{k}, " * (count > 1))
            for k, (target, w, w0) in enumerate(zip(targets.T, W, intercepts, strict=True))
        ]
        names = dict.fromkeys(measure.name for part in parts for measure in part)
        measures = (worst_of([m for p in parts for m in p if m.name == name]) for name in names)
        return Verdict(_CLAIM, tuple(measures))

    return with_advice(judged(None), judged) if tol is None else judged(tol)


def _alpha(model: Any) -> float:
    kinds = {kind.__name__ for kind in type(model).__mro__}
    pure = kinds & _LASSOS or getattr(model, "l1_ratio_", getattr(model, "l1_ratio", None)) == 1
    if not pure or any(kind.startswith(("MultiTask", "Logistic", "SGD")) for kind in kinds):
        advice = "; give its last step and the transformed X" * hasattr(model, "steps")
        raise ValueError(f"check_sklearn judges a Lasso, not {type(model).__name__}{advice}")
    if not hasattr(model, "coef_"):
        raise ValueError("the model is not fitted; call its fit(X, y) first")
    if getattr(model, "jitter", None):
        raise ValueError("with jitter, the model was fitted to another y than the one given")
    return non_negative("alpha", model.alpha_ if hasattr(model, "alpha_") else model.alpha)


def _weights(sample_weight: ArrayLike | None, n: int) -> Array:
    """Summing to 1."""
    given = 1 if sample_weight is None else sample_weight
    weights = data("sample_weight", given, (n,) if np.ndim(given) else ()) * np.ones(n)
    if (weights < 0).any() or not weights.any():
        raise ValueError("sample_weight must not be negative, nor all zero")
    return weights / weights.sum()


def _of_target(
    model: Any,
    X: Array,
    y: Array,
    weights: Array,
    alpha: float,
    w: Array,
    w0: float,
    tol: float | None,
    target: str,
) -> list[Measure]:
    centred, root = bool(model.fit_intercept), np.sqrt(weights)
    A, b = root[:, None] * (X - centred * (weights @ X)), root * (y - centred * (weights @ y))
    if getattr(model, "positive", False):
        verdict = check_qp(A.T @ A, alpha - b @ A, bounds=(0, None), x=w, tol=tol)
    else:
        verdict = check_lasso(A, b, alpha, w, tol=tol)
    measures = [replace(m, where=_renamed(m.where, model, target)) for m in verdict.measures]

    # An error e in the intercept adds e²/2 to the objective.
    best = centred * float(weights @ (y - X @ w))
    objective = norm(A @ w - b) ** 2 / 2 + alpha * np.abs(w).sum()
    terms = float(weights @ (np.abs(y) + np.abs(X) @ np.abs(w)))
    grain = 8 * max(rounding(len(w)), np.finfo(np.result_type(model.coef_, 1.0)).eps) * terms
    error, limit = abs(w0 - best), np.sqrt(2 * RTOL * objective) + grain
    where = f"intercept_{f'[{target[:-2]}]' * bool(target)} is {w0:.10g}, but {best:.10g} is best"
    if tol is None:
        return [
            *measures,
            Measure("error in the intercept", error, limit, 0, where * bool(error > limit)),
        ]
    excess = error * error / 2
    return [
        *measures,
        Measure("cost of the intercept's error", excess, tol, 0, where * bool(excess > tol)),
    ]


def _renamed(where: str, model: Any, target: str) -> str:
    if not where.startswith("x["):
        return where
    j, _, rest = where[2:].partition("]")
    names = getattr(model, "feature_names_in_", None)
    return f"coef_[{target}{j}]{'' if names is None else f' ({names[int(j)]})'}{rest}"
