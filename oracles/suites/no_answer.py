"""Explaining a call that raised, hung or returned something unreadable."""

from typing import Any

import numpy as np

from ..conventions.errors import BadReturn, SolverError, SolverHang
from .model import Fault
from .runner import Runner
from .snippet import call_source, with_changes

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


def explain(run: Runner, case: Any, error: SolverError) -> Fault:
    if run.task.convention:
        return run.task.convention.explain(run, case, error)
    return explain_call(run, case, error, f"positional arguments, as {run.task.signature}")


def explain_call(run: Runner, case: Any, error: SolverError, called_with: str) -> Fault:
    task = run.task
    call = call_source(task, run.last_changes)
    actual = with_changes(run.last_changes, f"it {error}")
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
    return Fault("The call returns a result.", actual, call, _hint(case, error, called_with))


def _hint(case: Any, error: SolverError, called_with: str) -> str | None:
    kind = error.summary.removeprefix("raised ").partition(":")[0]
    if kind == "TypeError" and not error.lines:
        return f"The function is called with {called_with}."
    if "Cannot cast" in error.summary and np.asarray(getattr(case, "x0", 0.0)).dtype.kind == "i":
        return INTEGER_INPUT
    return _BY_EXCEPTION.get(kind)
