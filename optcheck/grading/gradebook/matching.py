"""Which row of the gradebook is whose. Where there is any doubt, it is nobody's."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from ..intake import Student, Submission
from ..teacher_files.sheet import folded
from .model import Entry, Gradebook


def by_name(entries: Sequence[Entry], students: Sequence[Student]) -> dict[Student, Entry]:
    """For folders that people named, and for a download from another platform."""
    index: dict[str, dict[Student, Entry]] = defaultdict(dict)
    for entry in entries:
        for label in filter(None, (entry.student.name, entry.student.id, *entry.aliases)):
            index[loose(label)][entry.student] = entry
    rows = {}
    for student in students:
        # Another platform's id means nothing here, unless it is a login or an address.
        logins = [e for e in index[loose(student.id)].values() if student.id in e.aliases]
        found = (logins if student.id else []) or list(index[loose(student.name)].values())
        if len(found) == 1:
            rows[student] = found[0]
    return rows


def by_id(book: Gradebook, submissions: Sequence[Submission]) -> dict[Student, Entry]:
    entries = {entry.student.id: entry for entry in book.entries}
    return {s.student: entries[s.student.id] for s in submissions if s.student.id in entries}


def uncontested(rows: dict[Student, Entry]) -> dict[Student, Entry]:
    claims = Counter(entry.student for entry in rows.values())
    return {student: entry for student, entry in rows.items() if claims[entry.student] == 1}


def loose(name: str) -> str:
    """The same for `Family, Given`, `given_family` and `Given Family`."""
    words = re.findall(r"[^\W_]+", folded(name))
    # The order of numbers matters: 01-02 is not 02-01.
    numbers = [word for word in words if word.isdigit()]
    return " ".join(sorted(word for word in words if not word.isdigit()) + numbers)
