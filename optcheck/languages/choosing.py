"""Which language a submission is judged in."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal

from oracles.suites import Task

from .copying import Copy, listed_files
from .decoding import decode
from .file_names import is_python
from .near_names import is_near
from .octave.choosing import choose
from .octave.matlab_only import live_script
from .octave.source import Source, read_sources
from .problem import Unusable
from .protocol.commands import SOURCE, Commands

_SCRIPTS = re.compile(r"\.(py|ipynb|ipynb\.json|m)$", re.IGNORECASE)


def language_of(
    copy: Copy, task: Task, wanted: str, commands: Commands | None
) -> Literal["python", "octave", "other"]:
    """In which language to look for the function `wanted`. Raises Unusable if there is no code."""
    python = [copy.folder / name for name in copy.files if is_python(name)]
    if not task.is_template:
        if commands and _is_for_commands(commands, copy.files):
            return "other"
        sources = read_sources(copy.folder, copy.files)
        if (unopened := live_script(copy.files)) and not _is_written(sources, python, wanted):
            raise Unusable.of(unopened)
        names = [function.name for function in task.functions] or [wanted]
        if any(_is_octave(sources, python, name) for name in names):
            return "octave"
    if python:
        return "python"
    found = f"There is only {listed_files(copy.named)}." if copy.named else "There are no files."
    sought = "Python file or notebook" if task.is_template else "Python file, notebook or .m file"
    sentences = [f"No {sought} was found.", *(copy.notes or [found]), *_advice(task, copy.files)]
    raise Unusable("no-code", " ".join(sentences))


def _advice(task: Task, files: Sequence[str]) -> list[str]:
    """Why files that do hold code were not run."""
    suffixes = {Path(name).suffix.lower() for name in files}
    if task.is_template:
        other = ".m" in suffixes or any(map(SOURCE.search, files))
        return [f"The task {task.name} is for Python alone."] * other
    if any(map(SOURCE.search, files)) and not task.functions:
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


def _is_written(sources: Mapping[str, Source], python: Sequence[Path], wanted: str) -> bool:
    """Whether the solver is there in either language, and is more than its starter."""
    with suppress(Unusable):
        if not choose(sources, wanted, near=True).function.is_empty:
            return True
    return any(_defines(path, wanted.rpartition(".")[2]) for path in python)


def _defines(path: Path, wanted: str) -> bool:
    """At a glance, which serves for a notebook too. A starter file that still raises does not."""
    text = decode(path.read_bytes())[0]
    names = re.findall(r"\b(?:def|class) +(\w+)", text)
    untouched = "raise NotImplementedError" in text and not re.search(r"\n\s+return\b", text)
    return not untouched and any(is_near(name, wanted) for name in names)
