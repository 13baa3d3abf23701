"""A vector or a matrix as R's `dput` writes it: `structure(c(1, 2, 3, 4), dim = c(2, 2))`."""

import re

from ..errors import InputError
from .layout import Layout
from .text import Lines

_OPENING = re.compile(r"\s*(?:[\w.]++\s*(?:<-|=)\s*)?(?=(?:c|structure|matrix|data\.frame)\()")
_VECTOR = re.compile(r"c\(([^()]*)\)\s*")
_MATRIX = re.compile(
    r"structure\(c\(([^()]*)\),\s*(?:dim|\.Dim) = "
    r"(?:c\(\s*(\d{1,9})L?,\s*(\d{1,9})L?\s*\)|(\d{1,9}):(\d{1,9}))"
    r"\s*(?:\)|,\s*(?:dimnames|\.Dimnames) = .*\))\s*"
)


def dput_layout(source: str, lines: Lines) -> Layout | None:
    number, first = lines[0]
    if not (opening := _OPENING.match(first)) or first.startswith(
        ("matrix([", "matrix(("), opening.end()
    ):
        return None
    code = " ".join(line for _, line in lines)[opening.end() :]
    if found := _VECTOR.fullmatch(code) or _MATRIX.fullmatch(code):
        entries = [
            entry.rpartition("=")[2].strip().removesuffix("L") for entry in found[1].split(",")
        ]
        m, n = [int(size) for size in found.groups()[1:] if size] or (len(entries), 1)
        if m * n == len(entries):
            # R stores a matrix column by column.
            rows = [(number, "\t".join(entries[i::m]) or '""') for i in range(m)]
            return Layout(rows, separator="\t", bare=True, notes=("as R's dput writes it",))
    raise InputError(source, "is R code that cannot be read; save the array with write.csv", number)
