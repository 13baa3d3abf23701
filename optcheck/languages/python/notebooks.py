"""Jupyter notebooks, and IPython's additions to Python."""

import json
import re
from collections.abc import Iterator
from typing import Any

_CELL_MAGIC = re.compile(r"\A(\s*)%%(\w+)(.*)")
# Cells under these hold Python. Under any other they hold another language.
_AROUND_PYTHON = ("time", "timeit", "capture", "prun", "writefile", "file")
_TIMED = re.compile(r"(\s*)%time\s+(.+)")
_RUN = re.compile(r"""(\s*)%run\s+(?:-i\s+)?["']?(?:\./)?(\w+)(?:\.py|\.ipynb)?["']?\s*""")
_PYLAB = re.compile(r"%\s*pylab\b.*")
_PYLAB_IMPORTS = "import matplotlib, pylab; from matplotlib import pyplot; from pylab import *"
_MAGIC = re.compile(
    r"(\s*)(?:[%!?].*|[\w, ]+=\s*(?:!|%\w).*|[\w.]+\?\??\s*|(?:pip3?|conda|cd|ls|cat|mkdir) [^=]*)"
)


def code_cells(text: str) -> Iterator[str]:
    """The source of each code cell. Raises ValueError if this is no Python notebook."""
    try:
        notebook = json.loads(text, strict=False)
        # Format 3 keeps its cells in worksheets, and calls their source `input`.
        sheets = notebook.get("worksheets", [notebook])
        cells = [c for sheet in sheets for c in sheet["cells"] if c.get("cell_type") == "code"]
        sources = ["".join(cell.get("source") or cell.get("input") or "") for cell in cells]
        language = _language(notebook)
    except json.JSONDecodeError as error:
        raise ValueError(f"its JSON is damaged at line {error.lineno}") from None
    except (AttributeError, KeyError, TypeError, RecursionError):
        raise ValueError("it has no list of cells") from None
    if language.lower() in ("r", "julia", "octave", "matlab", "java"):
        raise ValueError(f"its kernel is {language}")
    return (re.sub(r"\r\n?", "\n", source) for source in sources)


def _language(notebook: dict[str, Any]) -> str:
    return str(((notebook.get("metadata") or {}).get("kernelspec") or {}).get("language", ""))


def without_cell_magic(source: str) -> tuple[str, str | None]:
    """A cell's Python with its lines in place, and the file to which the cell writes itself."""
    magic = _CELL_MAGIC.match(source)
    if not magic:
        return source, None
    if magic[2] not in _AROUND_PYTHON:
        return "", None
    written = magic[3].strip().strip("'\"") if magic[2] in ("writefile", "file") else None
    if written is not None and not written.endswith(".py"):
        return "", None
    return magic[1] + source[magic.end() :], written


def without_line_magic(line: str) -> str | None:
    """Python to stand for a line that does not parse, if the line is IPython's."""
    if timed := _TIMED.fullmatch(line):
        return timed[1] + timed[2]
    if (run := _RUN.fullmatch(line)) and not run[1] and run[2].isidentifier():
        return f"from {run[2]} import *"
    if _PYLAB.fullmatch(line):
        return _PYLAB_IMPORTS
    magic = _MAGIC.fullmatch(line)
    return f"{magic[1]}pass" if magic else None
