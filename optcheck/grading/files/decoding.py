"""Telling the encoding of short texts: a few names in a gradebook, a file name in a zip.

Statistical detectors need more text than that. A name, though, is spelt in one alphabet.
"""

import codecs
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...unicode import wide_mark

MAX_BYTES = 32 * 2**20
WINDOWS_PAGES = ("cp1250", "cp1251", "cp1252")
DOS_PAGES = ("cp852", "cp866", "cp437")

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_ALPHABETS = (
    _CYRILLIC,
    "ąćęłńóśźż",
    "áčďéěíňóřšťúůýž",
    "áéíóöőúüű",
    "äöüß",
    "áéíñóúü",
    "àâçèéêëîïôùûœ",
    "áâãàçéêíóôõú",
    "åäöæø",
)
_PUNCTUATION = "\N{NO-BREAK SPACE}–—‘’„“”«»…№"


@dataclass(frozen=True)
class Text:
    content: str
    encoding: str = "utf-8"
    mark: bytes = b""


def read_text(path: Path) -> Text:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(path, f"is larger than the limit of {MAX_BYTES // 2**20} MiB")
    encoding, mark = _encoding(data)
    try:
        content = data.removeprefix(mark).decode(encoding)
    except UnicodeDecodeError:
        content = "\0"
    if "\0" in content:
        raise InputError(path, "is not plain text; save a spreadsheet as CSV, in UTF-8")
    if encoding in WINDOWS_PAGES and _garbled(content):
        raise InputError(path, "is in an encoding that cannot be told; save it as UTF-8")
    return Text(content.removesuffix("\x1a"), encoding, mark)


def likeliest(data: bytes, pages: Sequence[str]) -> str:
    """UTF-8 if the bytes are valid in it, or else the code page that spells them best."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return min(pages, key=lambda page: _oddness(data.decode(page, errors="replace")))
    return "utf-8"


def _encoding(data: bytes) -> tuple[str, bytes]:
    if marked := wide_mark(data):
        return marked
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8", codecs.BOM_UTF8
    if 0 in data:
        return "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le", b""
    return likeliest(data, WINDOWS_PAGES), b""


def _garbled(text: str) -> bool:
    """The wrong code page strews a text with symbols, and with capitals inside words."""
    foreign = [(before, c) for before, c in itertools.pairwise(f" {text}") if not c.isascii()]
    odd = sum(
        before.islower() and c.isupper() if c.isalpha() else c not in _PUNCTUATION
        for before, c in foreign
    )
    return odd > max(2, len(foreign) / 8)


def _oddness(text: str) -> int:
    """How many characters do not fit, in the alphabet that fits best."""
    words = [word for word in re.findall(r"[A-Za-z\x80-\uffff]+", text) if not word.isascii()]
    undefined = text.count("\N{REPLACEMENT CHARACTER}")
    return 1000 * undefined + min(
        sum(_misfits(word, alphabet) for word in words) for alphabet in _ALPHABETS
    )


def _misfits(word: str, alphabet: str) -> int:
    letters = [letter for letter in word if letter not in _PUNCTUATION]
    foreign = [letter.lower() for letter in letters if not letter.isascii()]
    mixed = len(foreign) < len(letters)
    # Cyrillic words hold no Latin letters, and Latin words are seldom all accents.
    if alphabet == _CYRILLIC and mixed:
        return len(foreign)
    all_accents = alphabet != _CYRILLIC and bool(foreign) and not mixed
    return sum(letter not in alphabet for letter in foreign) + all_accents
