"""One student's files, gathered in memory within limits and only then written out.

What is written are regular files under cleaned names, so no archive can place or link anything
outside its folder.
"""

import hashlib
import io
import itertools
import lzma
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from .tree import ARCHIVE, CODE, FOREIGN_ARCHIVE, Node, in_archive, walk

MAX_FILES = 2000
MAX_FILE_BYTES = 64 * 2**20
MAX_TOTAL_BYTES = 128 * 2**20
MAX_NESTING = 4

DAMAGE = (
    *(OSError, EOFError, ValueError, OverflowError, RuntimeError, struct.error),
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
)
"""What the standard library raises on a damaged archive."""

_MAX_LISTED = 50 * MAX_FILES
_MAX_REMARKS = 10


@dataclass
class Bundle:
    files: dict[str, bytes] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    """What was left out, and why."""
    size: int = 0
    count: int = 0
    """Bytes and files read so far. Archives stay counted once they are opened."""
    too_large: list[str] = field(default_factory=list)
    """Code and archives that a limit shut out, and in which the solver may be."""

    @property
    def digest(self) -> str:
        content = {path: hashlib.sha256(data).hexdigest() for path, data in self.files.items()}
        return hashlib.sha256(repr((content, self.remarks)).encode()).hexdigest()

    @property
    def sealed(self) -> list[str]:
        """Archives of a kind that optcheck cannot open."""
        return [path for path in self.files if FOREIGN_ARCHIVE.search(path)]

    def remark(self, text: str) -> None:
        if len(self.remarks) <= _MAX_REMARKS:
            self.remarks.append(text if len(self.remarks) < _MAX_REMARKS else "More was left out.")

    def write(self, folder: Path) -> None:
        folder.mkdir()
        for path, data in self.files.items():
            target = folder.joinpath(*map(_safe, path.split("/")))
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(data)
            except (FileExistsError, IsADirectoryError, NotADirectoryError):
                self.remark(f"{path} was left out: a file and a folder share a name.")


def collect(nodes: Iterable[Node]) -> Bundle:
    """A student's files as they were handed in, with their archives still closed."""
    bundle = Bundle()
    _add(bundle, nodes, "")
    return bundle


def expand(packed: Bundle) -> Bundle:
    """The same with each archive replaced by a folder of its contents."""
    bundle = Bundle(dict(packed.files), list(packed.remarks), packed.size, packed.count)
    bundle.too_large += packed.too_large
    for level in range(MAX_NESTING + 1):
        for path in [path for path in bundle.files if ARCHIVE.search(path)]:
            stream = io.BytesIO(bundle.files.pop(path))
            if level == MAX_NESTING:
                bundle.remark(f"{path} was left out: archives may nest {MAX_NESTING} deep.")
                continue
            folder = ARCHIVE.sub("", path)
            while any(f"{other}/".startswith(f"{folder}/") for other in bundle.files):
                folder += "_"
            try:
                root = in_archive(path, stream, MAX_TOTAL_BYTES - bundle.size)
                _add(bundle, root.children(), f"{folder}/")
            except DAMAGE as error:
                bundle.remark(f"{path} cannot be unpacked: {error}.")
    return bundle


def defined_in(node: Node, functions: Sequence[str]) -> set[str]:
    """Which of these functions a file seems to define, at a glance."""
    if node.open and CODE.search(node.name) and node.size <= MAX_FILE_BYTES:
        with suppress(*DAMAGE):
            # Dropping the zero bytes is enough to read a name in UTF-16.
            source = node.read().replace(b"\0", b"")
            if re.search(r"(?i)\.i?py", node.name):
                return {name for name in functions if f"def {name}".encode() in source}
            # Other languages have no one word for it, and may spell the name in camelCase.
            source = source.replace(b"_", b"").lower()
            return {name for name in functions if name.replace("_", "").lower().encode() in source}
    return set()


def _add(bundle: Bundle, nodes: Iterable[Node], prefix: str) -> None:
    listed = list(itertools.islice(walk(nodes), _MAX_LISTED))
    # Code goes first, so that it is data and pictures that a limit shuts out.
    listed.sort(key=lambda item: (not CODE.search(item[0]), not ARCHIVE.search(item[0])))
    for name, node in listed:
        path = prefix + name
        if bundle.count >= MAX_FILES:
            bundle.remark(f"Files beyond the limit of {MAX_FILES} were left out.")
            return
        if reason := node.reason or _excess(bundle, path, node):
            bundle.remark(f"{path[:200]} was left out: it {reason}.")
            if not node.reason and (CODE.search(name) or ARCHIVE.search(name)):
                bundle.too_large.append(f"{path[:200]} {reason}")
            continue
        bundle.size += node.size
        bundle.count += 1
        try:
            bundle.files[path] = node.read()
        except DAMAGE as error:
            bundle.remark(f"{path} cannot be read: {error}.")


def _excess(bundle: Bundle, path: str, node: Node) -> str | None:
    if node.size > MAX_FILE_BYTES:
        return f"is over the limit of {MAX_FILE_BYTES // 2**20} MiB a file"
    if bundle.size + node.size > MAX_TOTAL_BYTES:
        return f"would pass the limit of {MAX_TOTAL_BYTES // 2**20} MiB a student"
    return "has too long a path" if len(path.encode()) > 800 else None


def _safe(part: str) -> str:
    """A name that every file system takes as one step down. Its extension survives."""
    part = re.sub(r'[\x00-\x1f<>:"|?*\\]', "_", part).rstrip(". ")
    return part.encode()[-200:].decode(errors="ignore") or "_"
