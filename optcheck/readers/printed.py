"""Tables as pandas and R print them, for people who copy one from the console.

[1] 1.5 2.5        0    1.5               a    b           [,1] [,2]      |    |   a |
[3] 3.5            1    2.5          0  1.5  2.5      [1,]  1.5  2.5      |---:|----:|
                   dtype: float64    1  3.5  4.5      [2,]  3.5  4.5      |  0 | 1.5 |
"""

import re
from dataclasses import replace

from ..errors import InputError
from .cells import counts, is_number, is_text
from .dput import dput_layout
from .layout import Layout, side_by_side
from .text import Lines

# Titles above a print are few, and looking further would slow down every large table.
_MOST_TITLES = 20
_KNITTED = re.compile(r"##|#>")
_PROMPT = re.compile(r">(\s+[^\W\d].*|\s*)")
_SHORTENED = re.compile(
    r"\s*(\[ reached .*omitted|#.{1,5}\d[\d,]* more (row|variable)|---\s*$|Length: \d+, dtype)"
    r"|.*, Length: \d+, dtype"
)
_FOOTER = re.compile(r"(\[\d+ rows x \d+ columns\]|Freq: \S+)\s*")
_TYPES = re.compile(r"(\s*<(dbl|int|num|lgl|lgcl)>)+\s*")
_SPARSE = re.compile(r'\d+ x \d+ sparse Matrix of class "\w+"\s*')
_DTYPE = re.compile(r"((Name|Freq): .*, )?dtype: \w+\s*")
_POSITION = re.compile(r"\s*\[(\d{1,9})(,?)\]\s+([^\s\[].*)")
_RULE = re.compile(r"(?=.*[|+])(?=.*[-=]{2})[-=|+: ]+")
_ROW = re.compile(r"\W*\d|.*(\\|  -?\d\S*)\s*$")
_WORD = re.compile(r"\S+")
_ROW_NAMES = "row and column names skipped"


def without_console(source: str, lines: Lines) -> Lines:
    """Without prompts, footers and knitr's marks. A shortened print is refused."""
    if all(_KNITTED.match(line) for _, line in lines):
        lines = [(number, line[3:]) for number, line in lines if line[3:].strip()]
    for number, line in lines[-_MOST_TITLES:]:
        if _SHORTENED.match(line) and (line.strip() != "---" or _follows_row(lines, number)):
            cause = "was shortened for display; save it in full, with to_csv or write.csv"
            raise InputError(source, cause, number)
    if any(line.startswith(">") for _, line in (*lines[:_MOST_TITLES], *lines[-1:])):
        lines = [entry for entry in lines if not _PROMPT.fullmatch(entry[1])]
    return lines[:-1] if len(lines) > 1 and _FOOTER.fullmatch(lines[-1][1]) else lines


def _follows_row(lines: Lines, number: int) -> bool:
    """data.table numbers its rows as `5:`, and writes `---` for those that it leaves out."""
    return any(n == number - 1 and re.match(r"\s*\d+: ", line) for n, line in lines)


def printed_layout(source: str, lines: Lines) -> Layout | None:
    """None if the text is no print of a kind that needs more than cutting into cells."""
    notes: tuple[str, ...] = ()
    for k, (number, line) in enumerate(lines[:_MOST_TITLES]):
        if _SPARSE.fullmatch(line):
            body = [(n, re.sub(r"(?<=\s)\.(?!\S)", "0", row)) for n, row in lines[k + 1 :]]
            return _by_position(source, body) or (Layout(body) if body else None)
        for read in (_by_position, _ruled, _typed, _series, _aligned, _named, dput_layout):
            if layout := read(source, lines[k:] if k else lines):
                return replace(layout, notes=notes + layout.notes)
        if _ROW.match(line):
            break
        notes = (f"the lines up to line {number} skipped as a heading",)
    return None


def looks_printed(lines: Lines) -> bool:
    """Whether its columns are aligned, and something in it is no number."""
    sample = [
        line for _, line in (*lines[:_MOST_TITLES], *lines[-_MOST_TITLES:]) if len(line) < 500
    ]
    aligned = sum("  " in line for line in sample) > len(sample) / 2
    return aligned and not all(is_number(word) for line in sample for word in line.split())


def _by_position(source: str, lines: Lines) -> Layout | None:
    """R begins a vector's line with the place of its first entry, and a matrix's with `[2,]`."""
    first = next((found for _, line in lines[:2] if (found := _POSITION.fullmatch(line))), None)
    if not first or first[1] != "1" or not (first[2] or first.string == lines[0][1]):
        return None
    blocks: list[Lines] = [[]]
    seen = 0
    for k, (number, line) in enumerate(lines):
        if not (found := _POSITION.fullmatch(line)):
            following = _POSITION.fullmatch(lines[k + 1][1]) if k + 1 < len(lines) else None
            if first[2] and following and following[1] == "1":
                continue
            raise InputError(source, "is not part of the array that R printed above it", number)
        if first[2] and seen and found[1] == "1" and "[,1]" not in lines[k - 1][1]:
            blocks, seen = [*blocks, []], 0
        if int(found[1]) != seen + 1:
            cause = f"begins with [{found[1]}{found[2]}], but {seen + 1} is next; give each array"
            raise InputError(source, f"{cause} a file, and leave out no line", number)
        blocks[-1].append((number, found[3]))
        seen += 1 if first[2] else len(found[3].split())
    rows = side_by_side(source, [block[0][0] for block in blocks], blocks)
    rows = rows if first[2] else [(rows[0][0], " ".join(row for _, row in rows))]
    return Layout(rows, separator=" ", bare=True, notes=("as R prints it",))


def _ruled(source: str, lines: Lines) -> Layout | None:
    """Markdown and its like draw a rule below the header, whatever its cells are."""
    if len(lines) < 3 or "|" not in lines[0][1] or not _RULE.fullmatch(rule := lines[1][1]):
        return None
    rows = [(n, line.strip().removeprefix("|")) for n, line in lines if not _RULE.fullmatch(line)]
    if len(rows) < 2:
        return None
    header = [cell.strip() for cell in rows[0][1].removesuffix("|").split("|")]
    # A grid has a rule below every row, and doubles the one below a header.
    gridded = len(lines) > 3 and lines[3][1] == rule
    if gridded or any(is_number(cell) and not cell.isdigit() for cell in header):
        return Layout(rows, separator="|")
    note = f"line {rows[0][0]} skipped as a heading"
    return Layout(rows[1:], separator="|", header=header if any(header) else (), notes=(note,))


def _typed(source: str, lines: Lines) -> Layout | None:
    """A tibble and a data.table give the columns' types below their names."""
    if len(lines) < 3 or not _TYPES.fullmatch(lines[1][1]):
        return None
    if lines[2][1].lstrip().startswith("1: "):
        return _aligned(source, [entry for entry in lines if not _TYPES.fullmatch(entry[1])])
    width = len(lines[1][1].split())
    if len(lines[2][1].split()) != width + 1:
        return None
    rows = [(number, "".join(line.split(None, 1)[1:])) for number, line in lines[2:]]
    rounded = ("a tibble is printed with three digits",) * ("<dbl>" in lines[1][1])
    return Layout(rows, separator=" ", header=lines[0][1].split(), notes=(_ROW_NAMES, *rounded))


def _series(source: str, lines: Lines) -> Layout | None:
    if len(lines) < 2 or not _DTYPE.fullmatch(lines[-1][1]):
        return None
    rows = [(number, line.rsplit(None, 1)) for number, line in lines[:-1]]
    if len(rows[0][1]) < 2 or "  " not in lines[0][1] or is_text(rows[0][1][-1]):
        return None  # This line is a title, or the name of the index.
    return Layout(
        [(number, words[-1]) for number, words in rows],
        separator=" ",
        labels=[words[0].strip() for _, words in rows],
        bare=True,
        notes=("the index of a Series skipped",),
    )


def _aligned(source: str, lines: Lines) -> Layout | None:
    """Each number ends where its column's name does, and nothing stands above the rows' names.

    A wide table is shown in blocks of columns, each with a header of its own.
    """
    if not lines[0][1].startswith(" ") or not _may_be_header(lines[0][1]):
        return None
    blocks: list[Lines] = []
    ends: list[int] = []
    headings, header, labels, above, corner = [], [], [], "", 0
    for number, line in lines:
        if not blocks or (corner and line[:corner].isspace()):
            above, ends = line.rstrip("\\ "), []
            headings.append(number)
            blocks.append([])
            continue
        words = list(_WORD.finditer(line))
        indent = len(above) - len(above.lstrip())
        label = [word for word in words if word.end() < indent]
        if not ends and len(label) == len(words):  # the name of the index
            continue
        found = [word.end() for word in words[len(label) :]]
        if not label or found != (ends or found):
            return None
        if not ends:
            if not _stand_above(above, found):
                return None
            ends, corner = found, label[-1].end()
            header += [above[a:b].strip() for a, b in zip([0, *ends], ends, strict=False)]
        blocks[-1].append((number, line[label[-1].end() :]))
        labels.append(line[: label[-1].end()].strip())
    if not blocks[0]:
        return None
    rows = side_by_side(source, headings, blocks)
    if labels != labels[: len(rows)] * len(blocks) or len(set(header)) < len(header):
        return None
    return Layout(
        rows, separator=" ", header=header, labels=labels[: len(rows)], notes=(_ROW_NAMES,)
    )


def _stand_above(header: str, ends: list[int]) -> bool:
    """Whether a name ends at each of these places. pandas pads 0 on the right if there is a 100."""
    places = {
        word.end() + padding
        for word in _WORD.finditer(header)
        for padding in range(3 if word[0].isdigit() else 1)
    }
    return places.issuperset(ends) and len(header) <= ends[-1]


def _may_be_header(line: str) -> bool:
    words = line.rstrip("\\ ").split()
    if all(map(is_number, words)):
        return counts(words, 0) or counts(words, 1)
    return not any(is_number(word) and not word.isdigit() for word in words)


def _named(source: str, lines: Lines) -> Layout | None:
    """R prints a vector with names as a line of names above each line of numbers."""
    if len(lines) < 4 or len(lines) % 2:
        return None
    labels = []
    for k in range(0, len(lines), 2):
        above, below = lines[k][1], lines[k + 1][1]
        names, numbers = above.split(), below.split()
        if len(above.rstrip()) != len(below.rstrip()) or len(names) != len(numbers):
            return None
        if not all(map(is_text, names)) or not all(map(is_number, numbers)):
            return None
        labels += names
    if len(set(labels)) < len(labels):
        return None
    rows = [(number, word) for number, line in lines[1::2] for word in line.split()]
    return Layout(rows, separator=" ", labels=labels, bare=True, notes=("as R prints it",))
