"""CSV files that people edit, read and written back in the form that they came in."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError
from .decoding import AS_UTF8, Text, read_text

_LINE_END = re.compile(r"\r\n|\n|\r")
_DELIMITERS = ",;\t|"
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


@dataclass
class Sheet:
    rows: list[list[str]]
    """Every row of the file, also titles and empty ones."""
    top: int = 0
    """The index of the header row."""
    delimiter: str = ","
    newline: str = "\n"
    text: Text = field(default=Text(""))
    path: Path = Path()

    @property
    def header(self) -> list[str]:
        return self.rows[self.top]

    def body(self) -> list[tuple[int, list[str]]]:
        """The rows below the header that hold anything, with their numbers."""
        rows = enumerate(self.rows[self.top + 1 :], start=self.top + 2)
        return [(number, row) for number, row in rows if "".join(row).strip()]

    def line_of(self, number: int, column: int) -> int:
        """Where a cell begins in a text editor. A row may take several lines there."""
        before = itertools.chain(*self.rows[: number - 1], self.rows[number - 1][:column])
        return number + sum(len(_LINE_END.findall(text)) for text in before)

    def can_spell(self, text: str) -> bool:
        encoding = self.text.encoding
        return (
            encoding.startswith("utf") or text.encode(encoding, "ignore").decode(encoding) == text
        )

    def to_bytes(self) -> bytes:
        """In the encoding that it came in, so that even a misread letter stays as it was typed."""
        content = csv_text(self.rows, self.delimiter, self.newline)
        if not self.can_spell(content):
            letter = next(letter for letter in content if not self.can_spell(letter))
            cause = f"is in {self.text.encoding}, which has no {letter!r}; {AS_UTF8}"
            raise InputError(self.path, cause)
        return self.text.mark + content.encode(self.text.encoding, errors="replace")


def read_sheet(
    path: Path,
    find_header: Callable[[list[list[str]]], int | None],
    wanted: str,
    names: Iterable[str] = (),
) -> Sheet:
    """Read with the first delimiter under which `find_header` finds its row.

    `names` may stand in the file, and help to tell its encoding.
    """
    text = read_text(path, names)
    ending = _LINE_END.search(text.content)
    # One cell of Moodle's worksheet holds a student's whole online text.
    csv.field_size_limit(max(csv.field_size_limit(), len(text.content)))
    for delimiter in _DELIMITERS:
        stream = io.StringIO(text.content, newline="")
        try:
            rows = list(csv.reader(stream, delimiter=delimiter))
        except csv.Error as error:
            _require_closed_quotes(path, text.content, _DELIMITERS)
            raise InputError(path, f"is not valid CSV: {error}") from None
        if (top := find_header(rows)) is not None:
            _require_closed_quotes(path, text.content, delimiter)
            return Sheet(rows, top, delimiter, ending[0] if ending else "\n", text, path)
    _require_closed_quotes(path, text.content, _DELIMITERS)
    raise InputError(path, wanted)


def _require_closed_quotes(path: Path, content: str, delimiters: str) -> None:
    """Python's reader takes all that follows an open quote into its cell, without a word.

    Its strict form would also refuse `"Good" work`, which stays in its row and does no harm.
    """
    edge = rf"[{re.escape(delimiters)}\r\n]"
    quoted = rf'(?:\A|(?<={edge}))"((?:[^"]|"")*+)(")?(?=( *(?:{edge}|\Z))?)'
    for found in re.finditer(quoted, content):
        inside, closing, ends_cell = found.groups()
        if closing is None or (ends_cell is None and _LINE_END.search(inside)):
            line = 1 + len(_LINE_END.findall(content, 0, found.start()))
            cause = 'a quote (") opens here and is not closed, so later rows would join this one'
            raise InputError(path, cause, line)


def csv_text(rows: Iterable[Sequence[object]], delimiter: str = ",", newline: str = "\n") -> str:
    lines = []
    for row in rows:
        # The writer quotes a cell only for the line breaks that its own line ending holds.
        csv.writer(line := io.StringIO(), delimiter=delimiter, lineterminator="\r\n").writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n") + newline)
    return "".join(lines)


def cell(row: Sequence[str], column: int | None) -> str:
    """Spreadsheets leave out the empty cells at the end of a row."""
    return row[column].strip() if column is not None and column < len(row) else ""


def put(row: list[str], column: int, value: str) -> None:
    row += [""] * (column + 1 - len(row))
    row[column] = value


def number(text: str) -> float | None:
    """A number with a decimal point or comma, or None."""
    text = unicodedata.normalize("NFKC", text).strip().replace("\N{MINUS SIGN}", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def rounded(points: float, most: float) -> float:
    """To the digits that matter on a scale up to `most`."""
    return round(points, 2 if most >= 10 else 4)


def spelt(points: float) -> str:
    """Points without trailing zeros or an exponent."""
    return f"{points:.4f}".rstrip("0").rstrip(".")


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return "'" + text if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def folded(name: str) -> str:
    """A name or id without what typing it, or a trip through a spreadsheet, may change."""
    name = " ".join(unicodedata.normalize("NFKC", name).casefold().lstrip("' ").split())
    return re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", name)
