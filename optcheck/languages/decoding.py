"""The text of a source file, however it was saved."""

import codecs
import re
from contextlib import suppress

from ..unicode import decoded_by_mark

_DECLARED = re.compile(rb"\A(?:[^\n]*\n)?[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)")


def decode(data: bytes) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if that had to be guessed."""
    text, guess = _decoded(data)
    text = re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text
    return text.lstrip("\ufeff").rstrip("\0\x1a"), guess


def _decoded(data: bytes) -> tuple[str, str | None]:
    if (text := decoded_by_mark(data)) is not None:
        return text, None
    start = data[:400].rstrip(b"\0")
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[0::2])):
        if high_bytes.count(0) > len(high_bytes) / 4:
            return data.decode(encoding, errors="replace"), None
    # Text that is valid UTF-8 is almost never anything else, whatever it declares.
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8"), None
    if declared := _DECLARED.match(data):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode()), None
    data = data.removeprefix(codecs.BOM_UTF8)
    guess = _code_page(data)
    return data.decode(guess, errors="replace"), guess


def _code_page(data: bytes) -> str:
    """A wrong guess spoils only comments and strings, for the code itself is ASCII in them all."""
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]{2,}", data) if not word.isascii()]
    # Cyrillic words consist of high bytes alone, while Latin ones have them among ASCII letters.
    if sum(not re.search(rb"[A-Za-z]", word) for word in words) > len(words) / 2:
        return "cp1251"
    polish = re.search(rb"[\x8c\x8f\x9c\x9f\xa3\xa5\xaf\xb3\xb9\xbf]", data)
    return "cp1250" if polish else "cp1252"
