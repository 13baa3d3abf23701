"""Single files that the user named, as in `--json FILE`, and files that must be new."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path

from ..errors import InputError
from . import files
from .folder import Folder, foreign

# By these a file is known that another machine or 0.1.0 wrote, or that has been edited since.
_OUR_FORMS = (
    rb'"format":\s*"optcheck-',  # check --json
    rb'\A\{\s*"version": \d+,\s*"kind": "\w+",\s*"outcome"',  # certify --json
    rb"(?m)^Seed \d+\. Made by:|^\*\*It (could not be run|was not judged)\.\*\*",  # check's report
    rb"Made by `optcheck (study|check)",
    rb"optcheck_version",  # solve --save, in a format with names
    rb"\A(none|infeasible|unbounded)\n\Z|\A((-?\d+\.\d+|-?[\d.]+e[+-]\d+|-?inf|nan)\n)++\Z",
    rb"\A\x93NUMPY|\A\x89PNG",  # These bear no sign of who wrote them.
    rb"lib/optcheck/__init__\.py",  # the zip for Gradescope
)
_LONGEST = 64 * 2**20
"""No such file of ours comes near this size, so a larger one is not read."""


def write_through(path: Path, content: str | bytes) -> None:
    """A link is followed, and a pipe or a device is written to."""
    if (descriptor := _standard_stream(path)) or _is_device(path):
        with (
            files.naming(path),
            os.fdopen(os.dup(descriptor), "wb") if descriptor else path.open("wb") as stream,
        ):
            stream.write(files.as_bytes(content))
        return
    with Folder(path.parent, part=path.name) as folder:
        if not files.holds(path, files.as_bytes(content)):
            _require_ours(path)
        folder.adopt([path.name])
        folder.write(path.name, content)


def require_apart(
    outputs: Mapping[str, Path | None], inputs: Iterable[str | PathLike[str] | None]
) -> None:
    """Refuse, before the work, to write over an input, another output or somebody's own file.

    The outputs are given by their options, as in {"--json": path}.
    """
    taken = {Path(path): "an input" for path in inputs if path}
    for option, output in outputs.items():
        if output is None or _standard_stream(output) or _is_device(output):
            continue
        for path, role in taken.items():
            if files.identity(output) == files.identity(path):
                cause = f"is {role}, and would be overwritten; choose another name"
                raise InputError(output, cause)
        _require_ours(output)
        taken[output] = f"the file for {option}"


def create(contents: Mapping[Path, str]) -> None:
    """Write files that are the user's from then on, in order, and none if any is in the way.

    One that holds the right text already is not in the way: an interrupted run left it.
    """
    for path, text in contents.items():
        if not files.holds(path, files.as_bytes(text)):
            require_new(path)
    for path, text in contents.items():
        files.write(path, text)


def require_new(path: Path) -> None:
    if path.exists():
        raise InputError(path, "exists already; move it, or choose another folder with --out")


def _require_ours(path: Path) -> None:
    if path.is_dir():
        raise InputError(path, "is a folder, where a file is to be written")
    if not path.exists() or not (size := path.stat().st_size):
        return
    if Folder(path.parent, part=path.name).is_intact(path.name):
        return
    data = path.read_bytes() if size <= _LONGEST else b""
    if not any(re.search(form, data) for form in _OUR_FORMS):
        raise foreign(path)


def _is_device(path: Path) -> bool:
    return path.exists() and not (path.is_file() or path.is_dir())


def _standard_stream(path: Path) -> int | None:
    """For /dev/stdout, which looks like any other file once the shell has sent it to one."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None
