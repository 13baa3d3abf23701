"""Making a program of a submission's .m files."""

import json
import re
import shlex
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path, PurePosixPath

from oracles.suites import Task

from ...loading.decoding import decode
from ...loading.order import Order
from ..program import Program
from . import stand_ins
from .choosing import Choice, choose
from .signature import fit
from .snippet import in_octave
from .source import Source, parse

PACE = 4.0
"""Octave takes several times as long as Python over a small step, or to exchange a value of f."""
_ENTRY = "optcheck_entry"
_OPTIONS = "--norc --no-history --no-line-editing --no-window-system --quiet"
_MOST_SOURCE_BYTES = 2**20


def read_sources(copy: Path, files: Sequence[str]) -> dict[str, Source]:
    paths = {name: copy / name for name in files if name.lower().endswith(".m")}
    return {
        name: parse(decode(path.read_bytes())[0])
        for name, path in paths.items()
        if path.stat().st_size <= _MOST_SOURCE_BYTES
    }


def prepare(task: Task, order: Order, sources: Mapping[str, Source], scratch: Path) -> Program:
    """Raises Unusable if no file has the solver."""
    copy = Path(order.root)
    offered = {name: sources[name] for name in order.files if name in sources}
    choice = choose(offered, order.function or order.name, near=order.function is None)
    fitted = fit(choice.function, order.parameters, order.fields)
    folder = (copy / choice.file).parent
    for name, source in sources.items():
        (copy / name).unlink(missing_ok=True)
        # No script is run, and one called norm.m or zeros.m must not hide that function.
        if not source.is_script or _is_called(name, sources):
            (copy / name).with_suffix(".m").write_text(source.text, encoding="utf-8")
    entry = sources[choice.file].exposing(choice.function, _ENTRY)
    (folder / f"{_ENTRY}.m").write_text(entry, encoding="utf-8")

    client = Path(tempfile.mkdtemp(dir=scratch)) / "client"
    shutil.copytree(Path(__file__).with_name("client"), client)
    own = {PurePosixPath(name).stem for name, source in sources.items() if not source.is_script}
    settings = {
        "first": list(map(str, stand_ins.write(client.parent, order.forbidden, own))),
        "last": list(map(str, _library_folders(copy, folder, sources))),
        "folder": str(folder),
        "root": str(copy),
        "arguments": [place + 1 for place in fitted.arguments],
        "outputs": len(fitted.outputs),
    }
    (client / "settings.json").write_text(json.dumps(settings), encoding="utf-8")
    return Program(
        f"exec octave-cli {_OPTIONS} --path {shlex.quote(str(client))} --eval optcheck_serve",
        folder,
        {name: source.text for name, source in sources.items()},
        choice.file,
        {f"{_ENTRY}.m": choice.file},
        PACE,
        fitted.read,
        partial(in_octave, task=task, function=_public_name(choice, sources), fit=fitted),
        choice.notes,
        (*choice.deviations, *fitted.deviations),
    )


def _public_name(choice: Choice, sources: Mapping[str, Source]) -> str:
    source, stem = sources[choice.file], PurePosixPath(choice.file).stem
    by_file = choice.function is source.functions[0] and not source.is_script
    return stem if by_file and stem.isidentifier() else choice.function.name


def _is_called(script: str, sources: Mapping[str, Source]) -> bool:
    """Whether a function runs the script, as it may a file of constants."""
    stem = re.escape(PurePosixPath(script).stem)
    call = re.compile(rf"(^|[;,]|\b(run|source)\b\W+)[ \t]*{stem}(\.m)?[ \t]*([;,%'\"]|$)", re.M)
    texts = (s.text[s.functions[0].start :] for s in sources.values() if s.functions)
    return any(map(call.search, texts))


def _library_folders(copy: Path, home: Path, sources: Mapping[str, Source]) -> list[Path]:
    """Where else helpers may lie, nearest first. Octave finds private and + folders itself."""
    folders = set()
    for name in sources:
        folder = (copy / name).parent
        while folder != copy and (folder.name == "private" or folder.name[0] in "+@"):
            folder = folder.parent
        folders.add(folder)
    return sorted(folders - {home}, key=lambda f: (not f.is_relative_to(home), len(f.parts), f))
