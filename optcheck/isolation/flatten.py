"""Turning whatever a solver returned into plain data that reads the same way."""

import numbers
import re
import reprlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from enum import Enum
from itertools import islice
from types import SimpleNamespace
from typing import Any

import numpy as np

from .wire import DTYPES, Opaque

_FLAGS = ("success", "converged")
_DEEPEST = 8
_MOST_ITEMS = 200_000
_MOST_KEYS = 100


class TooLarge(Exception):
    pass


def flatten_result(raw: Any, fields: Sequence[str]) -> Any:
    """Of a mapping or an object only the task's fields are kept, and not a long history."""
    names = [*fields, *_FLAGS]
    flatten = Flattener()
    if isinstance(raw, Mapping):
        keys = dict.fromkeys(flatten(key, _DEEPEST) for key in islice(raw, _MOST_KEYS))
        return keys | {name: flatten(raw[name]) for name in names if name in raw}
    found = {name: getattr(raw, name) for name in names if hasattr(raw, name)}
    if found.keys() & set(fields):
        return SimpleNamespace(**{name: flatten(value) for name, value in found.items()})
    return flatten(raw)


class Flattener:
    """Subclasses lose their own operators here: what is left compares as numbers do."""

    def __init__(self) -> None:
        self._items = 0

    def __call__(self, value: Any, depth: int = 0) -> Any:
        self._items += 1
        if self._items > _MOST_ITEMS:
            raise TooLarge
        match value:
            case None | bool():
                return value
            case Enum():
                return _member(value)
            case str():
                return str.__str__(value)[:1000]
            case np.number() | np.bool_() if value.dtype.str in DTYPES:
                return np.asarray(value)[()]
            case int() if abs(value) < 2**1000:
                return int(value)
            case float():
                return float(value)
            case _ if depth >= _DEEPEST:
                return _opaque(value)
            case list() | tuple():
                items = [self(item, depth + 1) for item in value]
                return items if isinstance(value, list) else tuple(items)
            case Mapping():
                return {self(k, _DEEPEST): self(v, depth + 1) for k, v in value.items()}
        return _numeric(value)


def _member(member: Enum) -> Any:
    name = str(member.name)
    value = member.value if isinstance(member.value, str | int) else 0
    return Enum("Status", {name: value})[name] if name.isidentifier() else _opaque(member)  # type: ignore[index]


def _numeric(value: Any) -> Any:
    """Anything that numpy reads as numbers: a matrix, a Fraction, a pandas Series, a tensor."""
    with suppress(TypeError, ValueError, OverflowError, RuntimeError):
        array = np.asarray(value)
        if array.dtype.str not in DTYPES and array.dtype.kind in "iufO":
            array = array.astype(float)
        if array.dtype.str in DTYPES:
            return array[()] if isinstance(value, numbers.Number) else array
    return _opaque(value)


def _opaque(value: Any) -> Opaque:
    """An address differs from run to run, and so is left out."""
    short = reprlib.Repr()
    short.maxother = 200
    return Opaque(re.sub(r" at 0x[0-9a-fA-F]+", "", short.repr(value)))
