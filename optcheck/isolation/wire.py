"""The only values that cross between the grader and a worker, and their bytes.

A message is JSON followed by the raw bytes of its arrays. Reading one runs none of the sender's
code and builds nothing but the types named here.
"""

import json
import math
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

DTYPES = frozenset(np.dtype(code).str for code in "?bhilqBHILQefdFD")
_JSON_SIZE = struct.Struct("<cI")
# An evaluation of f is by far the most frequent message, so it has a short form without JSON:
# the callback's number (or _VALUE for the reply), the form, the columns, then the floats.
# The form is an array's rank, or one of these.
_SHORT = struct.Struct("<cBBxI")
_LIST, _TUPLE, _ARGUMENTS = 3, 4, 5
_VALUE = 255
_FLOATS = {float, np.float64}
_FLOAT = np.dtype(float)


@dataclass(frozen=True)
class Callback:
    """A function that stays with the grader."""

    number: int
    name: str
    identity: int = 0
    """Unless it is 0, callbacks that share it give the same values."""


@dataclass(frozen=True, repr=False)
class Opaque:
    """An object that is not data. It keeps its description for the error message."""

    description: str

    def __repr__(self) -> str:
        return self.description


def pack(*message: Any) -> bytes:
    tail = bytearray()
    head = json.dumps(_encoded(message, tail), separators=(",", ":")).encode()
    return _JSON_SIZE.pack(b"J", len(head)) + head + tail


def pack_evaluate(number: int, given: tuple[Any, ...]) -> bytes | None:
    """The short form of ("evaluate", number, given, {}), if that is one point made of floats."""
    return _short(number, given[0]) if len(given) == 1 else _in_a_row(number, _ARGUMENTS, given)


def repeated(request: bytes) -> bytes:
    """An "evaluate" as a "repeated", which tells of an evaluation and gets no reply."""
    return b"R" + request


def pack_value(value: Any) -> bytes:
    return _short(_VALUE, value) or pack("value", value)


def unpack(data: bytes, callback: Callable[[Callback], Any] | None = None) -> tuple[Any, ...]:
    """The message, or a ValueError. `callback` makes the stand-in for a function of the grader."""
    if data[:2] in (b"RF", b"RJ"):
        return ("repeated", *unpack(data[1:])[1:])
    try:
        if data[:1] == b"F":
            return _read_short(data)
        end = _JSON_SIZE.size + _JSON_SIZE.unpack_from(data)[1]
        message = _Decoder(data[end:], callback).read(json.loads(data[_JSON_SIZE.size : end]))
    except (struct.error, TypeError, LookupError, OverflowError, RecursionError) as error:
        raise ValueError(f"unreadable message: {error}") from None
    if not (isinstance(message, tuple) and message and isinstance(message[0], str)):
        raise ValueError("a message must begin with its kind")
    return message


def _short(number: int, value: Any) -> bytes | None:
    kind = type(value)
    if kind is np.float64 or kind is float:
        return _SHORT.pack(b"F", number, 0, 0) + struct.pack("d", value)
    if kind is np.ndarray and value.dtype is _FLOAT and 0 < value.ndim <= 2 and value.size:
        return _SHORT.pack(b"F", number, value.ndim, value.shape[-1]) + value.tobytes()
    if kind is list or kind is tuple:
        return _in_a_row(number, _LIST if kind is list else _TUPLE, value)
    return None


def _in_a_row(number: int, form: int, items: Sequence[Any]) -> bytes | None:
    if not _FLOATS.issuperset(map(type, items)):
        return None
    return _SHORT.pack(b"F", number, form, 0) + struct.pack(f"{len(items)}d", *items)


def _read_short(data: bytes) -> tuple[Any, ...]:
    _, number, form, columns = _SHORT.unpack_from(data)
    floats = np.frombuffer(data, _FLOAT, -1, _SHORT.size)
    value: Any
    if form < _LIST:
        value = floats[0] if form == 0 else floats.copy()
        value = value.reshape(-1, columns) if form == 2 else value
    else:
        value = floats.tolist() if form == _LIST else tuple(floats)
    if number == _VALUE:
        return "value", value
    return "evaluate", number, value if form == _ARGUMENTS else (value,), {}


def _encoded(value: Any, tail: bytearray) -> Any:
    match value:
        case Enum():
            return ["enum", value.name, _encoded(value.value, tail)]
        case np.ndarray() | np.number() | np.bool_() if value.dtype.str in DTYPES:
            tail += value.tobytes()
            return [
                "array" if isinstance(value, np.ndarray) else "scalar",
                value.dtype.str,
                *value.shape,
            ]
        case None | bool() | int() | float() | str():
            return value
        case list() | tuple():
            return [
                "list" if isinstance(value, list) else "tuple",
                *(_encoded(v, tail) for v in value),
            ]
        case dict():
            return ["dict", *(_encoded(part, tail) for item in value.items() for part in item)]
        case SimpleNamespace():
            return ["object", _encoded(vars(value), tail)]
        case Opaque(description):
            return ["opaque", description]
        case Callback(number, name, identity):
            return ["callback", number, name, identity]
    raise TypeError(f"a {type(value).__name__} cannot be sent to another process")


class _Decoder:
    def __init__(self, tail: bytes, callback: Callable[[Callback], Any] | None) -> None:
        self._tail, self._offset, self._callback = tail, 0, callback

    def read(self, node: Any) -> Any:
        match node:
            case None | bool() | int() | float():
                return node
            case str():
                # A lone surrogate from a worker would later break the writing of a report.
                return node if self._callback else node.encode(errors="replace").decode()
            case ["array" | "scalar" as tag, str(dtype), *shape] if dtype in DTYPES:
                array = self._array(dtype, shape)
                return array if tag == "array" else array[()]
            case ["list" | "tuple" as tag, *items]:
                return (list if tag == "list" else tuple)(map(self.read, items))
            case ["dict", *parts]:
                parts = [self.read(part) for part in parts]
                return dict(zip(parts[::2], parts[1::2], strict=True))
            case ["object", attributes]:
                return SimpleNamespace(**self.read(attributes))
            case ["enum", str(name), value]:
                return _member(self.read(name), self.read(value))
            case ["opaque", str(description)]:
                return Opaque(self.read(description))
            case ["callback", int(number), str(name), int(identity)] if self._callback:
                return self._callback(Callback(number, name, identity))
        raise ValueError("unknown kind of value")

    def _array(self, dtype: str, shape: list[Any]) -> Any:
        # Arrays take their bytes in turn, so a small message cannot describe a large value.
        if not all(type(n) is int and 0 <= n < 2**24 for n in shape):
            raise ValueError("bad shape")
        array = np.frombuffer(self._tail, dtype, math.prod(shape), self._offset)
        self._offset += array.nbytes
        return array.reshape(shape).copy()


@lru_cache(maxsize=64)
def _member(name: str, value: Any) -> Enum:
    if not name.isidentifier() or name.startswith("_"):
        raise ValueError("bad name for an enum's member")
    status: Any = Enum("Status", {name: value})  # type: ignore[misc]
    return status[name]
