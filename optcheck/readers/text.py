"""What the readers of text formats share: decoding, size limits and the spelling of numbers."""

import codecs
import math
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from ..errors import InputError
from ..unicode import decoded_by_mark

FilePath = str | PathLike[str]
Lines = list[tuple[int, str]]

MAX_BYTES = 256 * 2**20
MAX_DIMENSION = 10**6
MAX_DENSE_ENTRIES = 10**8

_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][+-]?[0-9]+)?")


def read_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            # A pipe has no size, so its limit is found by reading.
            oversized = os.fstat(file.fileno()).st_size > MAX_BYTES
            data = b"" if oversized else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None
    if oversized or len(data) > MAX_BYTES:
        raise InputError(path, f"is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def read_lines(path: FilePath) -> Lines:
    """The lines that are not blank, each with its number. A Unicode minus becomes a hyphen."""
    return lines_of(path, read_bytes(path))


def lines_of(path: FilePath, data: bytes) -> Lines:
    """As `read_lines`, for a file that has been read."""
    text = _decoded(data)
    if "\0" in text:
        raise InputError(path, "is not a text file; if it is compressed, unpack it first")
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{BYTE ORDER MARK}", "")
    text = text.removesuffix("\x1a")
    lines = re.split(r"\r*\n|\r", text) if "\r" in text else text.split("\n")
    # A code fence comes along when text is copied from a chat or a README.
    filled = [
        (number, line)
        for number, line in enumerate(lines, start=1)
        if line.strip() and not line.startswith("```")
    ]
    if not filled:
        raise InputError(path, "is empty")
    return filled


def require_size(shape: Sequence[int], *, dense: bool = True) -> None:
    """Refuse a declared shape before any memory is spent on it."""
    size = " × ".join(map(str, shape))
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


def _decoded(data: bytes) -> str:
    """Outside Unicode, Latin-1 serves: digits are the same in every code page."""
    if (text := decoded_by_mark(data)) is not None:
        return text
    if 0 in data and len(data) % 2 == 0:
        # Without a mark, UTF-16 shows in the zero bytes of its digits and separators.
        even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
        if max(even, odd) > 10 * min(even, odd):
            return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
