"""Standard form and model files as one model, with a multiplier for each row as it was stored."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

import reference
from oracles.certificates.lp.program import Names, Program, general_form

from ...readers.mps import MpsModel
from ..kind import Array


def standard_form(c: Array, A: Any, b: Array) -> MpsModel:
    return MpsModel(
        c=c,
        A_ub=sparse.csr_array((0, len(c))),
        b_ub=np.zeros(0),
        A_eq=sparse.csr_array(A),
        b_eq=b,
        bounds=np.tile([0, np.inf], (len(c), 1)),
        constant=0.0,
        maximize=False,
        names=(),
        ub_rows=np.arange(0),
        ub_signs=np.zeros(0),
        eq_rows=np.arange(len(b)),
    )


def program(model: MpsModel) -> Program:
    """For the certificates, whose messages then use the file's own names and signs."""
    rows = np.concatenate([model.ub_rows, model.eq_rows])
    names = Names(
        [f"row {model.row_names[i] if model.row_names else i + 1}" for i in rows],
        model.names or [f"variable {j + 1}" for j in range(len(model.c))],
        np.concatenate([model.ub_signs, np.ones(len(model.eq_rows))]),
        sense(model),
        model.constant,
    )
    return replace(general_form(*model.arguments), names=names)


def reversed_sense(model: MpsModel) -> MpsModel:
    return replace(model, c=-model.c, maximize=not model.maximize)


def sense(model: MpsModel) -> float:
    """Turns the multipliers of the stated objective into those of the minimised one, and back."""
    return -1.0 if model.maximize else 1.0


def by_row(model: MpsModel, ub: Array, eq: Array) -> Array:
    rows = np.concatenate([model.ub_rows, model.eq_rows])
    return np.bincount(rows, np.concatenate([model.ub_signs * ub, eq])).astype(float)


def by_constraint(model: MpsModel, y: Array) -> dict[str, Any]:
    """A row with two limits gives its multiplier to the one that its sign suits."""
    ub = model.ub_signs * y[model.ub_rows]
    ranged = np.bincount(model.ub_rows)[model.ub_rows] == 2
    return {"y_ub": np.where(ranged, np.minimum(ub, 0), ub), "y_eq": y[model.eq_rows]}


def best_x_within(model: MpsModel, low: Array, high: Array) -> Array | None:
    bounds = np.column_stack([np.fmax(model.bounds[:, 0], low), np.fmin(model.bounds[:, 1], high)])
    if (bounds[:, 0] > bounds[:, 1]).any():
        return None
    result = reference.linprog(*replace(model, bounds=bounds).arguments)
    return result.x if result.converged else None


def best_y_within(model: MpsModel, low: Array, high: Array) -> Array | None:
    """The dual's optimum, over multipliers of the inequalities, equalities and finite bounds."""
    lower, upper = model.bounds.T
    below, above = np.isfinite(lower), np.isfinite(upper)
    I = sparse.eye_array(len(lower), format="csr")
    A = sparse.vstack([model.A_ub, -I[below], I[above], model.A_eq]).T
    gains = np.concatenate([model.b_ub, -lower[below], upper[above], model.b_eq])
    k, free = len(model.b_ub), len(gains) - len(model.b_eq)
    bounds = np.tile([-np.inf, 0], (len(gains), 1))
    ends = np.sort(sense(model) * np.column_stack([low, high]))
    bounds[:k] = np.minimum(np.sort(model.ub_signs[:, None] * ends[model.ub_rows]), 0)
    bounds[free:] = ends[model.eq_rows]
    result = reference.linprog(-gains, A_eq=A, b_eq=model.c, bounds=bounds)
    return sense(model) * by_row(model, result.x[:k], result.x[free:]) if result.converged else None
