"""Linear programs in MPS format, free or fixed, read by HiGHS."""

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..errors import InputError
from .mps_layout import cleaned
from .text import FilePath, Text, read_text

__all__ = ["MpsModel", "read_mps"]

Array = NDArray[np.float64]
SMALLEST = 1e-12
"""HiGHS drops a coefficient of this size or less, and cannot be told to keep it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class MpsModel:
    """min cᵀx subject to A_ub x ≤ b_ub, A_eq x = b_eq and bounds, with `csr_array` matrices."""

    c: Array
    """Always to be minimised: the file's costs, negated if it maximises."""
    A_ub: Any
    b_ub: Array
    A_eq: Any
    b_eq: Array
    bounds: Array
    """A row (lower, upper) for each variable. A bound of 1e20 or more in the file is infinite."""
    constant: float
    maximize: bool
    names: tuple[str, ...]
    """Of the variables."""
    ub_rows: NDArray[np.intp]
    """For each row of A_ub, its place among the file's constraints, counted from 0."""
    ub_signs: Array
    """−1 for each row of A_ub that was a lower limit and has been negated, else 1."""
    eq_rows: NDArray[np.intp]
    row_names: tuple[str, ...] = ()
    """Of the file's constraints."""
    format: str = "MPS"
    notes: tuple[str, ...] = ()
    """Each liberty that was taken, for the user to see."""

    @property
    def arguments(self) -> tuple[Array, Any, Array, Any, Array, Array]:
        """For `linprog(*model.arguments)`."""
        return self.c, self.A_ub, self.b_ub, self.A_eq, self.b_eq, self.bounds

    def objective(self, fun: float) -> float:
        """The file's own objective, with its sense and constant, where cᵀx is `fun`."""
        return self.constant + (-fun if self.maximize else fun)


def read_mps(path: FilePath | Text, *, by_comment: bool = False) -> MpsModel:
    """`by_comment` takes PuLP's comment `*SENSE:Maximize` at its word. Solvers skip it."""
    text = read_text(path)
    clean = cleaned(text, by_comment)
    highs = through_highs(clean.text(), "model.mps")
    if highs is None:
        cause = "HiGHS refuses it; look for a lower limit of 1e20 or an upper one of -1e20"
        raise InputError(text.path, cause)
    names = tuple(clean.columns), tuple(clean.constraints)
    model = model_of(highs.getLp(), clean.sense == "MAX", *names, clean.tiny)
    return replace(model, notes=tuple(clean.notes))


def model_of(
    lp: Any,
    maximize: bool,
    names: tuple[str, ...],
    row_names: tuple[str, ...],
    tiny: Mapping[tuple[int, int], float],
) -> MpsModel:
    """A row with two different limits becomes two rows of A_ub; upper limits come first."""
    columns = lp.a_matrix_
    shape = lp.num_row_, lp.num_col_
    A = sparse.csc_array((columns.value_, columns.index_, columns.start_), shape, float).tocsr()
    if tiny:
        A += sparse.csr_array((list(tiny.values()), np.transpose(list(tiny))), shape)
    low, high = np.array(lp.row_lower_), np.array(lp.row_upper_)
    equal = low == high
    above, below = np.isfinite(high) & ~equal, np.isfinite(low) & ~equal
    return MpsModel(
        c=np.array(lp.col_cost_) * (-1.0 if maximize else 1.0),
        A_ub=sparse.vstack([A[above], -A[below]], format="csr"),
        b_ub=np.concatenate([high[above], -low[below]]),
        A_eq=A[equal],
        b_eq=high[equal],
        bounds=np.column_stack([lp.col_lower_, lp.col_upper_]),
        constant=lp.offset_,
        maximize=maximize,
        names=names,
        row_names=row_names,
        ub_rows=np.concatenate([np.flatnonzero(above), np.flatnonzero(below)]),
        ub_signs=np.repeat([1.0, -1.0], [above.sum(), below.sum()]),
        eq_rows=np.flatnonzero(equal),
    )


def through_highs(text: str, name: str) -> Any:
    """A `Highs` that has read the text in the format that the name tells, or None if it cannot."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("small_matrix_value", SMALLEST)
    highs.setOptionValue("large_matrix_value", np.inf)
    highs.setOptionValue("infinite_cost", np.inf)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, name)
        copy.write_text(text, encoding="utf-8")
        return None if highs.readModel(str(copy)) == highspy.HighsStatus.kError else highs
