"""What optcheck wrote in a folder: for each file, the checksums of what it may hold.

A line is added before its file is replaced, and the lines before it stay until the run has ended.
So wherever a run is killed, the file has one of the checksums. Version 1 has a JSON object a line:

    {"version": 1}
    {"file": "grades.csv", "sha256": "9f86…"}       empty if it is ours, but its content unknown
    {"file": "grades.csv", "copy": "…", "edited": true}       until the user has been told
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import asdict, dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from ..errors import InputError
from . import files

VERSION = 1


@dataclass(frozen=True)
class Copy:
    """Of a file that was to be replaced. Both paths start from the folder of outputs."""

    file: str
    copy: str
    edited: bool
    """Otherwise there was no checksum to tell by."""


class Ledger:
    def __init__(self, path: Path, *, optional: bool = False) -> None:
        """An optional ledger that cannot be stored costs the next run some needless copies."""
        self._path = path
        self._tolerance = suppress(OSError, InputError) if optional else nullcontext()
        self.digests: dict[str, set[str]] = {}
        self.copies: list[Copy] = []
        with self._tolerance, suppress(FileNotFoundError):
            for line in path.read_bytes().splitlines():
                self._take(_entry(line))

    def add(self, name: str, digest: str) -> None:
        if digest not in self.digests.get(name, ()):
            self._append({"file": name, "sha256": digest})

    def add_copy(self, copy: Copy) -> None:
        self._append(asdict(copy))

    def rewrite(self, digests: Mapping[str, Iterable[str]], copies: Iterable[Copy] = ()) -> None:
        """In one step, and with nothing else."""
        self.digests = {name: set(digests[name]) for name in digests if _stays_inside(name)}
        self.copies = list(copies)
        entries: list[dict[str, Any]] = [{"version": VERSION}, *map(asdict, self.copies)]
        for name, known in sorted(self.digests.items()):
            entries += [{"file": name, "sha256": digest} for digest in sorted(known or {""})]
        with self._tolerance:
            files.write(self._path, "\n".join(map(json.dumps, entries)))

    def _append(self, entry: dict[str, Any]) -> None:
        with self._tolerance, files.naming(self._path):
            if not self._path.exists():
                files.write(self._path, json.dumps({"version": VERSION}))
            with self._path.open("ab") as stream:
                # The line break comes first, to end any line that a full disk cut short.
                stream.write(f"\n{json.dumps(entry)}".encode())
                stream.flush()
                os.fsync(stream.fileno())
        self._take(entry)

    def _take(self, entry: object) -> None:
        match entry:
            case {"version": version} if version != VERSION:
                raise InputError(self._path, f"has version {version}; a newer optcheck wrote it")
            case {"file": str(name), "copy": str(copy), "edited": bool(edited)}:
                self.copies.append(Copy(name, copy, edited))
            case {"file": str(name), "sha256": str(digest)} if _stays_inside(name):
                self.digests.setdefault(name, set()).update([digest] if digest else [])


def private_ledger(place: Path) -> Ledger:
    """In the user's home, for outputs that go among the user's own files and get handed on."""
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")  # noqa: PTH111
    # With no home to be found, the path would start from the current folder.
    folder = Path(state if Path(state).is_absolute() else os.devnull, "optcheck")
    return Ledger(folder / digest_of(os.fsencode(files.resolved(place)))[:32], optional=True)


def digest_of(content: bytes | Path) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _entry(line: bytes) -> object:
    try:
        return json.loads(line)
    except ValueError:
        return None


def _stays_inside(name: str) -> bool:
    """A folder may come from someone else, and what its ledger names can be deleted."""
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts and "\0" not in name
