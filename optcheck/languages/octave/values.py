"""Values on their way to Octave, as source, and on their way back, as the client's JSON."""

import json
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from oracles.conventions.repeatable import repeatable

from ..protocol import messages

_CELL = "(cell)"
"""The client's key for a cell's items, which tells them from the entries of a vector."""
_DEEPEST = 8


def source_of(value: Any, name: str, callbacks: dict[str, Callable[..., Any]]) -> str:
    """An expression with exactly this value. A function is entered in `callbacks` by its name."""
    if callable(value):
        callbacks[name] = value
        return f"optcheck_handle('{name}', {int(bool(repeatable(value)))})"
    match value:
        case None:
            return "[]"
        case bool() | np.bool_():
            return "true" if value else "false"
        case str():
            return json.dumps(value, ensure_ascii=False)
        case SimpleNamespace() | Mapping():
            parts = value if isinstance(value, Mapping) else vars(value)
            fields = (
                f"'{key}', {{{source_of(part, f'{name}.{key}', callbacks)}}}"
                for key, part in parts.items()
            )
            return f"struct({', '.join(fields)})"
    # numpy would read the text "1.5" as a number.
    has_text = isinstance(value, list | tuple) and any(isinstance(item, str) for item in value)
    try:
        array = None if has_text else np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        array = None
    if array is None:
        items = (source_of(item, f"{name}.{i}", callbacks) for i, item in enumerate(value))
        return f"{{{', '.join(items)}}}"
    if not array.size:
        return f"zeros{(*array.shape, 1)[:2]}"
    return f"optcheck_numbers('{_numbers_text(array)}')"


def _numbers_text(value: Any) -> str:
    """A number, a list or a list of rows, as optcheck_numbers.m reads it."""
    return json.dumps(np.asarray(value, dtype=float).tolist(), separators=(",", ":"))


def received(value: Any, depth: int = _DEEPEST) -> Any:
    """A struct as a dict, a cell as a list, `[]` as None, and a row or column as a flat array."""
    if isinstance(value, dict | list) and not depth:
        return None
    if isinstance(value, dict):
        if isinstance(items := value.get(_CELL), list):
            return [received(item, depth - 1) for item in items]
        return {key: received(item, depth - 1) for key, item in value.items()}
    if isinstance(value, list):
        try:
            return np.array(value, dtype=float)
        except (TypeError, ValueError):
            return None
    return messages.restored(value)
