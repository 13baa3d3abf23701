"""Joining a download to a gradebook, so that each mark has its row."""

from collections.abc import Sequence
from dataclasses import replace

from ...errors import InputError
from ...phrases import listed
from ..intake import Download, Student, Submission
from ..intake.canvas_names import is_named
from . import matching, moodle_groups, moodle_status
from .model import Entry, Gradebook
from .roster import Roster

_ANONYMOUS = (
    "cannot be filled from an anonymous download: Canvas neither says whose work is whose, nor "
    "imports marks before they are posted. Grade without --gradebook, upload feedback.zip, and "
    "enter the marks from grades.csv in SpeedGrader"
)
_UNGROUPED = "Moodle has one submission for all who are in no group. Is it this student's?"


def enrol(download: Download, book: Gradebook | None) -> Roster:
    roster = Roster(download, book, [] if book else list(download.submissions))
    if book and download.anonymous:
        raise InputError(book.path, _ANONYMOUS)
    if book and book.platform == "Moodle":
        _from_moodle(roster, book)
    elif book:
        _from_canvas(roster, book)
    return roster


def _from_moodle(roster: Roster, book: Gradebook) -> None:
    works = roster.download.submissions
    groups = moodle_groups.groups_in(book, works)
    members = moodle_groups.group_work(groups, works)
    for work in (work for work in works if work.student in members):
        remarks = (*work.remarks, *[_UNGROUPED] * bool(work.origin and not work.origin.id))
        shared = replace(work, group=work.student, team=str(work.student), remarks=remarks)
        for entry in members[work.student]:
            roster.rows[entry.student] = entry
            roster.submissions.append(replace(shared, student=entry.student))
    singles = [work for work in works if work.student not in members]
    numbered = [work for work in singles if _has_id_of(book, roster.download, work)]
    _add(roster, book, singles, moodle_groups.participants(book, groups, numbered))
    if groups:
        roster.in_groups = True
        roster.submissions = moodle_groups.with_remaining_groups(roster, groups)
        roster.others = list(dict.fromkeys(s.group for s in roster.submissions if s.group))
    moodle_status.apply(roster, book)


def _from_canvas(roster: Roster, book: Gradebook) -> None:
    works = roster.download.submissions
    rows = matching.by_id(book, [w for w in works if _has_id_of(book, roster.download, w)])
    # A group that is graded as one comes under its own name, with the id of one member. The next
    # download may have another member's, so its row in manual.csv goes by the name.
    groups = {
        who: replace(who, former=(*who.former, (who.name, None)))
        for who, row in rows.items()
        if not is_named(row.student, who.name)
    }
    _add(roster, book, [replace(w, student=groups.get(w.student, w.student)) for w in works], rows)
    if groups:
        roster.in_groups = True
        # That member's own row in manual.csv must not be taken for the group's.
        roster.others = [rows[group].student for group in groups]
        roster.warnings.append(
            f"Taken for groups: {listed(list(groups), 3)}. Canvas names one member of each, and "
            "gives that member's mark to the others, who count here as having handed in nothing."
        )


def _has_id_of(book: Gradebook, download: Download, work: Submission) -> bool:
    return bool(work.origin) and download.platform == book.platform


def _add(
    roster: Roster, book: Gradebook, works: Sequence[Submission], by_id: dict[Student, Entry]
) -> None:
    """Add the works, each with its row, and then everyone who has handed in nothing."""
    strays = [work.student for work in works if not _has_id_of(book, roster.download, work)]
    claims = matching.by_name(book.entries, strays) | by_id | roster.rows
    # A member keeps the group's work, even if a stray file bears their name.
    roster.rows |= matching.uncontested(claims)
    remark = f"No row of {book.path.name} is clearly this student's; enter it yourself."
    for work in works:
        doubts = () if work.student in roster.rows else (remark,)
        roster.submissions.append(replace(work, remarks=(*work.remarks, *doubts)))
    taken = {*(entry.student for entry in claims.values()), *(work.student for work in works)}
    absent = {entry.student: entry for entry in book.entries if entry.student not in taken}
    roster.submissions += map(Submission, absent)
    roster.rows |= absent
