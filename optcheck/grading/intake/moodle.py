"""Moodle's download: `Name_123_assignsubmission_file`, as a folder or before a file's name.

In group work the name and the number are the group's. Only the worksheet can tell which it is.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from .online_text import with_typed_code
from .plain import Found, contents
from .student import Origin, Student, Submission
from .tree import Node

# Those who are in no group share one submission, which has no number.
_ENTRY = re.compile(
    r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_(?P<kind>[a-z]+)_?(?P<file>.*)", re.DOTALL
)


def read(entries: Sequence[Node]) -> Found | None:
    by_author: dict[str, list[tuple[re.Match[str], Node]]] = defaultdict(list)
    rest = []
    for entry in entries:
        if match := _ENTRY.fullmatch(entry.name):
            by_author[match["id"] or f"_{match['name']}"].append((match, entry))
        else:
            rest.append(entry)
    return ([_submission(own) for own in by_author.values()], rest) if by_author else None


def _submission(entries: Sequence[tuple[re.Match[str], Node]]) -> Submission:
    nodes: list[Node] = []
    pages: list[Node] = []
    for match, entry in entries:
        found = [replace(entry, name=match["file"])] if match["file"] else contents(entry)
        nodes += found
        if match["kind"] == "onlinetext":
            pages += [node for node in found if node.name.endswith(".html")]
    first = entries[0][0]
    name, number = first["name"], first["id"] or ""
    # 0.1.0 took a folder without a number for a student's, and called it by its whole name.
    student = Student(name, number, former=() if number else ((first.string, ""),))
    return with_typed_code(Submission(student, tuple(nodes), origin=Origin(name, number)), pages)
