"""A submission that is ready to be started, in whatever language."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Program:
    command: str
    folder: Path
    """Where the command is run."""
    sources: Mapping[str, str]
    """The student's files by their path within the copy, with their text."""
    file: str | None = None
    """The solver's, if it is known."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """The names of files that we wrote, each with the student's file whose lines it has."""
    pace: float = 1.0
    """How many of its seconds count as one."""

    def lines(self, stack: Any) -> tuple[str, ...]:
        """The student's own frames of a reported stack, outermost first, with their source."""
        found = [
            f"{name}, line {line}, in {function}: {source}"
            for name, line, function, source in self.frames(stack)
        ]
        return tuple(reversed(found[:5]))

    def frames(self, stack: Any) -> Iterator[tuple[str, int, str, str]]:
        """The file, line, function and source of each of them, innermost first."""
        for frame in stack[:200] if isinstance(stack, list) else ():
            match frame:
                case {"file": str(path), "line": float(line), "function": str(function)}:
                    name = self._source_at(path) or ""
                    text = self.sources[name].split("\n") if name else []
                    if 1 <= line <= len(text) and (source := text[int(line) - 1].strip()):
                        yield name, int(line), function, source

    def _source_at(self, path: str) -> str | None:
        """A runtime may give a whole path, or just the file's name."""
        if alias := self.aliases.get(Path(path).name):
            return alias
        fitting = [
            n for n in self.sources if path.endswith(f"/{n}") or f"/{n}".endswith(f"/{path}")
        ]
        return max(fitting, key=len, default=None)
