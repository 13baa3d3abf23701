"""The JSON lines that pass between the grader and a program. docs/languages.md describes them."""

import json
import re
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ...isolation.channel import MOST_BYTES, Stream

VERSION = 1
KEY = "optcheck"
_KEYED = re.compile(rf'"{KEY}"[ \t]*:'.encode())
_USUAL_START = f'{{"{KEY}":'
_NOT_FINITE = ("NaN", "Infinity", "-Infinity")
_MOST_STARTS = 20
# Whole numbers are read as floats, or "-0" would lose its sign.
_DECODER = json.JSONDecoder(parse_int=float)
_STRICT = json.JSONEncoder(separators=(",", ":"), allow_nan=False)


def encode(kind: str, **fields: Any) -> bytes:
    """One line of strict JSON, in which every number reads back exactly."""
    message = {KEY: kind, **fields}
    try:
        text = _STRICT.encode(message)
    except ValueError:
        text = _STRICT.encode(_spelt(message))
    return text.encode() + b"\n"


def plain(value: Any) -> Any:
    """A number, vector or matrix as JSON holds it. An array of integers becomes one of floats."""
    return value if isinstance(value, int) else np.asarray(value, dtype=float).tolist()


def _spelt(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _spelt(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_spelt(item) for item in value]
    return json.dumps(value) if isinstance(value, float) and not np.isfinite(value) else value


def restored(value: Any, depth: int = 8) -> Any:
    """Received data, with numbers in place of the strings that stand for them."""
    if isinstance(value, dict | list) and not depth:
        return None
    if isinstance(value, dict):
        return {key: restored(item, depth - 1) for key, item in value.items()}
    if isinstance(value, list):
        return [restored(item, depth - 1) for item in value]
    return float(value) if value in _NOT_FINITE else value


def decode(line: bytes) -> tuple[str, dict[str, Any]]:
    """The message in a line, and what was printed before it without a line end.

    Raises ValueError if there is none.
    """
    text = line.decode(errors="replace")
    if text.startswith(_USUAL_START) and text.count(KEY) == 1:
        try:
            return "", _DECODER.raw_decode(text)[0]
        except (ValueError, RecursionError):
            raise ValueError(text) from None
    end = text.rfind(f'"{KEY}"')
    for _ in range(_MOST_STARTS):
        if (end := text.rfind("{", 0, end)) < 0:
            break
        with suppress(ValueError, RecursionError):
            message = _DECODER.raw_decode(text, end)[0]
            if KEY in message:
                return text[:end], message
    raise ValueError(text)


class Lines:
    """A program's output, sorted into the lines that may be messages and all the rest."""

    def __init__(self, stream: Stream, printed: Callable[[bytes], None]) -> None:
        self._stream, self._printed = stream, printed
        self._received = self._unsent = b""

    def post(self, message: bytes) -> None:
        """Send a message as part of the next `receive`, under its timeout."""
        self._unsent += message

    def receive(self, timeout: float) -> bytes | None:
        """The next line with the key in it, or None if there was only other output.

        Raises TimeoutError if there was nothing, EOFError at the end, and OverflowError for a
        message that is too long.
        """
        deadline = time.monotonic() + timeout
        # A program that has died may have left its last words in the pipe.
        try:
            while self._unsent:
                self._unsent = self._unsent[self._stream.write(self._unsent, timeout) :]
                timeout = max(0.0, deadline - time.monotonic())
        except ConnectionError:
            pass
        if self._received and (line := self._next()):
            return line
        chunk = self._stream.read(timeout)
        if not chunk:
            self._printed(self._received)
            raise EOFError
        self._received += chunk
        return self._next()

    def _next(self) -> bytes | None:
        data = self._received
        found = _KEYED.search(data)
        start = data.rfind(b"\n", 0, found.start() if found else len(data)) + 1
        if not found and len(data) > MOST_BYTES:
            start = len(data) - 100
        if start:
            self._printed(data[:start])
        end = data.find(b"\n", start) + 1 if found else 0
        self._received = data[end or start :]
        if found and (end or len(data)) - found.start() > MOST_BYTES:
            raise OverflowError
        return data[start:end] if end else None
