"""Writing so that a kill at any moment leaves the old file or the new one."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from .errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` once the block has ended well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # A fixed name, so that the next run takes over whatever a killed one left.
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except PermissionError:
        raise InputError(path, "cannot be written; is it open in another program?") from None
    finally:
        draft.unlink(missing_ok=True)


def write(path: Path, content: str | bytes) -> None:
    """Replace a file, unless it holds this already."""
    data = _bytes(content)
    if not (path.is_file() and path.read_bytes() == data):
        with replacing(path) as stream:
            stream.write(data)


def write_through(path: Path, content: str | bytes) -> None:
    """For a path that the user named: a link is followed, and a pipe or a device is written to."""
    if path.exists() and not path.is_file():
        path.write_bytes(_bytes(content))
    else:
        write(path.resolve(), content)


@dataclass(frozen=True)
class Folder:
    """A folder of outputs, each named by its path from there."""

    path: Path

    def write(self, name: str, content: str | bytes) -> None:
        write(self.path / name, content)

    def replacing(self, name: str) -> AbstractContextManager[BinaryIO]:
        return replacing(self.path / name)

    def remove(self, name: str) -> None:
        (self.path / name).unlink(missing_ok=True)


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Keep other runs out of a folder. The system frees the lock when its holder dies."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("wb") as lock:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(folder.parent, "another run is writing to this folder") from None
        yield


def _bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content
