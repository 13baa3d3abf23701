"""The copy of a submission that its worker runs in."""

import os
import shutil
import stat
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import shortage

MOST_FILES = 2000
MOST_BYTES = 64 * 2**20
_MOST_ENTRIES = 20_000
_CLUTTER = {"__pycache__", "__MACOSX", "node_modules", "site-packages", "dist-packages"}
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta", "bin/activate", "Scripts/activate.bat")


@dataclass(frozen=True)
class Code:
    """What counts as code."""

    suffixes: tuple[str, ...]
    mentioned: Callable[[Path, list[Path], Path], list[Path]]
    """Given a file, the others, and the folder of them all: those that the file leads to."""


def copy_submission(
    root: Path, target: Path, first: Path | None, hidden: Sequence[Path], code: Code
) -> tuple[list[str], list[str]]:
    """Copy a folder or a lone file, code before data, until a limit is reached.

    With `first`, only that file and those that it leads to are taken from the folder.
    Returns the files that were copied and those that were not, by their relative names.
    """
    if root.is_dir():
        found = [file for file in _files(root, hidden) if file != first]
        found = code.mentioned(first, found, root) if first else found
        found.sort(key=lambda file: not file.name.lower().endswith(code.suffixes))
    else:
        found, first, root = [], root, root.parent
    copied: list[str] = []
    left, room = [], MOST_BYTES
    target.mkdir()
    for file in [first, *found] if first else found:
        name = file.relative_to(root).as_posix()
        try:
            size = file.stat().st_size
            if size <= room and len(copied) < MOST_FILES:
                (target / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, target / name)
                copied.append(name)
                room -= size
                continue
        except OSError as error:
            # An unreadable file is the submission's matter, and a full disk is not.
            if shortage(error):
                raise
        left.append(name)
    return copied, left


def _files(root: Path, hidden: Sequence[Path]) -> Iterator[Path]:
    """Shallow files first. A link counts only if it leads to a file within the submission."""
    folders, seen, inside = deque([root]), 0, root.resolve()
    secrets = {root / p.relative_to(inside) for p in hidden if p.is_relative_to(inside)}
    while folders and seen < _MOST_ENTRIES:
        with suppress(OSError):
            for path in sorted(folders.popleft().iterdir()):
                seen += 1
                if path.name.startswith(".") or path.name in _CLUTTER or path in secrets:
                    continue
                mode = path.lstat().st_mode
                if stat.S_ISDIR(mode):
                    if not any(os.path.lexists(path / mark) for mark in _ENVIRONMENT_MARKS):
                        folders.append(path)
                elif path.is_file() and (
                    stat.S_ISREG(mode) or path.resolve().is_relative_to(inside)
                ):
                    yield path


def disk_use(folder: Path) -> int:
    """Bytes under a folder. An empty file counts too, for it takes an inode."""
    total = 0
    with suppress(OSError, RecursionError):
        for parent, folders, files in os.walk(folder):
            for name in (*folders, *files):
                total += 4096 + Path(parent, name).lstat().st_size
    return total


def remove(folder: Path) -> None:
    """Remove a tree, however deep it is and whatever its modes."""
    with suppress(OSError, RecursionError):
        shutil.rmtree(folder)
        return
    # Each folder is emptied into the top one, so that no path grows long.
    with suppress(OSError):
        moved = 0
        while entries := list(folder.iterdir()):
            for entry in entries:
                if entry.is_symlink() or not entry.is_dir():
                    entry.unlink()
                    continue
                entry.chmod(0o700)
                for child in entry.iterdir():
                    if child.is_dir() and not child.is_symlink():
                        child.chmod(0o700)
                    child.rename(folder / f".removed-{(moved := moved + 1)}")
                entry.rmdir()
        folder.rmdir()
