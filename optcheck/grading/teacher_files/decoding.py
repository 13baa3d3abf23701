"""Telling the encoding of short texts: a few names in a gradebook, a file name in a zip."""

import codecs
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...unicode import wide_mark
from .spelling import NONSENSE, misspelling, words_of

MAX_BYTES = 32 * 2**20
WINDOWS_PAGES = ("cp1250", "cp1251", "cp1252")
DOS_PAGES = ("cp852", "cp866", "cp437")

# These are not read. They are tried so that a text in one of them is not taken for another.
_OTHER_PAGES = ("mac_roman", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "iso8859_2")
_SAMPLE = 2**18
"""Bytes of the lines beyond ASCII that are looked at: a second's work, and thousands of names."""
AS_UTF8 = "save it as UTF-8, which Excel calls CSV UTF-8"


@dataclass(frozen=True)
class Text:
    content: str
    encoding: str = "utf-8"
    mark: bytes = b""


def read_text(path: Path, names: Iterable[str] = ()) -> Text:
    """`names` may stand in the file, and tell its code page if they do."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(path, f"is larger than the limit of {MAX_BYTES // 2**20} MiB")
    encoding, mark = _unicode(data) or (_code_page(path, data, names), b"")
    try:
        content = data.removeprefix(mark).decode(encoding)
    except UnicodeDecodeError:
        content = "\0"
    if "\0" in content:
        raise InputError(path, "is not plain text; save a spreadsheet as CSV, in UTF-8")
    return Text(content.removesuffix("\x1a"), encoding, mark)


def likeliest(data: bytes, pages: Sequence[str]) -> str:
    """UTF-8 if the bytes are valid in it, or else the code page that spells them best."""
    if _readings(data, ["utf-8"]):
        return "utf-8"
    readings = _readings(data, pages)
    return min(readings, key=lambda page: misspelling(readings[page], page), default=pages[0])


def _unicode(data: bytes) -> tuple[str, bytes] | None:
    if marked := wide_mark(data):
        return marked
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8", codecs.BOM_UTF8
    if 0 in data:
        return "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le", b""
    return ("utf-8", b"") if _readings(data, ["utf-8"]) else None


def _code_page(path: Path, data: bytes, names: Iterable[str]) -> str:
    """The one in which the text is spelt well, and better than in any other."""
    lines = {n: line for n, line in enumerate(data.splitlines(), start=1) if not line.isascii()}
    sample = b"\n".join(dict.fromkeys(lines.values()))[:_SAMPLE]
    readings = _readings(sample, (*WINDOWS_PAGES, *_OTHER_PAGES))
    known = words_of(" ".join(names))
    costs = {page: misspelling(text, page, known) for page, text in readings.items()}
    least = min(costs.values())
    text, *rivals = {readings[page] for page in costs if costs[page] == least}
    pages = [page for page in WINDOWS_PAGES if readings.get(page) == text]
    mostly_words = least < NONSENSE * max(len(words_of(text)), 1) / 2
    if pages and mostly_words and not rivals:
        return min(pages, key=costs.__getitem__)
    raise InputError(path, f"is in an encoding that cannot be told for sure; {AS_UTF8}", min(lines))


def _readings(data: bytes, pages: Sequence[str]) -> dict[str, str]:
    """The text by each page in which the bytes are valid."""
    readings: dict[str, str] = {}
    for page in pages:
        with suppress(UnicodeDecodeError):
            readings[page] = data.decode(page)
    return readings
