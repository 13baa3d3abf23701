"""Reading an assignment, and naming each mistake in it with its key."""

import difflib
import tomllib
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from oracles.suites import TASKS

from ...errors import InputError
from ...extension import read_extension
from ..teacher_files.decoding import read_text
from .model import AssignedTask, Assignment, Component, Late, Special
from .values import choose

_TABLES: dict[str, type[BaseModel]] = {
    "task": AssignedTask,
    "manual": Component,
    "late": Late,
    "students": Special,
}
_MAX_DEPTH = 32
"""An assignment needs fewer than ten levels."""
_MAX_DIGITS = 300
"""A float holds 308."""
_TOO_DEEP = f"has tables or lists nested more than {_MAX_DEPTH} deep"
_TOO_LONG = f"has a number of more than {_MAX_DIGITS} digits"


def load_assignment(
    task_or_path: str, extension: Path | None = None
) -> tuple[Assignment, list[Path]]:
    """The assignment in a file, or a task's default one; and the files that it was read from."""
    path = Path(task_or_path)
    if extension:
        if path.suffix:
            advice = f'put extension = "{extension.name}" under its [[task]]'
            raise InputError(path, f"an assignment names its own extension: {advice}")
        (added := read_extension(extension)).task(task_or_path)
        return Assignment(task=[AssignedTask(name=task_or_path, extension=added)]), [extension]
    if task_or_path in TASKS:
        return Assignment(task=[AssignedTask(name=task_or_path)]), []
    if not path.suffix and not path.is_file():
        try:
            choose(task_or_path, TASKS, "task")
        except ValueError as error:
            raise InputError(path, f"is not an assignment file, and {error}") from None
    data, files = _toml(path), [path]
    if (version := data.get("version", 1)) != 1:
        raise InputError(path, f"version: this optcheck reads version 1, not {version!r}")
    try:
        context = {"folder": path.parent, "files": files}
        return Assignment.model_validate(data, context=context), files
    except ValidationError as error:
        mistakes = dict.fromkeys(map(_mistake, error.errors()))
        raise InputError(path, "\n  ".join(mistakes)) from None


def _toml(path: Path) -> dict[str, Any]:
    text = "\n".join(read_text(path).content.replace("\r\n", "\n").split("\r"))
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        _, found, place = str(error).rpartition("(at line ")
        line = text.split("\n")[int(place.partition(",")[0]) - 1] if found else ""
        shown = f": {line.strip()[:80]}" if line else ""
        raise InputError(path, f"is not valid TOML: {error}{shown}") from None
    except RecursionError:
        raise InputError(path, _TOO_DEEP) from None
    except ValueError:
        raise InputError(path, _TOO_LONG) from None
    _require_modest(path, data)
    return data


def _require_modest(path: Path, value: Any, depth: int = 0) -> None:
    """Dotted keys and hexadecimal numbers pass the parser at any size, and would fail later."""
    if depth > _MAX_DEPTH:
        raise InputError(path, _TOO_DEEP)
    if isinstance(value, int) and abs(value) >= 10**_MAX_DIGITS:
        raise InputError(path, _TOO_LONG)
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            _require_modest(path, inner, depth + 1)


def _mistake(error: ErrorDetails) -> str:
    """As in `task[2].points: …`, where tables are counted from 1."""
    place = error["loc"][:2] if error["loc"][:1] == ("limits",) else error["loc"]
    key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in place).lstrip(".")
    match error["type"]:
        case "extra_forbidden":
            known = list(_TABLES.get(str(place[0]), Assignment).model_fields)
            near = difflib.get_close_matches(str(place[-1]), known, n=1)
            advice = f"did you mean {near[0]!r}?" if near else f"known are {', '.join(known)}"
            cause = f"unknown key; {advice}"
        case "missing":
            cause = "is missing"
        case "value_error":
            cause = str(error["ctx"]["error"])
        case "list_type" if key in _TABLES:
            cause = f"write each one as a table headed [[{key}]]"
        case "model_type" | "dict_type":
            cause = f"should be a table, not {error['input']!r}"
        case "int_type" if place[0] == "limits":
            cause = f"should be a valid number, not {error['input']!r}"
        case _:
            cause = f"{error['msg'].removeprefix('Input ')}, not {error['input']!r}"
    return f"{key}: {cause}" if key else cause
