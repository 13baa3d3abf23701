"""Arrays in JSON: one alone, or an object of them. Nested objects give names such as `result.x`."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import InputError
from .json_tables import table_layouts
from .table import read_layouts, read_table
from .text import Lines
from .value import NONE, Value, of_array, of_word, unusable


def read_json(path: str, lines: Lines) -> dict[str, Value]:
    """A file that is one array or table has it under the empty name."""
    try:
        text = "\n".join(line for _, line in lines)
        if len(lines) > 1 and all(line.strip()[0] + line.strip()[-1] == "{}" for _, line in lines):
            text = "[" + text.replace("\n", ",\n") + "]"  # an object on each line
        # A whole number of any length is a float here, and infinite if it must be.
        content = json.loads(text, object_pairs_hook=_without_repeats, parse_int=float)
        return dict(_values(path, "", content))
    except json.JSONDecodeError as error:
        cause = f"is not valid JSON at column {error.colno}: {error.msg}"
        raise InputError(path, cause, lines[error.lineno - 1][0]) from None
    except RecursionError:
        raise InputError(path, "is nested too deeply") from None
    except ValueError as error:
        raise InputError(path, str(error)) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for name, value in pairs:
        if name in content:
            raise ValueError(f"gives {name!r} twice")
        content[name] = value
    return content


def _values(path: str, name: str, content: Any, tables: bool = True) -> Iterator[tuple[str, Value]]:
    source = f"{path}:{name}" if name else path
    if found := table_layouts(content) if tables else []:
        yield name, read_layouts(source, found)
    if isinstance(content, dict):
        for key, inner in content.items():
            # What looks like a table may still hold values under names of their own.
            if not found or key.isidentifier():
                yield from _values(path, f"{name}.{key}" if name else key, inner, not found)
    elif found:
        return
    elif content is None:
        yield name, Value(source, word=NONE)
    elif isinstance(content, bool):
        yield name, of_word(source, str(content))
    elif isinstance(content, str) and not content.strip("-+[( .")[:1].isdigit():
        yield name, of_word(source, content)
    else:
        try:
            yield name, _array(source, content if isinstance(content, list) else [content])
        except ValueError as error:
            yield name, unusable(source, getattr(error, "cause", str(error)))


def _array(source: str, content: list[Any]) -> Value:
    rows = [row if isinstance(row, list) else [row] for row in content]
    quoted = False
    for i, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise ValueError(f"row {i} has length {len(row)}, and row 1 has length {len(rows[0])}")
        for j, cell in enumerate(row, start=1):
            if isinstance(cell, str) and any(map(str.isdigit, cell.lstrip("-+. ")[:1])):
                quoted = True
            elif not isinstance(cell, float | bool):
                shown = json.dumps(cell, ensure_ascii=False)[:40]
                raise ValueError(f"row {i}, column {j} is {shown}, which is not a number")
    if not quoted:
        return of_array(source, np.array(rows, float))
    lines = [
        (i, "\t".join(str(cell).removesuffix(".0") for cell in row))
        for i, row in enumerate(rows, start=1)
    ]
    return read_table(source, [(0, "sep=\t"), *lines], numbered=False)
