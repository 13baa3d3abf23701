"""Undo what surrounds printed numbers: comments, a name, brackets, and MATLAB's display."""

import re
from dataclasses import replace

from ..errors import InputError
from .cells import is_number, is_text, starts_missing
from .layout import Layout, side_by_side
from .printed import printed_layout, without_console
from .text import MAX_DIMENSION, Lines

# A per cent sign after a number is no comment, so a remark must follow it.
_REMARK = re.compile(r"(?<=[\s;\]])(#|%|//)+\s*(?=[^\s,;\"\d+-]|\d+\s+[^\W\d])")
_ASSIGNED = re.compile(r"\s*[^\W\d][\w.*]*(\(\d+\)|\[\d+\])?\s*(=|:(?=\s|$))\s*")
_WRAPPER = re.compile(r"(np\.|numpy\.)?(array|matrix)(?=\()|,\s*(dtype=[\w.]+|shape=\([\d, ]*\))")
_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_FACTOR = re.compile(r"\s*1(?:[.,]0*)?[eE]([+-]?\d{1,3})\s*\*\s*")
_COLUMNS = re.compile(r"\s*Columns? \d+( (through|and) \d+)?:?\s*")
_GROUP = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_OPENING = re.compile(r"\s*[\[({][\[({\s]*($|[-+]?([.,]?\d|nan|inf))", re.IGNORECASE)
# Word processors put dashes for a minus; the last is an en dash in a Windows code page.
_DASH = re.compile("[‐‑‒–—－\x96](?=[.,]?[0-9])")
_BEFORE_TIME = re.compile(r"(?<=\d{4}-\d\d-\d\d) (?=\d\d:\d\d)")
_WIDE_SPACE = re.compile(r"(?<![0-9])[^\S \t]|[^\S \t](?![0-9]{3}(?![0-9]))")


def layouts(source: str, lines: Lines) -> list[Layout]:
    lines = without_console(source, lines)
    lines = [(number, bare) for number, line in lines if (bare := _bare(line)).strip()]
    if not lines:
        raise InputError(source, "has only comments")
    if not (printed := printed_layout(source, lines)):
        return _plain_layouts(source, lines)
    # One word above the second of two columns may as well be a title in the middle.
    titled = len(printed.header) == 1 and is_text(printed.header[0])
    if titled and printed.labels and all(map(is_number, printed.labels)):
        return [*_plain_layouts(source, lines), replace(printed, rank=3)]
    return [printed]


def _plain_layouts(source: str, lines: Lines) -> list[Layout]:
    arrays = [n for n, line in lines if _ASSIGNED.match(line) and re.search(r"=\s*\[", line)]
    if len(arrays) > 1:
        raise InputError(source, "a second array begins here; give each a file", arrays[1])
    # What MATLAB or numpy shows, after `A =` or in brackets, has no numbering.
    shown = bool(_ASSIGNED.fullmatch(lines[0][1])) and "=" in lines[0][1]
    lines = _unnamed(lines)
    for k, (_, line) in enumerate(lines):
        if _OPENING.match(line):
            found_layouts = _bracketed(lines[:k], lines[k:])
            return [replace(layout, bare=True) for layout in found_layouts] or [Layout(lines)]
        if re.match(r"\W*\d", line):
            break
    factors = [(n, int(found[1])) for n, line in lines if (found := _FACTOR.fullmatch(line))]
    if factors:
        number, power = factors[0]
        if any(re.match(r"\W*\d", line) for n, line in lines if n < number):
            raise InputError(source, "a scale factor must stand above all the numbers", number)
        rows = _joined_blocks(source, [entry for entry in lines if entry[0] > number])
        return [Layout(rows, power=power, bare=True)]
    found_layouts = [Layout(_joined_blocks(source, lines), bare=shown)]
    if len(lines) == 1 and ";" in lines[0][1] and not re.search(r"(^|;)\s*;", lines[0][1]):
        found_layouts.append(Layout(_cut_at_semicolons(lines), rank=1, bare=True))
    if _is_broken_vector(lines):
        row = (lines[0][0], " ".join(line for _, line in lines))
        found_layouts.append(
            Layout([row], rank=2, bare=True, notes=("lines of five joined into one",))
        )
    return found_layouts


def _is_broken_vector(lines: Lines) -> bool:
    """R's `write` puts five numbers on a line."""
    full = (line.count(" ") == 4 == len(line.split()) - 1 for _, line in lines[:-1])
    return 1 < len(lines) <= MAX_DIMENSION / 5 and all(full) and len(lines[-1][1].split()) <= 5


def _bare(line: str) -> str:
    if not line.isascii():
        line = _WIDE_SPACE.sub(" ", _DASH.sub("-", line.replace("\u200b", "")))
    start = line.lstrip()
    if start.startswith(("#", "%", "//", ">>")) and not starts_missing(start):
        return ""
    if ":" in line:  # These blanks are inside a cell.
        line = _BEFORE_TIME.sub("T", line).replace("Unnamed: ", "Unnamed:_")
    marked = "#" in line or "%" in line or "//" in line
    if marked and (remark := _REMARK.search(line)) and not starts_missing(line[remark.start() :]):
        line = line[: remark.start()]
    return _WRAPPER.sub("", _SCALAR.sub(r"\1", line)) if "(" in line or "=" in line else line


def _unnamed(lines: Lines) -> Lines:
    """Without `x =`. Above other rows, `n = 5` is left to be a title."""
    if len(lines) > 1 and _ASSIGNED.fullmatch(lines[0][1]):
        lines = lines[1:]
    rows = []
    for number, line in lines:
        if named := _ASSIGNED.match(line):
            rest = line[named.end() :]
            if number == lines[-1][0] or _OPENING.match(rest) or _FACTOR.fullmatch(rest):
                line = rest
        rows.append((number, line))
    if len(lines) > 1 and all(_ASSIGNED.match(line) for _, line in lines):
        return [(number, re.sub(r"\s*[=:]\s*", " ", line, count=1)) for number, line in lines]
    return rows


def _bracketed(titles: Lines, lines: Lines) -> list[Layout]:
    """Each innermost pair of brackets is a row; a single pair is read as MATLAB would."""
    text = "\n".join(line for _, line in lines).rstrip("; \t")
    groups = list(_GROUP.finditer(text))
    balanced = sum(map(text.count, "[({")) == sum(map(text.count, "])}"))
    # Accountants write a negative number as (5).
    negative = any(re.fullmatch(r"\([\d.]+\)", group[0]) for group in groups)
    outside = _GROUP.sub("", text.removesuffix("'") if len(groups) == 1 else text)
    if not groups or not balanced or negative or re.search(r"[^\[\](){},;\s]", outside):
        return []
    rows, k, seen = [], 0, 0
    for group in groups:
        k, seen = k + text.count("\n", seen, group.start()), group.start()
        rows.append((lines[k][0], group[1].replace("\n", " ")))
    if len(groups) > 1:
        return [Layout(titles + rows)]
    parts = groups[0][1].split("\n")
    inner = _cut_at_semicolons([(lines[k + i][0], part) for i, part in enumerate(parts)])
    if text.endswith("'") and len(inner) > 1:
        return []
    # numpy breaks a long vector into lines.
    wrapped = len(parts) > 1 and ";" not in groups[0][1]
    return [Layout(titles + inner)] + [Layout(titles + rows, rank=1)] * wrapped


def _cut_at_semicolons(lines: Lines) -> Lines:
    return [(number, row) for number, line in lines for row in line.split(";") if row.strip()]


def _joined_blocks(source: str, lines: Lines) -> Lines:
    """Join the blocks that MATLAB heads with `Columns 1 through 7`."""
    starts = [k for k, (_, line) in enumerate(lines) if _COLUMNS.fullmatch(line)]
    if not starts:
        return lines
    blocks = [lines[k + 1 : end] for k, end in zip(starts, [*starts[1:], len(lines)], strict=True)]
    return lines[: starts[0]] + side_by_side(source, [lines[k][0] for k in starts], blocks)
