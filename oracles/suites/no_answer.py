"""Explaining a call that raised, hung or returned something unreadable."""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..conventions.errors import BadReturn, SolverError, SolverHang, Unwritten
from .model import Bug, Fault, Harm, Task
from .snippet import with_changes

INTEGER_INPUT = Bug(
    "An array of integers is updated in place",
    "An integer array cannot hold fractions. Start with x = np.array(x0, dtype=float).",
)
OUT_OF_STEPS = Bug(
    "It gives no result when max_iter is used up",
    "It works when it has steps to spare. When they run out, it should return the point that it "
    "has reached, and say so.",
    Harm.OUT_OF_STEPS,
)
UNREADABLE = "It returns something that cannot be read"
WRONG_PARAMETERS = "It does not take the arguments that it is given"
_STUCK = Bug(
    "A loop never ends",
    "It asks for the same value again and again, as does a backtrack that waits for f to fall "
    "where it cannot, or a search whose interval has stopped shrinking.",
)
_UNFINISHED = Bug(
    "It does not finish in time",
    "It had to be stopped. Either a loop has no way out on this input, or it is very slow.",
)
_ENDLESS_SEARCH = (
    "Its tests may refuse every step. Check that the right-hand side has the factor t, as in "
    "f(x) + c1·t·∇fᵀd, that f(x + t·d) is worked out again for each t, and that a step at which f "
    "is NaN counts as too long."
)
_BY_EXCEPTION = {
    "UnboundLocalError": "This input takes a path on which the variable has not been set.",
    "ZeroDivisionError": "A step may be computed when there is nothing left to do, as 0/0.",
    "LinAlgError": "The linear system may have become singular, or filled with NaN or infinity.",
}


def explain(
    task: Task, case: Any, error: SolverError, changes: Mapping[str, float], call: str, how: str
) -> Fault:
    """`call` is the source of the call, and `how` completes "It is called with…"."""
    actual, expected = with_changes(changes, f"it {error}"), "The call returns a result."
    if isinstance(error, Unwritten):
        bug = Bug(
            f"{error.function} is not written",
            f"Write {error.function}, under that name.",
            Harm.UNWRITTEN,
        )
        return Fault(f"A function {error.function}.", str(error), f"print({call})", bug)
    if isinstance(error, SolverHang):
        call += "  # does not finish"
        bug = _STUCK if "times in a row" in error.summary else _UNFINISHED
        bug = replace(bug, hint=_ENDLESS_SEARCH) if task.name in ("armijo", "wolfe") else bug
    elif isinstance(error, BadReturn):
        fields = ", ".join(task.fields)
        form = f"{fields} alone" if len(task.fields) == 1 else f"a mapping or object with {fields}"
        hint = f"Every path through {task.function} should return {form}."
        if "with the shape" in error.summary:
            hint += " An array of the wrong shape often comes from * where @ is meant."
        expected, call, bug = f"A result with {fields}.", f"print({call})", Bug(UNREADABLE, hint)
    else:
        bug = _raised(case, error, how)
    return Fault(expected, actual, call, bug, Harm.NO_RESULT, error.lines)


def _raised(case: Any, error: SolverError, called_with: str) -> Bug:
    kind = error.summary.removeprefix("raised ").partition(":")[0]
    if kind == "TypeError" and not error.lines:
        return Bug(WRONG_PARAMETERS, f"The function is called with {called_with}.")
    if "Cannot cast" in error.summary and np.asarray(getattr(case, "x0", 0.0)).dtype.kind == "i":
        return INTEGER_INPUT
    if re.search("NotImplementedError|not written yet", error.summary):
        return Bug("The code that this input needs is not written")
    crash = error.summary.partition("raised ")[2]
    return Bug(
        textwrap.shorten(
            f"It crashes with {crash}" if crash else f"It {error}", 90, placeholder=" …"
        ),
        _BY_EXCEPTION.get(kind),
    )
