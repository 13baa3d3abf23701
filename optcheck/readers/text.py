"""What the readers of text formats share: decoding, size limits and the spelling of numbers."""

import codecs
import math
import os
import re
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from os import PathLike
from pathlib import Path

from ..errors import InputError
from ..unicode import wide_mark

FilePath = str | PathLike[str]
Lines = list[tuple[int, str]]

MAX_BYTES = 256 * 2**20
MAX_DIMENSION = 10**6
MAX_DENSE_ENTRIES = 10**8
# Bytes to decode at once: enough to be quick, and little beside the file itself.
_BLOCK = 2**20
# Lines by which to tell the format: more than the comments that open any usual file.
_GLIMPSE = 200

_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][+-]?[0-9]+)?")


def read_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            # A pipe has no size, so its limit is found by reading.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > MAX_BYTES else file.read((size or MAX_BYTES) + 1)
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None
    if max(size, len(data)) > MAX_BYTES:
        raise InputError(path, f"is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


class Text:
    """A text file's lines that are not blank, each with its number.

    They are decoded a block at a time, so that a file can be measured, and refused, before memory
    is spent on its lines. A Unicode minus becomes a hyphen.
    """

    def __init__(self, path: FilePath, data: bytes) -> None:
        self.path = path
        self.data, self._encoding = _narrowed(data)
        """In an encoding that spells ASCII as ASCII does."""
        if 0 in self.data:
            raise InputError(path, "is not a text file; if it is compressed, unpack it first")
        self._newline = b"\n" if b"\n" in self.data else b"\r"
        start = found.start() if (found := re.search(rb"\S", self.data)) else 0
        self.head = self._glimpse(start)[:_GLIMPSE] or [line for _, line in islice(self, _GLIMPSE)]
        if not self.head:
            raise InputError(path, "is empty")

    def __iter__(self) -> Iterator[tuple[int, str]]:
        number = 1
        for block in self.blocks():
            lines = block.split("\n")
            yield from (entry for entry in enumerate(lines, number) if _is_filled(entry[1]))
            number += len(lines) - 1

    def blocks(self) -> Iterator[str]:
        """The text in pieces of whole lines."""
        start = 0
        while start < len(self.data):
            end = self.data.find(self._newline, start + _BLOCK) + 1 or len(self.data)
            yield self._decoded(start, end)
            start = end

    @property
    def tail(self) -> list[str]:
        return self._glimpse(max(0, len(self.data) - _BLOCK))[-_GLIMPSE:]

    @property
    def line_count(self) -> int:
        """Blank ones included."""
        return self.data.count(self._newline) + 1

    def _glimpse(self, start: int) -> list[str]:
        return list(filter(_is_filled, self._decoded(start, start + _BLOCK).split("\n")))

    def _decoded(self, start: int, end: int) -> str:
        text = str(memoryview(self.data)[start:end], self._encoding, "replace")
        text = text.replace("\N{MINUS SIGN}", "-").replace("\N{BYTE ORDER MARK}", "")
        text = text.removesuffix("\x1a")
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_text(source: FilePath | Text) -> Text:
    return source if isinstance(source, Text) else Text(source, read_bytes(source))


def read_lines(path: FilePath) -> Lines:
    return list(read_text(path))


def lines_of(path: FilePath, data: bytes) -> Lines:
    return list(Text(path, data))


def require_size(shape: Sequence[int], *, dense: bool = True) -> None:
    """Refuse a declared shape before any memory is spent on it."""
    size = " × ".join(map(str, shape))
    if min(shape, default=0) < 0:
        raise ValueError(f"is damaged: it declares a size of {size}")
    if dense and math.prod(shape) > MAX_DENSE_ENTRIES:
        raise ValueError(f"{size} entries exceed the limit of {MAX_DENSE_ENTRIES}")
    if max(shape, default=0) > MAX_DIMENSION:
        raise ValueError(f"{size} exceeds the limit of {MAX_DIMENSION} rows or columns")


def require_unpacked(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"unpacks to more than the limit of {MAX_BYTES // 2**20} MiB")


@contextmanager
def blame(path: FilePath, line: int | None = None) -> Iterator[None]:
    """Turn a ValueError into an InputError that names this line."""
    try:
        yield
    except InputError:
        raise
    except ValueError as error:
        raise InputError(path, str(error), line) from None


def real(word: str) -> float:
    """A finite number with a decimal point. Fortran's exponent, as in 1.5D3, is understood."""
    if not _NUMBER.fullmatch(word):
        hint = "; write a decimal point, and no other separator" if "," in word else ""
        raise ValueError(f"{word[:40]!r} is not a finite number{hint}")
    value = float(word.lower().replace("d", "e"))
    if math.isinf(value):
        raise ValueError(f"{word[:40]} is too large for floating point")
    return value


def whole(word: str, what: str, least: int, most: int) -> int:
    """An index or a size."""
    if not re.fullmatch(r"\+?[0-9]{1,18}", word) or not least <= int(word) <= most:
        raise ValueError(f"{what} must be a whole number from {least} to {most}, not {word[:40]!r}")
    return int(word)


def _is_filled(line: str) -> bool:
    """A code fence comes along when text is copied from a chat or a README."""
    return bool(line) and not line.isspace() and not line.startswith("```")


def _narrowed(data: bytes) -> tuple[bytes, str]:
    """The data and its encoding. Outside Unicode, Latin-1 serves: digits are the same in all."""
    blocks = (data[k : k + _BLOCK] for k in range(0, len(data), _BLOCK))
    if wide := _wide_encoding(data):
        return b"".join(map(str.encode, codecs.iterdecode(blocks, wide, "replace"))), "utf-8"
    try:
        deque(codecs.iterdecode(blocks, "utf-8"), maxlen=0)
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8), "latin-1"
    return data, "utf-8"


def _wide_encoding(data: bytes) -> str | None:
    if marked := wide_mark(data):
        return marked[0]
    if len(data) % 2 == 0:
        # Without a mark, UTF-16 shows in the zero bytes of its digits and separators. In
        # compressed data one byte in 256 is zero, and may fall on one side by chance.
        even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
        if max(even, odd) > 10 * min(even, odd) + len(data[:4096]) // 64:
            return "utf-16-be" if even > odd else "utf-16-le"
    return None
