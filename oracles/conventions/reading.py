"""Reading what a solver returned, in any form that the contracts allow."""

import inspect
import reprlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from .._arrays import Array
from . import expressions
from .contracts import TEMPLATE
from .errors import BadReturn

STATUSES = ("converged", "max_iterations", "infeasible", "unbounded", "diverged", "stalled")
_SYNONYMS = {
    "success": "converged",
    "optimal": "converged",
    "max_iter": "max_iterations",
    "maxiter": "max_iterations",
    "iterations_exceeded": "max_iterations",
}
_MISSING = object()


@dataclass(frozen=True)
class Answer:
    """One call's result, with every number in a plain float array."""

    values: Mapping[str, Array | None]
    status: str
    access: Mapping[str, str]
    """For each field, the source that reads it from the returned value `r`."""
    notes: tuple[str, ...] = ()
    """Harmless departures from the contract."""
    points: tuple[float, ...] = ()
    """Where a function of one variable was evaluated, in order."""
    changed: tuple[str, ...] = field(default=())
    """The arguments that the call modified."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """What else a task's own convention has read, such as a history."""
    visited: tuple[Array, ...] = ()
    """The first points at which the first function of a vector was evaluated, in order."""

    @property
    def converged(self) -> bool:
        return self.status == "converged"

    @property
    def has_status(self) -> bool:
        return self.access.get("status") != repr("converged")

    def array(self, name: str, *shape: int) -> Array:
        """A field in the shape that the contract gives it. A row or column counts as a vector."""
        value = self.values[name]
        if value is None:
            if self.access.get(name) == "r":
                raise BadReturn("returned None")
            stated = "status" in self.access and self.has_status
            raise BadReturn(f"returned no {name}" + f" with the status {self.status!r}" * stated)
        if value.squeeze().shape != tuple(n for n in shape if n != 1):
            wanted = f"the shape {shape}" if shape else "one number"
            raise BadReturn(f"returned {name} with the shape {value.shape}, not {wanted}")
        return value.reshape(shape)


def read_answer(raw: Any, fields: tuple[str, ...], verbatim: Collection[str] = ()) -> Answer:
    """The fields that are `verbatim` go into the details as they came."""
    found = {name: _lookup(raw, name) for name in fields}
    notes = []
    if all(value is _MISSING for value, _ in found.values()):
        if isinstance(raw, Mapping):
            raise BadReturn(f"returned the keys {list(raw)}, without {fields[0]!r}")
        found = _unpack(raw, fields)
        if "status" in found:
            notes.append(f"The returned tuple was read as ({', '.join(found)}).")
    values, access, details = {}, {}, {}
    for name in fields:
        if name != "status":
            value, access[name] = found.get(name, (_MISSING, ""))
            if name in verbatim:
                details[name], value = None if value is _MISSING else value, None
            values[name] = numbers(name, value)
    status = "converged"
    if "status" in fields:
        status, access["status"], note = _status(raw, *found.get("status", (_MISSING, "")))
        notes += [note] if note else []
    return Answer(values, status, access, tuple(notes), details=details)


def _lookup(raw: Any, name: str) -> tuple[Any, str]:
    if isinstance(raw, Mapping):
        return raw.get(name, _MISSING), f"r[{name!r}]"
    # A tuple has a `count` and an array a `size`, which are no fields of a result.
    is_plain = isinstance(raw, np.ndarray | np.generic | float | int | str)
    value = getattr(raw, name, _MISSING)
    return _MISSING if is_plain or inspect.isbuiltin(value) else value, f"r.{name}"


def _unpack(raw: Any, fields: tuple[str, ...]) -> dict[str, tuple[Any, str]]:
    """A bare value is the first field. A tuple holds them all, if any status is in its place."""
    listed = isinstance(raw, tuple | list) or (isinstance(raw, np.ndarray) and raw.ndim == 1)
    if (
        listed
        and len(raw) == len(fields) > 1
        and ("status" not in fields or isinstance(raw[fields.index("status")], str | Enum | bool))
    ):
        return {name: (raw[i], f"r[{i}]") for i, name in enumerate(fields)}
    return {fields[0]: (raw, "r")}


def numbers(name: str, value: Any) -> Array | None:
    if value is None or value is _MISSING:
        return None
    try:
        array = np.array(value)
        if array.dtype.kind in "iufO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise BadReturn(f"returned {reprlib.repr(value)} as {name}, which is not made of real numbers")


def _status(raw: Any, value: Any, source: str) -> tuple[str, str, str | None]:
    """The status as one of the contract's words, its source, and a note if it was translated."""
    if isinstance(value, Enum):
        named = not isinstance(value.value, str)
        value, source = (
            (value.name, f"{source}.name") if named else (value.value, f"{source}.value")
        )
    if isinstance(value, str):
        word = value.strip().lower().replace(" ", "_").replace("-", "_")
        word = _SYNONYMS.get(word, word)
        if word == value or word not in STATUSES:
            return str(value), source, None
        return word, f"{source}.replace({value!r}, {word!r})", f"{value!r} was read as {word!r}."
    for flag, flag_source in (_lookup(raw, "success"), _lookup(raw, "converged"), (value, source)):
        if isinstance(flag, bool | np.bool_):
            return (
                "converged" if flag else "max_iterations",
                f"'converged' if {flag_source} else 'max_iterations'",
                "A true or false flag was read as 'converged' or 'max_iterations'.",
            )
    if value is _MISSING:
        return "converged", repr("converged"), None
    raise BadReturn(f"returned the status {reprlib.repr(value)}, not one of {', '.join(STATUSES)}")


def read_template(raw: Any, function: str, n: int) -> Answer:
    """`(x, message, history)`, or a form that students return in its place."""
    items = list(raw) if isinstance(raw, tuple | list) else []
    at = next((i for i, item in enumerate(items[:3]) if isinstance(item, str)), 0)
    paired = "u0" in expressions.names(TEMPLATE[function].call)
    if not 0 < at <= 1 + paired:
        raise BadReturn(f"returned {reprlib.repr(raw)}, not a point followed by a message")
    point = items[0] if at == 1 else items[:2]
    x, u, form = _pair(point, n) if paired else (numbers("x", point), None, "x")
    form = form if at == 1 else "x, u"
    notes = [f"{function} returns {form} where the template asks for (x, u)."]
    word = items[at].strip().lower().replace(" ", "_")
    result = TEMPLATE[function].result
    meanings = {"converged": "converged", result.converged: "converged"}
    return Answer(
        {"x": x, "u": u},
        (meanings | {result.max_iterations: "max_iterations"}).get(word, str(items[at])),
        {f"{function} returns": form},
        tuple(notes) if paired and form != "(x, u)" else (),
        details={
            "message": str(items[at]),
            "history": items[at + 1] if len(items) > at + 1 else None,
            "form": f"({', '.join([form, 'message', 'history'][: len(items) - at + 1])})",
        },
    )


def _pair(point: Any, n: int) -> tuple[Any, Any, str]:
    if isinstance(point, tuple | list) and len(point) == 2 and all(map(_is_array, point)):
        return numbers("x", point[0]), numbers("u", point[1]), "(x, u)"
    joined = numbers("x", point)
    if joined is None or joined.size != 2 * n:
        return joined, None, "x"
    x, u = joined.reshape(2, n)
    return x, u, "x and u joined"


def _is_array(value: Any) -> bool:
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)
