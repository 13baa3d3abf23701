"""Everything in a kit, and a last look for what must not go out."""

import re
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...languages.decoding import decode
from ..assignment import Assignment
from .forecast import foretell
from .instructions import instructions
from .public import public_assignment
from .starters import starters

ASSIGNMENT, INSTRUCTIONS = "assignment.toml", "README.md"
# A shorter seed or id can be guessed anyway, and stands by chance in many a text.
_SECRET_DIGITS = 7
# A shorter name, such as "A" or "Max", is an ordinary word of code.
_NAME_LETTERS = 4


@dataclass(frozen=True)
class Kit:
    files: dict[str, str]
    """By their paths in the kit."""
    remarks: list[str]
    """For the teacher."""


def make_kit(
    assignment: Assignment, path: Path, *, with_adapters: bool = False, octave: bool = False
) -> Kit:
    """`path` is the teacher's file. Raises InputError if a secret would go out."""
    public = public_assignment(assignment, path.parent, with_adapters=with_adapters)
    # A starter lists what must hold, so it is written from what the students may see.
    seen = [
        task.model_copy(update={"extension": task.extension and public.extensions[task.extension]})
        for task in assignment.task
    ]
    begin = assignment.starter or starters(seen, path.parent, octave=octave)
    page = instructions(assignment, list(begin), with_adapters=with_adapters)
    files: dict[str, str] = {}
    own = [(ASSIGNMENT, public.text), (INSTRUCTIONS, page)]
    for name, text in (*own, *begin.items(), *public.files):
        if files.setdefault(name, text) != text:
            raise InputError(path, f"the kit would have two different files called {name}")
    _refuse_secrets(assignment, path, public.text, [*assignment.starter.items(), *public.files])
    if assignment.starter:
        _refuse_solution(assignment, path)
    return Kit(files, [*public.remarks, *_about_starters(assignment, path, begin)])


def _refuse_secrets(
    assignment: Assignment, path: Path, toml: str, files: Iterable[tuple[str, str]]
) -> None:
    """In what the teacher wrote, which a list of keys cannot vouch for."""
    secrets = {name: f"the student {name!r}" for name in assignment.students}
    secrets[str(assignment.seed)] = "the seed"
    secrets = {secret: what for secret, what in secrets.items() if _is_telling(secret)}
    values = re.sub(r"(?m)^(#.*|\[.*|\w+ =)", "", toml)
    for place, text in ((ASSIGNMENT, values), *((n, f"{n}\n{text}") for n, text in files)):
        for secret, what in secrets.items():
            if re.search(rf"(?i)(?<![^\W_]){re.escape(secret)}(?![^\W_])", text):
                raise InputError(path, f"the kit's {place} would mention {what}; take that out")


def _is_telling(secret: str) -> bool:
    return len(secret) >= (_SECRET_DIGITS if secret.isdigit() else _NAME_LETTERS)


def _refuse_solution(assignment: Assignment, path: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="optcheck-") as scratch:
        for name, text in assignment.starter.items():
            Path(scratch, name).write_text(text, encoding="utf-8")
        marks = foretell(assignment, Path(scratch)).marks
    for mark in marks:
        if mark.task.points and mark.score == mark.task.points and mark.task.suite.properties:
            raise InputError(
                path, f"starter: it earns full marks for {mark.task.name}, so it is a solution"
            )


def _about_starters(assignment: Assignment, path: Path, written: dict[str, str]) -> Iterable[str]:
    if assignment.starter:
        return
    advice = f'To hand out your own, put starter = ["FILE", …] at the top of {path.name}.'
    if lacking := [task.name for task in assignment.task if task.adapter or task.run]:
        yield f"There is no starter for {', '.join(lacking)}, whose form only you know. {advice}"
    for name, text in written.items():
        beside = path.with_name(name)
        if path.is_file() and beside.is_file() and decode(beside.read_bytes())[0] != text:
            yield f"{name} was written afresh, and differs from {beside}. {advice}"
