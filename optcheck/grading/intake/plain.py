"""A download that no platform made, and what every layout has in common with it."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from .student import Student, Submission
from .tree import ARCHIVE, CODE, Node

Found = tuple[list[Submission], list[Node]]
"""The submissions, and the entries that the layout does not account for."""

_TEACHERS = re.compile(
    r"readme.*|index\.html|feedback(-changed)?\.zip|.*\.(csv|tsv|toml|xlsx?|ods|ya?ml)", re.I
)
_RESULTS_MARK = ".optcheck"


def read(entries: Sequence[Node]) -> Found:
    """A folder, file or archive for each student. A report joins the work of the same name."""
    rest = [e for e in entries if is_teachers(e)]
    left_out = {entry.name for entry in rest}
    entries = [entry for entry in entries if entry.name not in left_out]
    works = Counter(_stem(entry) for entry in entries if is_work(entry))
    nodes: dict[str, list[Node]] = defaultdict(list)
    remarks = {}
    for entry in entries:
        name = _stem(entry)
        # Two works under one name may be two people's, so neither is dropped or merged.
        if works[name] > 1 and not is_work(entry):
            continue
        if works[name] > 1:
            remarks[entry.name] = (f"There are {works[name]} submissions named {name}.",)
            name = entry.name
        nodes[name] += contents(entry)
    return [
        Submission(Student(n), tuple(nodes[n]), remarks=remarks.get(n, ())) for n in nodes
    ], rest


def is_teachers(entry: Node) -> bool:
    """Notes, spreadsheets, hidden files, and the results of an earlier run."""
    if entry.name.startswith(".") or not entry.listing:
        return bool(entry.name.startswith(".") or (entry.open and _TEACHERS.fullmatch(entry.name)))
    return any(child.name == _RESULTS_MARK for child in contents(entry))


def contents(entry: Node) -> list[Node]:
    try:
        return entry.children() if entry.listing else [entry]
    except OSError as error:
        return [Node(entry.name, reason=f"cannot be read: {error.strerror}")]


def is_work(entry: Node) -> bool:
    return bool(entry.listing or CODE.search(entry.name) or ARCHIVE.search(entry.name))


def _stem(entry: Node) -> str:
    suffix = CODE.search(entry.name) or ARCHIVE.search(entry.name)
    if entry.listing:
        return entry.name
    return entry.name[: suffix.start()] if suffix else PurePosixPath(entry.name).stem
