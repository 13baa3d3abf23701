"""The autograder zip. It carries this very optcheck, so both give the same marks."""

import dataclasses
import io
import json
import re
import stat
import sys
import zipfile
from collections.abc import Iterator
from importlib import metadata, resources
from pathlib import Path

from ...atomic import write_through
from ..assignment import Assignment
from ..running.job import own_version
from .container import Container

ASSIGNMENT = "private/assignment.json"
CONTAINER = "container.json"
_PACKAGES = ("optcheck", "oracles", "reference")
_SCRIPTS = ("setup.sh", "run_autograder")


@dataclasses.dataclass(frozen=True)
class Image:
    """What setup.sh installs beside optcheck's own requirements."""

    requirements: tuple[str, ...] = ()
    """Python packages that the students may import."""
    packages: tuple[tuple[str, str], ...] = ()
    """Ubuntu's, each with a program that shows it to be there already, or with ""."""


def write_bundle(assignment: Assignment, path: Path, image: Image, container: Container) -> None:
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in _members(assignment, image, container):
            info = zipfile.ZipInfo(name)
            info.create_system = 3  # Unix, without which the modes are ignored
            info.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    write_through(path, stream.getvalue())


def _members(
    assignment: Assignment, image: Image, container: Container
) -> Iterator[tuple[str, str | bytes]]:
    for name in _SCRIPTS:
        yield name, resources.files(__package__).joinpath(name).read_text(encoding="utf-8")
    # The rubric tells a key that the teacher set from one that is left to its default.
    yield ASSIGNMENT, assignment.model_dump_json(indent=1, exclude_unset=True)
    yield "python-version", f"{sys.version_info.major}.{sys.version_info.minor}\n"
    yield "requirements.txt", "".join(f"{line}\n" for line in (*_pinned(), *image.requirements))
    yield "packages.txt", "".join(f"{package} {program}\n" for package, program in image.packages)
    yield CONTAINER, json.dumps(dataclasses.asdict(container))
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
