"""Whose a folder of Moodle's download is: a participant's, or a group's.

`Team 2_17_assignsubmission_file` is group 17's, and participant 17 may be in any other group.
The worksheet gives each member's group by name alone, so groups are matched by name.
"""

import html
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..intake import Student, Submission
from ..teacher_files.sheet import cell
from . import moodle_columns
from .matching import by_id, loose
from .model import Entry, Gradebook
from .roster import Roster

Groups = dict[str, list[Entry]]
"""The members of each group, under its name as a folder spells it."""

_NOT_IN_FILE_NAMES = re.compile(r"""[\x00-\x1f&<>"`|':\\/]|\b(?:amp|lt|gt|quot);""")


def groups_in(book: Gradebook, submissions: Sequence[Submission]) -> Groups:
    """Empty unless this is group work."""
    if book.in_groups:
        return _groups(book, book.group_columns[-1])
    folders = [submission for submission in submissions if submission.origin]
    individuals = _agreeing(book, folders)
    others = {spelling(s.student.name) for s in folders if s.student not in individuals}
    columns = [_groups(book, index) for index in book.group_columns]
    best = max(columns, key=lambda groups: len(others & groups.keys()), default={})
    # A marker who has handed in a trial is in the markers' column, and is no group.
    return best if len(others & best.keys()) > len(individuals) else {}


def group_work(groups: Groups, submissions: Sequence[Submission]) -> dict[Student, list[Entry]]:
    """The members behind each folder that bears the name of one group, and alone bears it."""
    folders = Counter(spelling(s.student.name) for s in submissions)
    return {
        s.student: groups[name]
        for s in submissions
        if folders[name := spelling(s.student.name)] == 1 and groups.get(name)
    }


def participants(
    book: Gradebook, groups: Groups, submissions: Sequence[Submission]
) -> dict[Student, Entry]:
    """The rows of those folders whose number can be trusted to be a participant's."""
    rows = by_id(book, submissions)
    if groups:
        # Moodle before 4.1 gives each member a copy, named `Group-Full Name`.
        group_of = {e.student: name for name, members in groups.items() for e in members}
        return {
            student: entry
            for student, entry in rows.items()
            if spelling(student.name).startswith(f"{group_of.get(entry.student)}-")
            or loose(student.name) == loose(entry.student.name)
        }
    # One name may have changed. If most differ, these are groups and the column is missing.
    agreeing = _agreeing(book, submissions)
    return rows if 2 * len(agreeing) > len(rows) else agreeing


def with_remaining_groups(roster: Roster, groups: Groups) -> list[Submission]:
    """The submissions, with the group noted also of those who came in no group's folder."""
    group_of = {entry.student: name for name, members in groups.items() for entry in members}
    # A group of one may be named after its member, and then needs no row of its own.
    taken = {spelling(s.student.name) for s in (*roster.download.submissions, *roster.submissions)}
    submissions = []
    for submission in roster.submissions:
        row = roster.rows.get(submission.student)
        name = group_of.get(row.student, "") if row and not submission.group else ""
        if name and submission.origin:
            submission = replace(submission, team=name)
        elif name and not submission.nodes and name not in taken:
            # Its row in manual.csv may bear the id from an earlier download, which must not be
            # taken for a participant's.
            submission = replace(submission, group=Student(name, former=((name, None),)))
        submissions.append(submission)
    return submissions


def spelling(name: str) -> str:
    """A name as it comes out in the download, where `R&D_1` is `Ramp;D 1`."""
    name = _NOT_IN_FILE_NAMES.sub("", html.unescape(name).replace("amp;", "").replace("_", " "))
    return " ".join(unicodedata.normalize("NFC", name).split())


def _groups(book: Gradebook, column: int) -> Groups:
    """Two groups that a folder would spell alike are left without members."""
    members: dict[str, list[Entry]] = defaultdict(list)
    for entry in book.entries:
        members[cell(entry.row, column)].append(entry)
    spellings = Counter(map(spelling, members))
    return {
        spelling(name): own if spellings[spelling(name)] == 1 else []
        for name, own in members.items()
        if name
    }


def _agreeing(book: Gradebook, folders: Sequence[Submission]) -> dict[Student, Entry]:
    """The folders whose number is that of a participant whom their name fits.

    With anonymous marking the folder, the row or both are just called `Participant`.
    """
    rows, column = {}, moodle_columns.identifier(book.sheet.header)
    for student, entry in by_id(book, folders).items():
        identifier = Student(cell(entry.row, column))
        unnamed_row = entry.student.name == identifier.name and not book.group_columns
        if unnamed_row or _alike(student, identifier) or _alike(student, entry.student):
            rows[student] = entry
    return rows


def _alike(one: Student, other: Student) -> bool:
    """Moodle shows a name in several forms, so a word in common is enough."""
    ours, theirs = (set(re.findall(r"[^\W\d_]{2,}", loose(s.name))) for s in (one, other))
    return bool(ours & theirs) or loose(one.name) == loose(other.name)
