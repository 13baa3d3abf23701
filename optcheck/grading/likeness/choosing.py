"""Which of a student's code is compared: what was graded, and the helpers that it uses.

Tests, plotting scripts and earlier labs that lie beside it are mostly the course's own.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from ...languages.file_names import is_octave, is_python, rank
from ..assignment import AssignedTask
from ..intake.tree import CODE
from .tokens import Piece, pieces

# A solver with its helpers has a handful. More is a library that was handed in with it.
_MOST_FILES = 20
# The functions that the course template gives complete.
_TEMPLATE = re.compile(
    r"LineSearchTool\.(__init__|from_dict|to_dict)|get_line_search_tool"
    r"|(Base\w*Oracle|QuadraticOracle)\.\w+|\w+Oracle\.__init__"
)


@dataclass(frozen=True)
class Chosen:
    solvers: list[list[Piece]]
    """For each task, its functions and all that they call."""
    whole: list[Piece]
    """Those, and the rest of the files in which the solvers stand."""

    @property
    def views(self) -> list[list[Piece]]:
        """Each is compared by itself, so that work of one's own hides no copy beside it."""
        return [*self.solvers, self.whole]


def choose(
    files: Mapping[str, bytes], tasks: Sequence[AssignedTask], graded: Mapping[str, str | None]
) -> Chosen:
    """`graded` has for each task the file that the solver was read from, if any."""
    provided = {name for task in tasks for name in task.provided}
    code = {p: data for p, data in files.items() if CODE.search(p) and _name(p) not in provided}
    read: dict[str, list[Piece]] = {}
    solvers, whole = [], []
    for task in tasks:
        mains = _mains(code, task, graded.get(task.name))
        paths = _with_helpers(code, mains)
        read |= {path: pieces(path, code[path]) for path in paths if path not in read}
        own = [p for path in paths for p in read[path] if not _is_given(p, task)]
        main = [p for path in mains for p in read[path] if not _is_given(p, task)]
        wanted = [p for p in main if p.name in task.function_names]
        solvers.append(_reached(wanted or main, own))
        whole += [*main, *solvers[-1]]
    return Chosen(solvers, list(dict.fromkeys(whole)))


def _is_given(piece: Piece, task: AssignedTask) -> bool:
    return bool(task.suite.is_template and _TEMPLATE.fullmatch(piece.name))


def _mains(code: Mapping[str, bytes], task: AssignedTask, graded: str | None) -> list[str]:
    """For each of the task's functions its file. Work that could not be loaded counts too."""
    ranked = sorted(code, key=lambda path: (path != graded, -_nearness(path, graded), rank(path)))
    if task.run and not (graded and (is_python(graded) or is_octave(graded))):
        return ranked[:_MOST_FILES]
    mains = [graded] if graded and graded in code else []
    for name in task.function_names:
        head = f"def {name.rpartition('.')[2]}(".encode()
        mains += [path for path in ranked if head in code[path]][:1]
    return list(dict.fromkeys(mains)) or ranked[:_MOST_FILES]


def _with_helpers(code: Mapping[str, bytes], mains: Sequence[str]) -> list[str]:
    """A Python file names its helpers' files in an import, and a MATLAB file in a call."""
    paths = list(mains)
    for path in paths:
        pattern = rb"\w+" if is_octave(path) else rb"(?:from|import|%run) [\w., ]+"
        words = set(re.findall(rb"\w+", b" ".join(re.findall(pattern, code[path]))))
        by_stem: dict[str, str] = {}
        for other in sorted(code, key=lambda other: -_nearness(other, path)):
            stem = _name(other).partition(".")[0]
            if stem.encode(errors="replace") in words and is_octave(other) == is_octave(path):
                by_stem.setdefault(stem, other)
        paths += [p for p in by_stem.values() if p not in paths][: _MOST_FILES - len(paths)]
    return paths


def _reached(start: Sequence[Piece], among: Collection[Piece]) -> list[Piece]:
    """By name alone. Of a class that is mentioned, every method is taken."""
    by_name: dict[str, list[Piece]] = {}
    for piece in among:
        stem = _name(piece.place).partition(".")[0] if is_octave(piece.place) else ""
        for name in filter(None, (stem, piece.name.partition(".")[0])):
            by_name.setdefault(name, []).append(piece)
    reached = list(start)
    for piece in reached:
        words = dict.fromkeys(token.text.lstrip(".") for token in piece.tokens)
        words[piece.name.partition(".")[0]] = None
        reached += [p for word in words for p in by_name.pop(word, ()) if p not in start]
    return reached


def _name(path: str) -> str:
    return path.rpartition("/")[2]


def _nearness(path: str, other: str | None) -> int:
    """Highest for two files of one folder."""
    ours, theirs = (set(PurePosixPath(p or "").parents) for p in (path, other))
    return -len(ours ^ theirs) if other else 0
