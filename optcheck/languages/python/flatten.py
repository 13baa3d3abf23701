"""Turning whatever a solver returned into plain data that reads the same way."""

import inspect
import numbers
import re
import reprlib
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from enum import Enum
from itertools import islice
from types import MemberDescriptorType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from ...isolation.channel import MOST_BYTES
from ...isolation.wire import DTYPES, Opaque
from .displays import Nothing

_FLAGS = ("success", "converged")
_DEEPEST = 8
_MOST_ITEMS = 200_000
_MOST_KEYS = 100
# A very long history keeps its start, which shows the method, and its end, which is the answer.
_FIRST, _LAST, _VERY_LONG = 200, 2, 1000
# Reading a property runs the solver's code, so only the fields of a contract are read that way.
_PROPERTIES = ("x", "y", "status", "hess_inv", "a", "b", "point", *_FLAGS)
# About what a message spends on describing one item.
_ITEM_BYTES = 25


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


def flatten_whole(raw: Any) -> Any:
    """All of a result. To make it fit, histories are thinned, and at last its bulkiest parts go."""
    if isinstance(raw, Iterator):
        raw = _yielded(raw)
    for longest in (_VERY_LONG, _FIRST + _LAST):
        with suppress(TooLarge):
            return _Whole(longest)(raw)
    return _Whole(_FIRST + _LAST, dropping=True)(raw)


def _yielded(generator: Iterator[Any]) -> list[Any]:
    """Each item is copied as it comes, for the next step may change it in place."""
    items = (deepcopy(flatten_whole(item)) for item in generator)
    kept, last = list(islice(items, _VERY_LONG)), deque(items, _LAST)
    return kept[:_FIRST] + [*kept, *last][-_LAST:] if last else kept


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
            case list() | tuple() | deque():
                items = [self(item, depth + 1) for item in value]
                return tuple(items) if isinstance(value, tuple) else items
            case Mapping():
                return {self(k, _DEEPEST): self(v, depth + 1) for k, v in value.items()}
        return self._other(value, depth)

    def _other(self, value: Any, depth: int) -> Any:
        return _numeric(value)


class _Whole(Flattener):
    """It also opens objects, and thins what has more than `longest` entries."""

    def __init__(
        self, longest: int, dropping: bool = False, room: int = MOST_BYTES * 3 // 4
    ) -> None:
        super().__init__()
        self._longest, self._dropping, self._room = longest, dropping, room
        self._opened: set[int] = set()

    def __call__(self, value: Any, depth: int = 0) -> Any:
        if self._dropping and depth == 1:
            try:
                return _Whole(self._longest, room=self._room // 8)(value, depth)
            except TooLarge:
                return Opaque("<too large>")
        if isinstance(value, list | tuple | deque) and len(value) > self._longest:
            items = list(value)
            value = items[:_FIRST] + items[-_LAST:]
        flat = super().__call__(value, depth)
        self._room -= _ITEM_BYTES + (len(flat) if isinstance(flat, str) else 0)
        self._room -= flat.nbytes if isinstance(flat, np.ndarray) else 0
        if self._room < 0:
            raise TooLarge
        return flat

    def _other(self, value: Any, depth: int) -> Any:
        flat = _numeric(value)
        if isinstance(flat, np.ndarray) and flat.ndim:
            axis = int(np.argmax(flat.shape))
            if flat.shape[axis] > (self._longest if flat.ndim > 1 else _VERY_LONG):
                return flat.take([*range(_FIRST), *range(-_LAST, 0)], axis)
        if not isinstance(flat, Opaque) or _is_code(value) or id(value) in self._opened:
            return flat
        if isinstance(value, np.ndarray):
            return self(value.tolist(), depth + 1)
        self._opened.add(id(value))
        parts = {name: self(part, depth + 1) for name, part in _attributes(value)}
        self._opened.remove(id(value))
        return SimpleNamespace(**parts) if parts or hasattr(value, "__dict__") else flat


def _attributes(value: Any) -> Iterator[tuple[str, Any]]:
    for name in dict.fromkeys([*getattr(value, "__dict__", ()), *dir(value), *_PROPERTIES]):
        held = inspect.getattr_static(value, name, None)
        computed = hasattr(type(held), "__get__") and not isinstance(held, MemberDescriptorType)
        if name.startswith("_") or (computed and name not in _PROPERTIES):
            continue
        try:
            part = getattr(value, name)
        except Exception:
            continue
        if not callable(part) and not _is_code(part):
            yield name, part


def _is_code(value: Any) -> bool:
    return inspect.isroutine(value) or isinstance(value, type | ModuleType | Nothing)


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
