"""Which language a submission is judged in."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from oracles.suites import Task

from ..isolation import Limits
from ..loading.decoding import decode
from ..loading.names import is_near
from ..loading.order import Order
from ..loading.problem import Unusable
from ..loading.sources import SUFFIXES
from .commands import SOURCE, Commands, prepare
from .octave import prepare as octave
from .octave.choosing import choose
from .octave.source import Source
from .program import Program

_SCRIPTS = re.compile(r"\.(py|ipynb|ipynb\.json|m)$", re.IGNORECASE)


def program_for(
    task: Task,
    order: Order,
    copied: Sequence[str],
    commands: Commands | None,
    limits: Limits,
    scratch: Path,
    hidden: Sequence[Path],
) -> Program | None:
    """The submission as a program, or None if it is Python's to load. Raises Unusable."""
    if task.functions:
        return None
    copy = Path(order.root)
    if commands and _is_for_commands(commands, order.files):
        return prepare(commands, copy, copied, limits, scratch, hidden)
    sources = octave.read_sources(copy, copied)
    offered = {name: sources[name] for name in order.files if name in sources}
    python = [copy / name for name in order.files if name.lower().endswith(SUFFIXES)]
    if _is_octave(offered, python, order.function or order.name):
        return octave.prepare(task, order, sources, scratch)
    return None


def advice(task: Task, files: Sequence[str]) -> list[str]:
    """Why files that do hold code were not run."""
    suffixes = {Path(name).suffix.lower() for name in files}
    if task.functions:
        other = ".m" in suffixes or any(map(SOURCE.search, files))
        return [f"The task {task.name} is for Python alone."] * other
    if ".mlx" in suffixes:
        return ["Octave cannot open a live script: save the function as a .m file."]
    if any(map(SOURCE.search, files)):
        return ["Code in another language needs a run command: `run` in the assignment, or --run."]
    return []


def _is_for_commands(commands: Commands, files: Sequence[str]) -> bool:
    """Work that is only in Python or MATLAB needs no commands, unless they are about it."""
    provided = dict(commands.provided)
    own = [name for name in files if Path(name).name not in provided]
    if any(_SCRIPTS.search(word) for word in commands.words) or any(map(SOURCE.search, own)):
        return True
    return bool(own) and not any(map(_SCRIPTS.search, own))


def _is_octave(sources: Mapping[str, Source], python: Sequence[Path], wanted: str) -> bool:
    """Where both languages are there, either may be only for the plots. A tie goes to Python."""
    if not sources or not python:
        return bool(sources)
    try:
        choose(sources, wanted, near=True)
    except Unusable:
        return False
    return not any(_defines(path, wanted.rpartition(".")[2]) for path in python)


def _defines(path: Path, wanted: str) -> bool:
    """At a glance, which serves for a notebook too. A starter file that still raises does not."""
    text = decode(path.read_bytes())[0]
    names = re.findall(r"\b(?:def|class) +(\w+)", text)
    untouched = "raise NotImplementedError" in text and not re.search(r"\n\s+return\b", text)
    return not untouched and any(is_near(name, wanted) for name in names)
