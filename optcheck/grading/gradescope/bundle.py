"""The autograder zip. It carries this very optcheck, so both give the same marks."""

import io
import re
import stat
import sys
import zipfile
from collections.abc import Iterator, Sequence
from importlib import metadata, resources
from pathlib import Path

from ...atomic import write_through
from ..assignment import Assignment
from ..running.job import own_version

ASSIGNMENT = "private/assignment.json"
_PACKAGES = ("optcheck", "oracles", "reference")
_SCRIPTS = ("setup.sh", "run_autograder")


def write_bundle(assignment: Assignment, path: Path, extra: Sequence[str] = ()) -> None:
    """`extra` are further requirements, for packages that the students may import."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in _members(assignment, extra):
            info = zipfile.ZipInfo(name)
            info.create_system = 3  # Unix, without which the modes are ignored
            info.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    write_through(path, stream.getvalue())


def _members(assignment: Assignment, extra: Sequence[str]) -> Iterator[tuple[str, str | bytes]]:
    for name in _SCRIPTS:
        yield name, resources.files(__package__).joinpath(name).read_text(encoding="utf-8")
    yield ASSIGNMENT, assignment.model_dump_json(indent=1)
    yield "python-version", f"{sys.version_info.major}.{sys.version_info.minor}\n"
    yield "requirements.txt", "".join(f"{line}\n" for line in (*_pinned(), *extra))
    about = f"Metadata-Version: 2.1\nName: optcheck\nVersion: {own_version()}\n"
    yield f"lib/optcheck-{own_version()}.dist-info/METADATA", about
    root = Path(__file__).parents[3]
    for package in _PACKAGES:
        for file in sorted((root / package).rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                yield f"lib/{file.relative_to(root).as_posix()}", file.read_bytes()


def _pinned() -> Iterator[str]:
    """At the versions installed here, since another numpy may draw other cases from a seed."""
    for requirement in metadata.requires("optcheck") or ():
        if ";" not in requirement:
            name = re.split(r"[^\w.-]", requirement)[0]
            yield f"{name}=={metadata.version(name)}"
