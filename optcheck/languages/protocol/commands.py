"""A submission in any language: built and started by commands that the assignment gives."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...isolation import Limits
from ...isolation.link import Lost, clean
from ..copying import Copy
from ..decoding import decode
from ..problem import Unusable
from . import toolchain
from .process import Process
from .program import Program

SOURCE = re.compile(
    r"\.(java|kt|scala|c|cc|cpp|cxx|h|hpp|cs|fs|f|f90|go|rs|jl|r|js|mjs|ts|hs|ml|pas|swift|rb|lua)$",
    re.IGNORECASE,
)
"""The endings by which code in such a language is told from a report or from data."""
_MOST_SOURCE_BYTES = 2**20
_MESSAGE_CHARACTERS, _MESSAGE_LINES = 8000, 30


@dataclass(frozen=True)
class Commands:
    """Shell commands, which are run in the submission's copy."""

    run: str
    build: str | None = None
    provided: tuple[tuple[str, str], ...] = ()
    """The teacher's files by name and text, which replace the student's of the same name."""

    def __post_init__(self) -> None:
        for name, command in (("run", self.run), ("build", self.build)):
            try:
                if command is not None and not toolchain.words(command):
                    raise ValueError("it is empty")
            except ValueError as error:
                raise ValueError(f"the {name} command is not valid: {str(error).lower()}") from None

    @property
    def words(self) -> list[str]:
        return [*toolchain.words(self.build or ""), *toolchain.words(self.run)]


def prepare(commands: Commands, copy: Copy, limits: Limits) -> Program:
    """Build the copy. Raises Unusable with the compiler's message."""
    root = copy.folder
    for command in (commands.build or "", commands.run):
        toolchain.tools(command)
    folder = _inside_wrappers(root, commands)
    for name, text in commands.provided:
        if (folder / name).is_dir():
            raise Unusable("import-error", f"{name} is a folder, where a provided file belongs.")
        (folder / name).write_text(text, encoding="utf-8")
    theirs = {folder / name for name, _ in commands.provided}
    own = [name for name in copy.copied if root / name not in theirs]
    sources = {name: _text(root / name) for name in own if _is_source(root / name, commands)}
    if commands.build:
        _build(commands.build, folder, limits, copy.scratch, copy.hidden)
    _make_runnable(commands.run, folder)
    return Program(
        commands.run, folder, sources, next(iter(sources)) if len(sources) == 1 else None
    )


def _inside_wrappers(folder: Path, commands: Commands) -> Path:
    """An archive often wraps the work in a folder. One that the commands name is no wrapper."""
    named = {part for word in commands.words for part in word.split("/")}
    while len(entries := list(folder.iterdir())) > 0:
        inner = [entry for entry in entries if entry.is_dir()]
        here = any(e.name in named or _is_source(e, commands) or _is_recipe(e) for e in entries)
        if here or len(inner) != 1:
            break
        folder = inner[0]
    return folder


def _is_recipe(path: Path) -> bool:
    return path.name.lower() == "makefile" or path.suffix in (".toml", ".xml", ".mod", ".gradle")


def _is_source(path: Path, commands: Commands) -> bool:
    named = path.suffix and any(word.endswith(path.suffix) for word in commands.words)
    known = bool(named or SOURCE.search(path.name))
    return known and path.is_file() and path.stat().st_size <= _MOST_SOURCE_BYTES


def _text(path: Path) -> str:
    """Compilers refuse a byte-order mark or a comment in a code page, so it is saved as UTF-8."""
    data = path.read_bytes()
    text = decode(data)[0]
    if SOURCE.search(path.name):
        path.write_text(text, encoding="utf-8")
    return text


def _build(
    command: str, folder: Path, limits: Limits, scratch: Path, hidden: Sequence[Path]
) -> None:
    output = ""

    def keep(text: str) -> None:
        nonlocal output
        output += text[: _MESSAGE_CHARACTERS - len(output)]

    # The shell outlasts the command, so that the output ends only when there is an exit code.
    script = f"exec </dev/null\n{command}\nexit $?"
    process = Process(script, folder, limits, scratch, hidden, keep)
    try:
        while process.receive() != ("tick",) or process.clock.seconds() < limits.submission_seconds:
            pass
        what = f"was stopped after {limits.submission_seconds:g} s"
    except Lost as lost:
        if process.exit_code == 0:
            return
        what = str(lost)
    finally:
        process.end()
    text = output.replace(f"{folder}/", "").replace(str(scratch), "..")
    lines = tuple(clean(line, 300) for line in text.rstrip().splitlines()[:_MESSAGE_LINES])
    raise Unusable("build-error", f"The build failed: `{command}` {what}.", lines)


def _make_runnable(command: str, folder: Path) -> None:
    """Under the guards chmod does nothing, so a linker cannot do this itself."""
    for word in toolchain.words(command):
        with suppress(OSError, RuntimeError):
            path = (folder / word).resolve()
            if "/" in word and path.is_relative_to(folder) and path.is_file():
                path.chmod(0o700)
