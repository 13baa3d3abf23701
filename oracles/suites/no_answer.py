"""Explaining a call that raised, hung or returned something unreadable."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..conventions.errors import BadReturn, SolverError, SolverHang
from .model import Fault, Task
from .snippet import with_changes

INTEGER_INPUT = (
    "An integer array may be updated in place, where it cannot hold fractions. "
    "Start with x = np.array(x0, dtype=float)."
)
_HANG = (
    "A loop may have no way out on this input: a backtrack that waits for f to fall where it "
    "cannot, an interval that has stopped shrinking, or a main loop that ignores max_iter."
)
_BY_EXCEPTION = {
    "UFuncTypeError": INTEGER_INPUT,
    "_UFuncOutputCastingError": INTEGER_INPUT,
    "UnboundLocalError": "A variable may be set only inside a loop that did not run this time.",
    "ZeroDivisionError": "A step may be computed when there is nothing left to do, as 0/0.",
    "LinAlgError": "The linear system may have become singular, or filled with NaN or infinity.",
}


def explain(
    task: Task, case: Any, error: SolverError, changes: Mapping[str, float], call: str, how: str
) -> Fault:
    """`call` is the source of the call, and `how` completes "It is called with…"."""
    actual = with_changes(changes, f"it {error}")
    if isinstance(error, SolverHang):
        return Fault("The call returns.", actual, f"{call}  # does not return", _HANG)
    if isinstance(error, BadReturn):
        fields = ", ".join(task.fields)
        form = f"{fields} alone" if len(task.fields) == 1 else f"a mapping or object with {fields}"
        hint = (
            f"Every path through {task.function} should return {form}. An array of the wrong "
            "shape often comes from * where @ is meant."
        )
        return Fault(f"A result with {fields}.", actual, f"print({call})", hint)
    return Fault("The call returns a result.", actual, call, _hint(case, error, how))


def _hint(case: Any, error: SolverError, called_with: str) -> str | None:
    kind = error.summary.removeprefix("raised ").partition(":")[0]
    if kind == "TypeError" and not error.lines:
        return f"The function is called with {called_with}."
    if "Cannot cast" in error.summary and np.asarray(getattr(case, "x0", 0.0)).dtype.kind == "i":
        return INTEGER_INPUT
    return _BY_EXCEPTION.get(kind)
