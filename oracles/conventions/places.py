"""Finding things in a returned value. A place is written as Python would: `r[2][-1]`, `r.x`."""

import ast
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import Enum
from typing import Any

import numpy as np

from .._arrays import Array
from .model import Word

_STEP = re.compile(r"\[(-?\d+|'[^'\\]*')\]|\.([^\W\d]\w*)|\[:, ?(-1)\]")
_DEEPEST = 4
# A longer list is a vector or a history, and no collection of separate results.
_MOST_ITEMS = 12
_MOST_KEYS = 40


def is_place(text: str) -> bool:
    return text.startswith("r") and not _STEP.sub("", text[1:])


def at(raw: Any, place: str) -> Any:
    """What is at the place, or None."""
    value = raw
    try:
        for key, attribute, column in _STEP.findall(place[1:]):
            if column:
                value = np.asarray(value)[:, -1]
            elif attribute:
                value = vars(value)[attribute]
            else:
                value = _unmatrixed(value)[ast.literal_eval(key)]
    except (LookupError, TypeError, ValueError):
        return None
    return value


def places(value: Any, place: str = "r", depth: int = 0) -> Iterator[str]:
    """Every place that may hold a result. Of a history that is only its end."""
    yield place
    if depth < _DEEPEST:
        for step, inner in _parts(_unmatrixed(value)):
            yield from places(inner, place + step, depth + 1)


def _parts(value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        keys = [key for key in value if is_place(f"r[{key!r}]")][:_MOST_KEYS]
        yield from ((f"[{key!r}]", value[key]) for key in keys)
    elif isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim):
        if len(value) <= _MOST_ITEMS and not _is_log(value):
            yield from ((f"[{i}]", item) for i, item in enumerate(value))
        if len(value) and not isinstance(value, tuple):
            yield "[-1]", value[-1]
            if (table := numeric(value)) is not None and table.ndim == 2 and table.size:
                yield "[:, -1]", table[:, -1]
    elif hasattr(value, "__dict__") and not (isinstance(value, Enum) or callable(value)):
        names = [name for name in vars(value) if not name.startswith("_")][:_MOST_KEYS]
        yield from ((f".{name}", vars(value)[name]) for name in names)


def _is_log(items: Any) -> bool:
    """A list with one record for each step, in which no fixed place can hold the answer."""
    records = (isinstance(item, Mapping | tuple) or hasattr(item, "__dict__") for item in items)
    return isinstance(items, list) and all(records) and len(set(map(type, items))) == 1


def _unmatrixed(value: Any) -> Any:
    """A row of an np.matrix is a matrix again, for ever."""
    return np.asarray(value) if isinstance(value, np.ndarray) else value


def numeric(value: Any) -> Array | None:
    """The value as real numbers, if it is made of them."""
    with suppress(TypeError, ValueError, OverflowError):
        array = np.array(value)
        if array.dtype.kind in "iuf":
            return array.astype(float)
    return None


def vector(raw: Any, where: tuple[str, ...]) -> Array | None:
    """The numbers at these places, joined. A row or a column counts as a vector."""
    parts = []
    for place in where:
        part = numeric(at(raw, place))
        if part is None or part.squeeze().ndim > 1:
            return None
        parts.append(part.ravel())
    return np.concatenate(parts) if parts else None


def word(value: Any) -> Word | None:
    """A value as a status: a flag, a whole number, or text without the figures that it quotes."""
    if isinstance(value, Enum):
        value = value.value if isinstance(value.value, str) else value.name
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str):
        return re.sub(r"[-+]?\d[\d.]*(e[-+]?\d+)?", "#", value).strip()
    number = numeric(value)
    if number is not None and number.ndim == 0 and np.isfinite(number) and number % 1 == 0:
        return int(number)
    return None


def name_of(place: str, outputs: tuple[str, ...]) -> str:
    """What the solver calls the thing at a place, or nothing."""
    steps = _STEP.findall(place[1:])
    if len(outputs) == 1 and not steps:
        return outputs[0]
    if len(steps) == 1 and steps[0][0].isdigit() and len(outputs) > max(1, int(steps[0][0])):
        return outputs[int(steps[0][0])]
    key, attribute, _ = steps[-1] if steps else ("", "", "")
    return attribute or (key.strip("'") if key.startswith("'") else "")
