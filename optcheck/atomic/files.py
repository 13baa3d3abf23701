"""Writing so that a kill or a full disk at any moment leaves the old file or the new one."""

import itertools
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError


@contextmanager
def replacing(
    path: Path, *, like: Path | None = None, approve: Callable[[Path], None] | None = None
) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path`, or what it links to, once the block has ended well.

    The file keeps its mode, or takes that of `like`. `approve` sees the finished draft first.
    """
    target = resolved(path)
    draft = _draft(target)
    with naming(path, draft):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.unlink(missing_ok=True)
        try:
            with draft.open("xb") as stream:
                _take_access(like or target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if approve:
                approve(draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write(path: Path, content: str | bytes) -> None:
    """Replace a file, unless it holds this already."""
    data = as_bytes(content)
    if holds(path, data):
        drop_draft(path)
    else:
        with replacing(path) as stream:
            stream.write(data)


def amend(path: Path, data: bytes) -> None:
    """Replace a person's own file by a longer form of it, under every name that it has."""
    if not path.exists() or path.stat().st_nlink == 1:
        write(path, data)
        return
    # A new file would part from its hard links. The end goes first, since only it needs room.
    size = path.stat().st_size
    with naming(path):
        try:
            with path.open("ab") as stream:
                stream.write(data[size:])
        except OSError:
            os.truncate(path, size)
            raise
        with path.open("r+b") as stream:
            stream.write(data)
            stream.truncate()


def copy(source: Path, target: Path) -> None:
    """With its mode and its time."""
    status = source.stat()
    with source.open("rb") as original, replacing(target, like=source) as stream:
        shutil.copyfileobj(original, stream)
    with suppress(OSError):
        os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))


def dated(folder: Path, suffix: str = "") -> Path:
    """A path in the folder that is not taken. Such paths sort by their time."""
    now = datetime.now().strftime("%Y-%m-%d_%H-%M-%S")
    stems = itertools.chain([now], (f"{now}_{number}" for number in itertools.count(2)))
    return next(path for stem in stems if not (path := folder / f"{stem}{suffix}").exists())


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


@contextmanager
def naming(path: Path, draft: Path | None = None) -> Iterator[None]:
    """The system's error for a failed write names no file, or only the draft."""
    try:
        yield
    except OSError as error:
        if error.errno is None or error.filename not in (None, str(draft)):
            raise
        if isinstance(error, PermissionError):
            cause = "cannot be written; is it open in another program, or its folder read-only?"
            raise InputError(path, cause) from None
        raise OSError(error.errno, error.strerror, str(path)) from None


def resolved(path: Path) -> Path:
    """Unlike `Path.resolve`, it takes a link that leads to itself."""
    return Path(os.path.realpath(path))


def identity(path: Path) -> object:
    """The same for every link to a file and every spelling of it, also before it exists."""
    with suppress(OSError):
        if (status := path.stat()).st_ino:
            return status.st_dev, status.st_ino
    return resolved(path)


def holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data


def as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def drop_draft(path: Path) -> None:
    with suppress(OSError):
        _draft(resolved(path)).unlink()


def _draft(target: Path) -> Path:
    # A fixed name, so that the next run takes over whatever a killed one left.
    return target.with_name(f".{target.name}.part")


def _take_access(model: Path, draft: Path) -> None:
    """Before anything is written, so that a private file is at no time readable."""
    if not model.exists():
        return
    status = model.stat()
    if sys.platform != "win32":
        # Anyone may give a file to a group of their own, but only root to another owner.
        for owner in (-1, status.st_uid):
            with suppress(OSError):
                os.chown(draft, owner, status.st_gid)
    # A memory stick or a network share may have no modes.
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(status.st_mode))
