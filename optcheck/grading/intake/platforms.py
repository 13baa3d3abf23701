"""The layouts of downloads. Each reader gives None for a layout that is not its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import PurePosixPath

import yaml

from ...errors import InputError
from .student import Student, Submission
from .tree import ARCHIVE, CODE, Node
from .unpack import defined_in

Found = tuple[list[Submission], list[Node]]
"""The submissions, and the entries that the layout does not account for."""

_MOODLE = re.compile(r"(.*?)_(\d+)_assignsubmission_[a-z]+_?(.*)", re.DOTALL)
_CANVAS = re.compile(
    r"(?P<early>LATE_)?(?P<name>.*?)(?P<late>_LATE|_late)?_(?P<id>\d+)_"
    r"(?:(?P<upload>\d+)_(?P<file>.+)|(?:link|text)\.html)",
    re.DOTALL,
)
_GRADESCOPE_INDEX = "submission_metadata.yml"
_TEACHERS = re.compile(r"\..*|readme.*|index\.html|.*\.(csv|tsv|toml|xlsx?|ods|ya?ml)", re.I)


def moodle(entries: Sequence[Node], functions: Sequence[str]) -> Found | None:
    nodes: dict[str, list[Node]] = defaultdict(list)
    names, rest = {}, []
    for entry in entries:
        if match := _MOODLE.fullmatch(entry.name):
            name, number, file = match.groups()
            names[number] = name
            nodes[number] += _contents(entry) if not file else [replace(entry, name=file)]
        else:
            rest.append(entry)
    found = [Submission(Student(names[n], n), tuple(nodes[n])) for n in nodes]
    return (found, rest) if found else None


def canvas(entries: Sequence[Node], functions: Sequence[str]) -> Found | None:
    uploads: dict[str, list[tuple[re.Match[str], Node]]] = defaultdict(list)
    rest = []
    for entry in entries:
        if match := _CANVAS.fullmatch(entry.name):
            uploads[match["id"]].append((match, entry))
        else:
            rest.append(entry)
    # Students' own file names may hold two numbers too, such as a year and a group. Canvas gives
    # an id to one name, and never begins a number with 0.
    matches = [match for group in uploads.values() for match, _ in group]
    if (
        len(matches) <= sum(not _TEACHERS.fullmatch(entry.name) for entry in rest)
        or len({(match["name"], match["id"]) for match in matches}) > len(uploads)
        or any(m["id"].startswith("0") or (m["upload"] or "").startswith("0") for m in matches)
    ):
        return None
    return [_canvas_student(group, functions) for group in uploads.values()], rest


def gradescope(entries: Sequence[Node], functions: Sequence[str]) -> Found | None:
    by_name = {entry.name: entry for entry in entries}
    if not (index := by_name.pop(_GRADESCOPE_INDEX, None)) or not index.open:
        return None
    found: dict[Student, Submission] = {}
    try:
        # The base loader builds only strings, so ids keep their zeros and Ruby's tags do no harm.
        records = yaml.load(index.read(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        for folder, record in records.items():
            entry = by_name.pop(folder, None)
            nodes, time = tuple(_contents(entry) if entry else ()), _time(record.get(":created_at"))
            authors = record.get(":submitters") or [{":name": folder}]
            team = min(author.get(":email") or author[":name"] for author in authors)
            for author in authors:
                student = Student(author[":name"], author.get(":sid") or author.get(":email", ""))
                before = found[student].time if student in found else None
                if not (before and time and before > time):
                    found[student] = _with_due(Submission(student, nodes, team, time=time), record)
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(_GRADESCOPE_INDEX, f"is not as Gradescope writes it: {error}") from None
    return list(found.values()), list(by_name.values())


def plain(entries: Sequence[Node]) -> Found:
    """A folder, file or archive for each student. A report joins the work of the same name."""
    rest = [e for e in entries if e.name[0] == "." or (e.open and _TEACHERS.fullmatch(e.name))]
    left_out = {entry.name for entry in rest}
    entries = [entry for entry in entries if entry.name not in left_out]
    works = Counter(_stem(entry) for entry in entries if _is_work(entry))
    nodes: dict[str, list[Node]] = defaultdict(list)
    remarks = {}
    for entry in entries:
        name = _stem(entry)
        # Two works under one name may be two people's, so neither is dropped or merged.
        if works[name] > 1 and not _is_work(entry):
            continue
        if works[name] > 1:
            remarks[entry.name] = (f"There are {works[name]} submissions named {name}.",)
            name = entry.name
        nodes[name] += _contents(entry)
    return [
        Submission(Student(n), tuple(nodes[n]), remarks=remarks.get(n, ())) for n in nodes
    ], rest


def _canvas_student(
    uploads: list[tuple[re.Match[str], Node]], functions: Sequence[str]
) -> Submission:
    """A file that is handed in again gains `-1`, which would break its siblings' imports."""
    uploads = sorted(uploads, key=lambda upload: -int(upload[0]["upload"] or 0))
    kept: dict[str, Node] = {}
    remarks = []
    for match, entry in uploads:
        node = replace(entry, name=match["file"] or entry.name)
        name = re.sub(r"-\d+(?=\.\w+$)", "", node.name) if _is_work(node) else node.name
        if name not in kept:
            kept[name] = replace(node, name=name)
        elif defined_in(node, functions) - defined_in(kept[name], functions):
            kept[entry.name] = node if node.name not in kept else entry
        else:
            remarks.append(f"{entry.name} was left out for a newer upload of {name}.")
    late = any(match["late"] or match["early"] for match, _ in uploads)
    student = Student(uploads[0][0]["name"], uploads[0][0]["id"])
    return Submission(student, tuple(kept.values()), late=late, remarks=tuple(remarks))


def _contents(entry: Node) -> list[Node]:
    try:
        return entry.children() if entry.listing else [entry]
    except OSError as error:
        return [Node(entry.name, reason=f"cannot be read: {error.strerror}")]


def _is_work(entry: Node) -> bool:
    return bool(entry.listing or CODE.search(entry.name) or ARCHIVE.search(entry.name))


def _stem(entry: Node) -> str:
    suffix = CODE.search(entry.name) or ARCHIVE.search(entry.name)
    if entry.listing:
        return entry.name
    return entry.name[: suffix.start()] if suffix else PurePosixPath(entry.name).stem


def _with_due(submission: Submission, record: object) -> Submission:
    """An export has no due dates, but for those that our own autograder left in its results."""
    match record:
        case {":results": {"extra_data": {"optcheck": {"version": "1", **dates}}}}:
            due, own = (_time(str(dates.get(key, ""))) for key in ("due", "own_due"))
            time = submission.time
            return replace(submission, due=own, late_by=time - due if time and due else None)
    return submission


def _time(text: str | None) -> datetime | None:
    """Ruby puts a space before the offset, and writes UTC if it gives none."""
    if not text:
        return None
    time = datetime.fromisoformat(re.sub(r" (?=Z|[+-]\d)", "", text))
    return time if time.tzinfo else time.replace(tzinfo=UTC)
