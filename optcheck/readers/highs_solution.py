"""The solution files of HiGHS, in its raw style and its pretty one.

HiGHS reads back only the raw style, only into a model, and without the status or the digits.
"""

import re

import numpy as np

from ..errors import InputError
from .oversize import too_many
from .text import MAX_DIMENSION, FilePath, Lines, Text, blame, real
from .value import Reading, Value, of_word

_STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "primal infeasible or unbounded": "infeasible_or_unbounded",
}
_HEADER = re.compile(r"\s*Index\s+Status\s+Lower\s+Upper\s+Primal\s+Dual\b")
_COUNT = re.compile(r"#\s*(Columns|Rows)\s+(-?\d{1,18})")
_ANNOUNCED = re.compile(rb"# (?:Columns|Rows) (\d{1,18})")
_ONE_TOO_MANY = f"\n{MAX_DIMENSION:9} ".encode()
_Entries = list[tuple[int, str, str]]
"""The line, the name and the value of each entry."""


def is_highs_solution(head: list[str]) -> bool:
    return any(line.strip() == "Model status" or _HEADER.match(line) for line in head)


def read_highs_solution(text: Text) -> dict[str, Value]:
    """x, y and status. A solver that gave up claims no status, and its x is judged as any other."""
    raw = any(line.strip() == "Model status" for line in text.head)
    # The raw style announces each count, and the pretty one numbers its lines from 0.
    announced = (int(count) for count in _ANNOUNCED.findall(text.data))
    if max(announced, default=0) > MAX_DIMENSION if raw else _ONE_TOO_MANY in text.data:
        raise too_many(text, "rows or columns")
    path, lines = text.path, list(text)
    status, x, y = (_raw if raw else _pretty)(path, lines)
    claim = _STATUSES.get(status.lower())
    values = {"status": of_word(str(path), claim)} if claim else {}
    if claim not in (None, "optimal"):
        return values
    if not x:
        raise InputError(path, f"holds no values of the variables; its status is {status!r}")
    return values | {
        name: _value(path, found, raw) for name, found in (("x", x), ("y", y)) if found
    }


def _raw(path: FilePath, lines: Lines) -> tuple[str, _Entries, _Entries]:
    status, part, tables = "", "", {}
    for k, (number, line) in enumerate(lines):
        if k and lines[k - 1][1].strip() == "Model status":
            status = line.strip()
        elif (count := _COUNT.match(line.strip())) and part != "basis":
            if (size := int(count[2])) < 0:
                cause = "is in HiGHS's sparse style; write it with style 0, raw, or 1, pretty"
                raise InputError(path, cause, number)
            rows = [(n, text.strip().rsplit(None, 1)) for n, text in lines[k + 1 : k + 1 + size]]
            if len(rows) < size or any(words[0].startswith("# ") for _, words in rows):
                raise InputError(path, f"announces {size} entries, but fewer follow", number)
            tables[part, count[1]] = [(n, "".join(words[:-1]), words[-1]) for n, words in rows]
        elif heading := re.match(r"\s*#\s*(primal|dual|basis)\b", line.lower()):
            part = heading[1]
    return status, tables.get(("primal", "Columns"), []), tables.get(("dual", "Rows"), [])


def _pretty(path: FilePath, lines: Lines) -> tuple[str, _Entries, _Entries]:
    status, part = "", ""
    tables: dict[str, _Entries] = {"Columns": [], "Rows": []}
    for number, line in lines:
        if (text := line.strip()) in tables:
            part = text
        elif text.startswith("Model status:"):
            status, part = text.partition(":")[2].strip(), ""
        elif part and (words := text.split())[0].isdigit():
            # The basis status is left blank where there is none, and so are values.
            words = words[1 + bool(re.fullmatch(r"[A-Z]{2}", "".join(words[1:2]))) :]
            column = 2 if part == "Columns" else 3
            if len(words) > column + 1:
                tables[part].append((number, words[-1], words[column]))
    if not status:
        raise InputError(path, "has no line `Model status:`, so it may have been cut short")
    return status, tables["Columns"], tables["Rows"]


def _value(path: FilePath, entries: _Entries, raw: bool) -> Value:
    numbers = []
    for number, _, word in entries:
        with blame(path, number):
            # In an answer NaN is the solver's fault, and is judged.
            numbers.append(float(word) if word.lstrip("-") in ("nan", "inf") else real(word))
    _, labels, written = zip(*entries, strict=True)
    if not raw:  # it keeps six digits, also of what then looks like a whole number
        written = tuple(f"{number:.5e}" for number in numbers)
    array = np.reshape(numbers, (-1, 1))
    return Value(str(path), (Reading(array, written=written, labels=labels, keyed=any(labels)),))
