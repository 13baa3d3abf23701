"""Writing the uploads, once the grades and the feedback are written."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ...atomic import Folder
from ...phrases import count, listed
from ..assignment import Assignment
from ..gradebook import Filled, Roster, fill, history
from ..gradebook.staleness import note_use
from ..intake import Student, Submission
from ..marks.grade import grade_student
from ..marks.manual import Manual
from ..outputs.feedback import Attachments, feedback
from ..outputs.summary import Summary
from ..running.stored_findings import Record
from . import advice
from .archive import pack, pack_changed
from .forms import Page


def write_uploads(
    folder: Folder,
    assignment: Assignment,
    roster: Roster,
    marks: Mapping[Student, Manual],
    record_of: Callable[[Submission], Record],
    summary: Summary,
) -> None:
    def group_page(member: Submission) -> Page | None:
        work = _of_the_group(roster, member)
        manual = marks[member.group] if member.group else Manual()
        grade = grade_student(assignment, work, record_of(member), manual)
        if grade.score is None:
            return None
        extras = Attachments("group")
        text = feedback(assignment.heading, grade, extras)
        return Page(text, {f"{extras.folder}/{name}": data for name, data in extras.files.items()})

    book, out = roster.book, folder.path
    filled, past = Filled(), None
    if book:
        past = history.recall(out, book)
        filled = fill(roster, book, _scores(summary), assignment.max_score, past)
    rows = {row.student: row for row in summary.rows}
    packed = pack(folder, roster, rows, group_page, {row[0] for row in filled.unentered})
    changed = None
    if book and past:
        note_use(out, roster.in_groups)
        # The history goes first: marks that it lacked would pass for the teacher's.
        history.remember(out, book, filled.marks, packed.digests)
        folder.write("gradebook.csv", filled.content)
        new = [name for name, digest in packed.digests.items() if past.is_new(name, digest)]
        if past.since_import and len(new) < len(packed.digests):
            changed = len(new)
        if changed:
            pack_changed(folder, new)
    summary.unentered = filled.unentered
    summary.warnings += [*filled.warnings, *_partial(summary, filled.entered)]
    summary.warnings += advice.warnings(roster, packed, marks, assignment.late)
    same_export = bool(past and past.same_export)
    written = advice.Written(out, len(filled.entered), len(packed.sent), changed, same_export)
    summary.steps += advice.steps(roster, written, assignment.late)


def _of_the_group(roster: Roster, member: Submission) -> Submission:
    """Without any member's name. An extension is one member's, so it is late only if all are."""
    team = [other for other in roster.submissions if other.team == member.team]
    first = min(team, key=lambda s: (s.late, s.late_by.total_seconds() if s.late_by else 0))
    return replace(first, student=member.group or Student("Your group"))


def _scores(summary: Summary) -> dict[Student, float]:
    """Whoever handed in nothing may be excused, so that cell is left to the teacher."""
    rows = (row for row in summary.rows if row.status != "missing")
    return {row.student: row.score for row in rows if row.score is not None}


def _partial(summary: Summary, entered: set[Student]) -> Iterator[str]:
    waiting = [r.student for r in summary.rows if r.status == "incomplete" and r.student in entered]
    if waiting:
        yield (
            f"gradebook.csv has partial scores for {count(len(waiting), 'student')} awaiting "
            "manual marks. Fill in manual.csv and grade again before uploading: "
            f"{listed(waiting, 5)}."
        )
