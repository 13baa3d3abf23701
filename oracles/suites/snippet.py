"""Writing a case, and the check that it failed, as a program that needs only numpy."""

import re
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..generators.formula import Definition, Formula, literal
from .model import Task


def input_source(task: Task, case: Any) -> str:
    """Assignments that define the arguments of the call."""
    return assignments({name: getattr(case, name) for name in task.parameters})


def assignments(values: Mapping[str, Any]) -> str:
    """Python that sets each name, after the constants of any formula."""
    return "\n".join(
        value.source
        if isinstance(value, Definition)
        else f"{name} = {source(value, len(name) + 3)}"
        for name, value in _with_constants(values).items()
    )


def _with_constants(values: Mapping[str, Any]) -> dict[str, Any]:
    names: dict[str, Any] = {}
    for name, value in values.items():
        if isinstance(value, Formula | Definition):
            names |= _with_constants(value.constants)
        names[name] = value
    return names


def program(task: Task, case: Any, replay: str, access: Mapping[str, str], setup: str) -> str:
    """The whole snippet. `setup` is the line that makes the task's function available."""
    imports = ["import numpy as np", setup]
    parts = [input_source(task, case)]
    if "solve(" in replay:
        imports.insert(0, "from types import SimpleNamespace")
        parts.append(_solve(task, case, replay, access))
    return "\n\n".join(["\n".join(imports), *parts, textwrap.dedent(replay).strip()]) + "\n"


def call_source(task: Task, changes: Mapping[str, Any]) -> str:
    arguments = (source(changes[name]) if name in changes else name for name in task.parameters)
    return f"{task.function}({', '.join(arguments)})"


def keywords(changes: Mapping[str, float]) -> str:
    """The arguments with which a snippet's `solve` makes these changes."""
    return ", ".join(f"{name}={value!r}" for name, value in changes.items())


def with_changes(changes: Mapping[str, float], clause: str) -> str:
    """A sentence that first names the arguments that differ from the case's own."""
    if not changes:
        return clause[0].upper() + clause[1:]
    named = (
        f"{name} = {v if isinstance(v, bool | str | Formula | None) else show(v)}"
        for name, v in changes.items()
    )
    return f"With {' and '.join(named)}, {clause}"


def source(value: Any, indent: int = 0) -> str:
    """Python that reads back as exactly this value."""
    if not isinstance(value, np.ndarray):
        return repr(float(value) if isinstance(value, np.floating) else value)
    if value.ndim == 2 and len(value) > 1 and np.array_equal(value, np.diag(np.diag(value))):
        return f"np.diag({_row(np.diag(value))})"
    if value.ndim == 1:
        return f"np.array({_row(value)})"
    gap = ",\n" + " " * (indent + len("np.array([")) if value.size > 6 else ", "
    return f"np.array([{gap.join(map(_row, value))}])"


def show(value: Any) -> str:
    """A number or an array in six digits, for a sentence."""
    array = np.asarray(value, dtype=float)
    if array.ndim == 0:
        return f"{float(array) + 0.0:.6g}"
    entries = [show(entry) for entry in array[:8]] + ["…"] * (len(array) > 8)
    return f"({', '.join(entries)})"


def _row(values: Any) -> str:
    def entry(value: Any) -> str:
        if not np.isfinite(value):
            return repr(float(value)).replace("nan", "np.nan").replace("inf", "np.inf")
        text = literal(value + 0)
        return f"{text}." if values.dtype.kind == "f" and text.lstrip("-").isdigit() else text

    return f"[{', '.join(map(entry, values))}]"


def _solve(task: Task, case: Any, replay: str, access: Mapping[str, str]) -> str:
    varied = [name for name in task.parameters if re.search(rf"[(, ]{name}=", replay)]
    arguments = [
        f"{name}.copy()" if isinstance(getattr(case, name), np.ndarray) else name
        for name in task.parameters
    ]
    fields = [
        f"{name}=np.ravel({reading})" if name in ("x", "y") else f"{name}={reading}"
        for name, reading in access.items()
        if re.search(rf"\.{name}\b", replay)
    ]
    return (
        f"def solve({', '.join(f'{name}={name}' for name in varied)}):\n"
        f"    r = {task.function}({', '.join(arguments)})\n"
        f"    return SimpleNamespace({', '.join(fields)})"
    )
