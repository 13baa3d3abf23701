"""The assignment file that students may see.

It is written afresh from a list of keys, so no comment of the teacher's, and no key that is added
to the format later, goes out by oversight.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w

from ...extension import Extension
from ...extension.withholding import without_hidden
from ..assignment import AssignedTask, Assignment
from ..assignment.model import kind_of

KEYS = {"title", "limits", "manual", "late"}
TASK_KEYS = {
    *("name", "convention", "points", "bonus", "function", "forbidden", "hidden"),
    *("partial_credit", "wrong_answer_factor", "weights"),
}
"""These go out as they are. Commands and the paths of files are rewritten, and the rest stays."""

_HEAD = """\
# The rubric that your work is marked by. To try it: optcheck check assignment.toml YOUR_WORK
# Your teacher grades with another copy, so editing this one changes no mark.

"""
_HOMES = ("~", "/home", "/Users", "/root")


@dataclass
class Public:
    text: str = ""
    files: list[tuple[str, str]] = field(default_factory=list)
    """The files that the text names, each with its content."""
    remarks: list[str] = field(default_factory=list)
    """For the teacher."""
    extensions: dict[Extension, Extension] = field(default_factory=dict)
    """Each of the teacher's, and its copy without the hidden checks."""


def public_assignment(assignment: Assignment, folder: Path, *, with_adapters: bool) -> Public:
    """`folder` holds the teacher's file. A key that the teacher left to its default stays so."""
    public = Public()
    public.extensions = _extensions(assignment.task)
    for extension in public.extensions.values():
        public.files.append((extension.name, extension.source))
        public.remarks.append(
            f"The kit's {extension.name} has your visible checks and all that they use, without "
            "comments. Read it, and hide any check whose code shows how to solve the task."
        )
    tasks = [_table(task, folder, public, with_adapters) for task in assignment.task]
    keys = assignment.model_dump(include=KEYS, exclude_unset=True, exclude_none=True)
    public.text = _HEAD + tomli_w.dumps({"version": assignment.version, "task": tasks} | keys)
    return public


def _extensions(tasks: list[AssignedTask]) -> dict[Extension, Extension]:
    hidden: dict[Extension, dict[str, set[str]]] = {}
    for task in tasks:
        if task.extension:
            names = hidden.setdefault(task.extension, {}).setdefault(kind_of(task.name), set())
            names.update(task.checks(hidden=True))
    return {extension: without_hidden(extension, names) for extension, names in hidden.items()}


def _table(task: AssignedTask, folder: Path, public: Public, with_adapter: bool) -> dict[str, Any]:
    table = task.model_dump(include=TASK_KEYS, exclude_unset=True, exclude_none=True)
    for key, command in (("build", task.build), ("run", task.run)):
        if command is not None:
            table[key] = _without_own_folders(command, folder)
            if table[key] != command:
                public.remarks.append(
                    f"The {key} command of {task.name} names a folder of yours, so in the kit it "
                    f"reads: {table[key]}"
                )
    if task.extension:
        table["extension"] = task.extension.name
    if task.provided:
        table["provided"] = list(task.provided)
        public.files += task.provided.items()
    if task.adapter and with_adapter:
        table["adapter"] = f"adapters/{task.name.replace(':', '-')}.py"
        public.files.append((table["adapter"], _without_remarks(task.adapter)))
    elif task.adapter:
        public.remarks.append(
            f"The adapter of {task.name} was left out, since it may hold part of a solution. "
            "Without it students cannot foretell their mark: read it, and add --with-adapters."
        )
    return table


def _without_own_folders(command: str, folder: Path) -> str:
    """A path under a home or the assignment's folder is cut to its last name."""
    own = {*_HOMES, Path.home().as_posix(), folder.resolve().as_posix()} - {"/"}
    start = "|".join(map(re.escape, sorted(own, key=len, reverse=True)))
    command = re.sub(rf"""(?<=["'])(?:{start})/(?:[^"']*/)?""", "", command)
    return re.sub(rf"""(?<![^\s=:;(])(?:{start})/(?:[^\s:;"']*/)?""", "", command)


def _without_remarks(source: str) -> str:
    """Python without its comments and docstrings."""
    tree = ast.parse(source)
    for block in _blocks(tree):
        block[:] = [statement for statement in block if not _is_text(statement)] or [ast.Pass()]
    return ast.unparse(tree) + "\n"


def _blocks(tree: ast.AST) -> Iterator[list[ast.stmt]]:
    for node in ast.walk(tree):
        for _, value in ast.iter_fields(node):
            if isinstance(value, list) and value and isinstance(value[0], ast.stmt):
                yield value


def _is_text(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
