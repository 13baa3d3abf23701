"""A number in a table's cell, as people and spreadsheets spell it."""

import re
from collections.abc import Sequence

_SPECIAL = re.compile(r"[+-]?(nan|inf|infinity|∞)", re.IGNORECASE)
_FRACTION = re.compile(r"([+-]?[0-9]{1,18})/([1-9][0-9]{0,17})")
_GROUP_MARKS = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}'’"
_NUMBERS = {
    decimal: re.compile(
        rf"""(?P<sign>[+-]?) (?=[{decimal}]?[0-9])
        (?P<whole> [0-9]* | [1-9][0-9]{{0,2}} (?P<mark>[{other}{_GROUP_MARKS}]) [0-9]{{3}}
            (?: (?P=mark) [0-9]{{3}} )* )
        (?: [{decimal}] (?P<decimals>[0-9]*) )?
        (?: [eEdD] (?P<exponent>[+-]?[0-9]{{1,4}}) )?""",
        re.VERBOSE,
    )
    for decimal, other in (".,", ",.")
}
_TRUTHS = {"True": "1", "TRUE": "1", "False": "0", "FALSE": "0"}
# A date, a time, a quarter, a duration, or the interval or pair by which pandas names a row.
_STAMP = re.compile(
    r"""(?: \d{4}-\d\d (?:-\d\d)? | \d{4}/\d\d/\d\d | \d\d?([./-])\d\d?\1(?:\d\d){1,2}
        | \d\d?:\d\d | \d{4}-?[QW]\d\d? | \d+[ ]days?
        | \d\d?[ -][A-Z][a-z]{2}[ -]\d{2,4} ) (?: [ T:/][\w :./+-]* )?
    | [(\[] [^,]+ , [^,]+ [)\]]""",
    re.VERBOSE,
)
# What programs write in place of a number that they do not have.
_MISSING = re.compile(
    r"#(N/[AD]|Н/Д|Í/Ä|[^\s,;#]{2,12}[!?])(?=$|[\s,;\"])|(NA|N/A|null|None)$", re.IGNORECASE
)


def spelling(cell: str, decimal: str) -> tuple[str, str] | None:
    """The number as Python spells it, and the mark between its thousands; None if it is none."""
    if match := _NUMBERS[decimal].fullmatch(cell):
        mark = match["mark"] or ""
        word = match["sign"] + match["whole"].replace(mark, "")
        word += f".{match['decimals']}" if match["decimals"] is not None else ""
        return word + (f"e{match['exponent']}" if match["exponent"] else ""), mark
    if _SPECIAL.fullmatch(cell):
        return cell.replace("∞", "inf"), ""
    if cell in _TRUTHS:
        return _TRUTHS[cell], ""
    if match := _FRACTION.fullmatch(cell):
        return f"{int(match[1]) / int(match[2]):.17e}", ""
    return None


def is_number(cell: str) -> bool:
    return any(spelling(cell, decimal) for decimal in ".,")


def is_text(cell: str) -> bool:
    """Whether it is a name. A mistyped or missing number is not, lest its row pass as a title."""
    if not cell or (_SPECIAL.match(cell) and not re.match(r"[^\W\d]{4}", cell)) or is_number(cell):
        return False
    return not (re.match(r"[-+(\[{$€£'\";,|\s]*\.?\d", cell) or starts_missing(cell))


def is_label(cell: str) -> bool:
    """Whether it can name a row."""
    return is_text(cell) or is_date(cell)


def is_date(cell: str) -> bool:
    return bool(_STAMP.fullmatch(cell))


def counts(cells: Sequence[str], start: int) -> bool:
    """Whether they are the whole numbers from `start` on, as a program writes them."""
    return bool(cells) and all(cell == str(k) for k, cell in enumerate(cells, start))


def starts_missing(text: str) -> bool:
    return bool(_MISSING.match(text))


def complaint(cell: str, decimal: str) -> str:
    """Why this cell is no number."""
    if not cell:
        return "is empty"
    shown = repr(cell if len(cell) <= 40 else f"{cell[:40]}…")
    if is_number(cell):
        here, others = ("comma", "points") if decimal == "." else ("point", "commas")
        return f"is {shown}, with a decimal {here} among decimal {others}"
    if cell in ("...", "…"):
        return f"is {shown}: the array was shortened for display, so save it in full"
    if re.fullmatch(r"[-+(\d.,eE ]*\d[ij]\)?", cell):
        return f"is {shown}, a complex number"
    return f"is {shown}, which is not a number"
