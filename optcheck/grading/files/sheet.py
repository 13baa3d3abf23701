"""CSV files that people edit, read and written back in the form that they came in."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError
from .decoding import Text, read_text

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

    @property
    def header(self) -> list[str]:
        return self.rows[self.top]

    def body(self) -> list[tuple[int, list[str]]]:
        """The rows below the header that hold anything, with their numbers."""
        rows = enumerate(self.rows[self.top + 1 :], start=self.top + 2)
        return [(number, row) for number, row in rows if "".join(row).strip()]

    def to_bytes(self) -> bytes:
        content = csv_text(self.rows, self.delimiter, self.newline)
        try:
            return self.text.mark + content.encode(self.text.encoding)
        except UnicodeEncodeError:
            return content.encode("utf-8-sig", errors="replace")


def read_sheet(
    path: Path, find_header: Callable[[list[list[str]]], int | None], wanted: str
) -> Sheet:
    """Read with the first delimiter under which `find_header` finds its row."""
    text = read_text(path)
    ending = re.search(r"\r\n|\n|\r", text.content)
    for delimiter in _DELIMITERS:
        stream = io.StringIO(text.content, newline="")
        try:
            rows = list(csv.reader(stream, delimiter=delimiter))
        except csv.Error as error:
            raise InputError(path, f"is not valid CSV: {error}") from None
        if (top := find_header(rows)) is not None:
            return Sheet(rows, top, delimiter, ending[0] if ending else "\n", text)
    raise InputError(path, wanted)


def csv_text(rows: Iterable[Sequence[object]], delimiter: str = ",", newline: str = "\n") -> str:
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=newline).writerows(rows)
    return stream.getvalue()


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
