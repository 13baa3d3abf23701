"""A table in JSON, as pandas' `to_json` and R's jsonlite write one."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from .layout import Layout

# Names that count, such as 0, x1 or a date. Others, such as tol and fun, name separate values.
_COUNTED = re.compile(r".*\d")
_EITHER_WAY = (
    "its outer keys may be the columns or the rows, and the shapes fit either way; "
    'save it with to_json(orient="split")'
)


def table_layouts(content: Any) -> list[Layout]:
    """Each way in which it may be a table; none if it is no table."""
    if isinstance(content, list):
        return _records(content)
    if not isinstance(content, dict) or not content:
        return []
    data, schema = content.get("data"), content.get("schema")
    if isinstance(data, list) and data and isinstance(schema, dict):
        index = schema.get("primaryKey")
        return _records(data, index if isinstance(index, list) else ())
    if isinstance(data, list) and data and content.keys() - {"index"} in _SPLIT:
        names = content.get("columns")
        rows = [row if isinstance(row, list) else [row] for row in data]
        return [_layout(rows, map(_cell, names) if isinstance(names, list) else ())]
    keys = _in_order(content)
    if all(map(_is_cell, content.values())) and all(map(_COUNTED.match, keys)):
        return [replace(_layout([[content[key]] for key in keys], ()), labels=keys, bare=True)]
    if not _alike(list(content.values())):
        return []
    inner = _in_order(content[keys[0]])
    if not any(all(map(_COUNTED.match, names)) for names in (keys, inner)):
        return []
    by_columns = _layout([[content[j][i] for j in keys] for i in inner], keys)
    by_rows = _layout([[content[i][j] for j in inner] for i in keys], inner)
    return [
        replace(by_columns, labels=inner, notes=("a column for each key",), doubt=_EITHER_WAY),
        replace(by_rows, labels=keys, notes=("a row for each key",), doubt=_EITHER_WAY),
    ]


_SPLIT = ({"columns", "data"}, {"name", "data"})


def _records(records: list[Any], index: Sequence[Any] = ()) -> list[Layout]:
    if not _alike(records):
        return []
    # jsonlite gives a row's name last, as _row.
    keys = [key for key in _in_order(records[0]) if key not in (*index, "_row")]
    rows = [[record[key] for key in keys] for record in records]
    return [replace(_layout(rows, keys), notes=("a row for each object",))] if keys else []


def _alike(objects: list[Any]) -> bool:
    """Whether they are objects of single values, all under the same keys."""
    return bool(objects and objects[0]) and all(
        isinstance(one, dict)
        and one.keys() == objects[0].keys()
        and all(map(_is_cell, one.values()))
        for one in objects
    )


def _is_cell(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _in_order(content: dict[str, Any]) -> list[str]:
    """As in the file, unless its writer sorted numbers as text: 0, 1, 10, 2."""
    keys = list(content)
    if all(map(str.isdigit, keys)) and keys == sorted(keys):
        keys.sort(key=len)
    return keys


def _layout(rows: list[list[Any]], header: Iterable[str]) -> Layout:
    lines = [(k, "\t".join(map(_cell, row)) or '""') for k, row in enumerate(rows, start=1)]
    return Layout(lines, separator="\t", header=list(header) or ["x"] * len(rows[0]))


def _cell(value: Any) -> str:
    if isinstance(value, float | bool):
        return str(value).removesuffix(".0")
    return " ".join(value.split()) or "null" if isinstance(value, str) else json.dumps(value)[:40]
