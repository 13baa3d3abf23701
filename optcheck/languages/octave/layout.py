"""Laying a submission's .m files out for Octave, beside our client of the protocol."""

import re
import shlex
import shutil
import tempfile
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path, PurePosixPath

from ..protocol.program import Program
from . import stand_ins
from .source import Source
from .translating import NOTE
from .values import source_of

PACE = 4.0
"""Octave takes several times as long as Python over a small step, or to exchange a value of f."""
_ENTRY = "optcheck_entry"
_OPTIONS = "--norc --no-history --no-line-editing --no-window-system --quiet"
_SETTINGS = "function settings = optcheck_settings ()\n  settings = {};\nend\n"
_REPLACEMENT = """\
function varargout = {name} (varargin)
  replacement = optcheck_replacement ("{name}");
  [varargout{{1:max(1, nargout)}}] = replacement (varargin{{:}});
end
"""


def lay_out(
    copy: Path,
    file: str,
    sources: Mapping[str, Source],
    forbidden: Sequence[str],
    replaced: Collection[str],
) -> Program:
    """The program that calls the functions of `file`. Those in `replaced` lead to the grader's."""
    folder = (copy / file).parent
    shown = {name: NOTE.sub("", source.text) for name, source in sources.items()}
    sources = {**sources, file: sources[file].without(replaced)}
    for name, source in sources.items():
        (copy / name).unlink(missing_ok=True)
        # No script is run, and one called norm.m or zeros.m must not hide that function.
        needed = not source.is_script or _is_called(name, sources)
        if needed and PurePosixPath(name).stem not in replaced:
            (copy / name).with_suffix(".m").write_text(source.text, encoding="utf-8")
    (folder / f"{_ENTRY}.m").write_text(sources[file].exposing(_ENTRY), encoding="utf-8")
    for name in replaced:
        (folder / f"{name}.m").write_text(_REPLACEMENT.format(name=name), encoding="utf-8")

    client = Path(tempfile.mkdtemp(dir=copy.parent)) / "client"
    shutil.copytree(Path(__file__).with_name("client"), client)
    own = {PurePosixPath(name).stem for name, source in sources.items() if not source.is_script}
    settings = {
        "first": list(map(str, stand_ins.write(client.parent, forbidden, own))),
        "last": list(map(str, _library_folders(copy, folder, sources))),
        "folder": str(folder),
        "root": str(copy),
    }
    text = _SETTINGS.format(source_of(settings, "settings", {}))
    (client / "optcheck_settings.m").write_text(text, encoding="utf-8", errors="surrogateescape")
    return Program(
        f"exec octave-cli {_OPTIONS} --path {shlex.quote(str(client))} --eval optcheck_serve",
        folder,
        shown,
        file,
        {f"{_ENTRY}.m": file},
        PACE,
    )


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
