"""A script or a notebook, as cells of parsed code."""

import ast
import re
import sys
import textwrap
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..decoding import decode
from ..file_names import NOTEBOOK_SUFFIXES, PYTHON_SUFFIXES
from ..problem import Problem
from . import notebooks

_PYTHON_2 = re.compile(
    r"""^\s*(?:print|exec)\s+[\w"'>]|^\s*except\s+[\w.]+\s*,\s*\w+\s*:|^\s*raise\s+\w+\s*,"""
    r"""|<>|\bur["']|\b\d+L\b|`\w+`"""
)
_MOST_REPAIRS = 200


@dataclass(frozen=True, eq=False)
class Cell:
    filename: str
    """What its frames are called in a traceback."""
    place: str
    """What a student would call it: `cg.py`, or `lab.ipynb, cell 3`."""
    text: str
    writes: str | None = None
    """The file that %%writefile makes of it."""

    @cached_property
    def parsed(self) -> ast.Module | Problem:
        """A line is changed only where Python rejects it, so valid code is left as it is."""
        # IPython accepts a cell that is indented as a whole.
        indented = self.text.lstrip("\n")[:1].isspace()
        lines = (textwrap.dedent(self.text) if indented else self.text).split("\n")
        for _ in range(_MOST_REPAIRS):
            try:
                return ast.parse("\n".join(lines), self.filename)
            except SyntaxError as error:
                if not _repair(lines, (error.lineno or 0) - 1):
                    return self.syntax_error(error)
            except (ValueError, RecursionError, MemoryError):
                break
        return Problem("syntax-error", f"{self.place} cannot be read as Python.")

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @property
    def seems_to_define(self) -> list[str]:
        """For a cell that does not parse: the names of its functions and classes."""
        return re.findall(r"(?m)^\s*(?:def|class)\s+(\w+)", self.text)

    def line(self, number: int) -> str:
        return self.lines[number - 1].strip() if 0 < number <= len(self.lines) else ""

    def syntax_error(self, error: SyntaxError) -> Problem:
        line = self.line(error.lineno or 0)
        version = "{}.{}".format(*sys.version_info)
        message = f"{self.place} is not valid Python {version}: {error.msg}."
        if _PYTHON_2.search(line):
            message = f"{self.place} is written in Python 2, and must be Python 3: {error.msg}"
        lines = (f"{self.place}, line {error.lineno}: {line}",) if line else ()
        return Problem("syntax-error", message, lines)


def _repair(lines: list[str], index: int) -> bool:
    if not 0 <= index < len(lines):
        return False
    # Code pasted from a page or a PDF is indented with no-break spaces, and has true minus signs.
    plain = lines[index].translate({0xA0: " ", 0x202F: " ", 0x200B: "", 0xFEFF: "", 0x2212: "-"})
    if plain != lines[index]:
        lines[index] = plain
        return True
    replacement = notebooks.without_line_magic(lines[index])
    if replacement is None:
        return False
    continued, lines[index] = lines[index].endswith("\\"), replacement
    while continued and (index := index + 1) < len(lines):
        continued, lines[index] = lines[index].endswith("\\"), ""
    return True


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    name: str
    """The path within the submission."""
    cells: tuple[Cell, ...] = ()
    unreadable: Problem | None = None
    notes: tuple[str, ...] = ()

    @property
    def is_notebook(self) -> bool:
        return any(cell.place != self.name for cell in self.cells)

    @property
    def stem(self) -> str:
        name = self.path.name
        return next((name[: -len(s)] for s in PYTHON_SUFFIXES if name.lower().endswith(s)), name)

    @property
    def statements(self) -> list[tuple[Cell, ast.stmt]]:
        """The top-level statements of the cells that parse."""
        return [
            (c, s) for c in self.cells if isinstance(c.parsed, ast.Module) for s in c.parsed.body
        ]


def read_source(path: Path, name: str) -> Source:
    text, guess = decode(path.read_bytes())
    notes = (f"{name} is not in UTF-8, and was read as {guess}.",) if guess else ()
    # A notebook that was merely renamed to .py would parse, as one large dictionary.
    renamed = re.match(r'\s*\{\s*"(cells|nbformat|metadata)"\s*:', text)
    if not (name.lower().endswith(NOTEBOOK_SUFFIXES) or renamed) or re.match(
        r"\s*(#|import |from |def )", text
    ):
        return Source(path, name, (Cell(str(path), name, text),), notes=notes)
    try:
        cells = [notebooks.without_cell_magic(cell) for cell in notebooks.code_cells(text)]
    except ValueError as error:
        problem = Problem("syntax-error", f"{name} cannot be read as a Python notebook: {error}.")
        return Source(path, name, unreadable=problem)
    numbered = (
        Cell(f"{path}, cell {number}", f"{name}, cell {number}", *cell)
        for number, cell in enumerate(cells, start=1)
    )
    return Source(path, name, tuple(numbered), notes=notes)
