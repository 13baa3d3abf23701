"""Markdown in which any text, also a student's, stays text."""

import re
from collections.abc import Iterable, Sequence

# An underscore inside a word, as in max_iter, means nothing to markdown and is left readable.
_SPECIAL = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])")
_BLOCK_START = re.compile(r"^(\d*)([#+=]|-(?![\d.])|(?<=\d)[.)](?=\s|$))")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(value: object) -> str:
    """Without the characters that steer a terminal or reorder a line."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", str(value).replace("\r\n", "\n"))


def text(value: object) -> str:
    """One line that renders as exactly this value, also in a table's cell."""
    line = _SPECIAL.sub(r"\\\g<0>", " ".join(printable(value).split()))
    return _BLOCK_START.sub(r"\1\\\2", line.translate(_ENTITIES))


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {text(line)}" for line in lines)


def code(source: str, language: str = "") -> str:
    """A fenced block that its content cannot close."""
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", source)))
    return f"{fence}{language}\n{printable(source).rstrip()}\n{fence}"


def inline_code(source: str) -> str:
    """A span on one line that its content cannot close."""
    line = " ".join(printable(source).split())
    fence = "`" * (1 + max(map(len, re.findall("`*", line))))
    return f"{fence} {line} {fence}" if "`" in line else f"`{line}`"


def prose(value: str) -> str:
    """Like `text`, but what stands between backticks is set as code."""
    pieces = re.split(r"\s`([^`]+)`", f" {value}")
    words = (inline_code(piece) if i % 2 else text(piece) for i, piece in enumerate(pieces))
    return re.sub(r"(?<=`) (?=[.,;:])", "", " ".join(filter(None, words)))


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The cells are markdown already: pass any outside text through `text` first."""
    from tabulate import tabulate

    cells = [[str(cell) for cell in row] for row in rows]
    return tabulate(cells, headers, tablefmt="github", disable_numparse=True)


def page(*blocks: str | None) -> str:
    """Blocks joined into a document, leaving out the empty ones."""
    return "\n\n".join(block.strip("\n") for block in blocks if block) + "\n"
