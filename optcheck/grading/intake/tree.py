"""Folders and archives as one kind of tree. Nothing here writes, or follows a link."""

import bz2
import gzip
import io
import lzma
import os
import re
import stat
import struct
import tarfile
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO, Any

from ...languages.protocol.commands import SOURCE
from ..teacher_files.decoding import DOS_PAGES, WINDOWS_PAGES, likeliest

MAX_DEPTH = 32
ARCHIVE = re.compile(r"\.(zip|tar|tgz|tar\.gz|tar\.bz2|tar\.xz)$", re.IGNORECASE)
FOREIGN_ARCHIVE = re.compile(r"\.(rar|7z)$", re.IGNORECASE)
CODE = re.compile(rf"\.(py|pyw|ipynb)(\.json|\.txt)?$|\.m$|{SOURCE.pattern}", re.IGNORECASE)

_LITTER = re.compile(
    r"__macosx|__pycache__|site-packages|node_modules|thumbs\.db|desktop\.ini|\._.*|\.ds_store"
    r"|\.(git|hg|svn|idea|vscode|venv|ipynb_checkpoints|hypothesis|\w+_cache)",
    re.IGNORECASE,
)
_UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_UTF8_FLAG, _ENCRYPTED_FLAG, _UNICODE_PATH_FIELD = 0x800, 0x1, 0x7075


@dataclass(frozen=True, slots=True)
class Node:
    """A folder if it has `listing`, a file if it has `open`, or else refused for a `reason`."""

    name: str
    listing: Callable[[], Iterable["Node"]] | None = None
    open: Callable[[], IO[bytes]] | None = None
    size: int = 0
    reason: str = ""
    on_disk: bool = False

    def children(self) -> list["Node"]:
        """In order of name, without what editors and operating systems leave behind."""
        nodes = self.listing() if self.listing else ()
        return sorted((n for n in nodes if not _LITTER.fullmatch(n.name)), key=lambda n: n.name)

    def read(self) -> bytes:
        """No more than the declared size, whatever the stream holds."""
        assert self.open is not None
        with self.open() as stream:
            return stream.read(self.size + 1)[: self.size]


def walk(nodes: Iterable[Node], above: tuple[str, ...] = ()) -> Iterator[tuple[str, Node]]:
    """Everything but folders, with its path. Virtual environments are passed over."""
    for node in nodes:
        path = (*above, node.name)
        if not node.listing:
            yield "/".join(path), node
        elif len(path) > MAX_DEPTH:
            yield "/".join(path), Node(node.name, reason=f"lies over {MAX_DEPTH} folders deep")
        else:
            try:
                children = node.children()
            except OSError as error:
                children = [Node(node.name, reason=f"cannot be read: {error.strerror}")]
            if any(child.name == "pyvenv.cfg" for child in children):
                children = [c for c in children if c.name.lower() not in ("bin", "lib", "scripts")]
            yield from walk(children, path)


def on_disk(path: Path, skip: frozenset[Path] = frozenset()) -> Node:
    name = _decoded_name(os.fsencode(path.name))
    status = path.lstat()
    if stat.S_ISDIR(status.st_mode):
        return Node(name, lambda: (on_disk(p, skip) for p in path.iterdir() if p not in skip))
    if stat.S_ISREG(status.st_mode):
        return Node(name, open=lambda: path.open("rb"), size=status.st_size, on_disk=True)
    return Node(name, reason="is a link or a device, and was not followed")


def in_archive(name: str, stream: IO[bytes], limit: int) -> Node:
    """An archive as a folder, told by its content. A tar may unpack to `limit` bytes."""
    members = _zip_members(stream) if zipfile.is_zipfile(stream) else _tar_members(stream, limit)
    root: dict[str, Any] = {}
    for path, node in members:
        parts = [part for part in re.split(r"[/\\]", path) if part not in ("", ".")]
        if ".." in parts:
            node = Node("", reason="points outside its archive")
            parts = [part for part in parts if part != ".."] or ["_"]
        folder = root
        # Folders end in a slash, so that a file of the same name cannot take their place.
        for part in (parts if node is None else parts[:-1])[: MAX_DEPTH + 1]:
            folder = folder.setdefault(part + "/", {})
        # Of members with one name the last is the newest, but a refused one displaces none.
        if node is not None and parts:
            key = parts[-1] if node.open else path + "\0"
            folder[key] = replace(node, name=parts[-1])
    return _folder(ARCHIVE.sub("", name), root)


def _folder(name: str, content: dict[str, Any]) -> Node:
    return Node(
        name,
        lambda: (v if isinstance(v, Node) else _folder(k[:-1], v) for k, v in content.items()),
    )


def _zip_members(stream: IO[bytes]) -> Iterator[tuple[str, Node | None]]:
    archive = zipfile.ZipFile(stream)
    for info in archive.infolist():
        name, reason = _member_name(info), ""
        if stat.S_ISLNK(info.external_attr >> 16):
            reason = "is a link, and was not followed"
        elif info.flag_bits & _ENCRYPTED_FLAG:
            reason = "is protected by a password"
        elif info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile cannot bound what its other methods unpack in one step.
            reason = "is not compressed with deflate, the usual zip method"
        if name.endswith(("/", "\\")):
            yield name, None
        elif reason:
            yield name, Node("", reason=reason)
        else:
            yield name, Node("", open=partial(archive.open, info), size=info.file_size)


def _tar_members(stream: IO[bytes], limit: int) -> Iterator[tuple[str, Node | None]]:
    stream.seek(0)
    start = stream.read(8)
    stream.seek(0)
    unpack = next((f for magic, f in _UNPACKERS.items() if start.startswith(magic)), None)
    data = (unpack(stream) if unpack else stream).read(limit + 1)
    if len(data) > limit:
        raise ValueError(f"it unpacks to more than {limit // 2**20} MiB")
    try:
        archive = tarfile.open(fileobj=io.BytesIO(data), mode="r:")  # noqa: SIM115
    except tarfile.ReadError:
        raise ValueError("it is damaged, or neither a zip nor a tar") from None
    for info in archive:
        name = _decoded_name(os.fsencode(info.name))
        if info.isdir():
            yield name, None
        elif info.isfile():
            opener: Any = partial(archive.extractfile, info)
            yield name, Node("", open=opener, size=max(info.size, 0))
        else:
            yield name, Node("", reason="is a link or a device, and was not followed")


def _member_name(info: zipfile.ZipInfo) -> str:
    """Windows writes names in its DOS code page, and macOS writes UTF-8 without saying so."""
    extra = info.extra
    while len(extra) >= 4:
        kind, size = struct.unpack("<HH", extra[:4])
        if kind == _UNICODE_PATH_FIELD and size > 5:
            return _decoded_name(extra[9 : 4 + size])
        extra = extra[4 + size :]
    return _decoded_name(info.filename.encode("utf-8" if info.flag_bits & _UTF8_FLAG else "cp437"))


def _decoded_name(raw: bytes) -> str:
    page = likeliest(raw, (*DOS_PAGES, *WINDOWS_PAGES))
    return unicodedata.normalize("NFC", raw.decode(page, errors="replace"))
