"""Canvas's download: the files of everyone's latest attempt, side by side."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

from .canvas_names import Reading, readings, settle
from .online_text import with_typed_code
from .plain import Found, is_teachers, is_work
from .student import Origin, Student, Submission
from .tree import CODE, Node
from .unpack import DAMAGE, MAX_FILE_BYTES, defined_in

_Files = Sequence[tuple[Reading, Node]]
# What Canvas adds to the name of a file that the student has uploaded before.
_REPEAT = re.compile(r"-\d+(?=\.\w+$)")


def read(
    entries: Sequence[Node], functions: Sequence[str], enrolled: Sequence[Student]
) -> Found | None:
    ours = [(choice, entry) for entry in entries if (choice := readings(entry.name))]
    rest = [entry for entry in entries if not readings(entry.name)]
    by_id: dict[str, list[tuple[Reading, Node]]] = defaultdict(list)
    for reading, (_, entry) in zip(settle([c for c, _ in ours], enrolled), ours, strict=True):
        by_id[reading.id].append((reading, entry))
    # Students' own file names may hold two numbers too, such as a year and a group. Canvas gives
    # an id to one name.
    if len(ours) <= sum(not is_teachers(entry) for entry in rest) or any(
        len({reading.name for reading, _ in files}) > 1 for files in by_id.values()
    ):
        return None
    return _with_teams([_submission(files, functions) for files in by_id.values()]), rest


def _submission(files: _Files, functions: Sequence[str]) -> Submission:
    files = sorted(files, key=lambda file: -int(file[0].attachment or 0))
    newest, entry = files[0]
    attachments = tuple((r.attachment, r.file) for r, _ in files if r.attachment)
    nodes, remarks = _as_uploaded([replace(node, name=r.file) for r, node in files], functions)
    submission = Submission(
        Student(newest.name, newest.id, former=_in_first_release(newest, entry.name)),
        tuple(nodes),
        late=any(reading.late for reading, _ in files),
        remarks=tuple(remarks),
        origin=Origin(newest.name, newest.id, attachments, newest.anonymous),
    )
    return with_typed_code(submission, [node for r, node in files if not r.attachment])


def _in_first_release(reading: Reading, entry: str) -> tuple[tuple[str, str], ...]:
    """0.1.0 took the first number for the user's id, and a name without one for a plain file's."""
    if reading.anonymous:
        return () if reading.id.isdigit() else ((PurePosixPath(entry).stem, ""),)
    first = readings(entry)[0]
    return () if first.id == reading.id else ((first.name, first.id),)


def _as_uploaded(nodes: list[Node], functions: Sequence[str]) -> tuple[list[Node], list[str]]:
    """Every file, with `utils-1.py` as `utils.py` again so that it can be imported.

    `part-1.py` and `part-2.py` keep their names. The nodes come newest first.
    """
    families: dict[str, list[Node]] = defaultdict(list)
    for node in nodes:
        families[_REPEAT.sub("", node.name) if is_work(node) else node.name].append(node)
    named: dict[str, Node] = {}
    remarks = []
    for bare, (newest, *older) in families.items():
        rivals = [node for node in older if _same_solvers(newest, node, functions)]
        if older:
            renamed = any(node.name == bare for node in rivals)
        else:
            renamed = bare != newest.name and not _mentioned(newest, nodes)
        names = [bare if renamed else newest.name]
        # The loaders look last in a folder called old.
        names += ["old/" * (node in rivals) + node.name for node in older]
        for node, name in zip((newest, *older), names, strict=True):
            while name in named:
                name = f"old/{name}"
            named[name] = replace(node, name=name)
        remarks += [
            f"{n.name} holds the solver too; the newer {newest.name} leads." for n in rivals
        ]
    return list(named.values()), remarks


def _same_solvers(one: Node, other: Node, functions: Sequence[str]) -> bool:
    defined = defined_in(one, functions)
    return bool(defined) and defined == defined_in(other, functions)


def _mentioned(node: Node, siblings: Sequence[Node]) -> bool:
    """Whether other code runs the file by this very name, as in `%run part-1.py`."""
    stem = PurePosixPath(node.name).stem.encode()
    for other in siblings:
        readable = other.open and other.size <= MAX_FILE_BYTES and CODE.search(other.name)
        with suppress(*DAMAGE):
            if other is not node and readable and stem in other.read():
                return True
    return False


def _with_teams(submissions: list[Submission]) -> list[Submission]:
    """Members of a group who are graded one by one each come with the same attachments."""
    files = [s.origin.attachments if s.origin else () for s in submissions]
    holders = Counter(files)
    return [
        replace(s, team=f"attachment {own[0][0]}") if own and holders[own] > 1 else s
        for s, own in zip(submissions, files, strict=True)
    ]
