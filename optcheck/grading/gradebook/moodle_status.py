"""What only the worksheet says of a submission: that it is late, a draft, or not downloaded."""

from collections import Counter
from dataclasses import replace

from ...phrases import count, listed
from ..intake import Submission
from .model import Entry, Gradebook
from .roster import Roster


def apply(roster: Roster, book: Gradebook) -> None:
    rows, submitted = roster.rows, _word_for_submitted(roster, book)
    roster.submissions = [
        _with_status(s, rows[s.student], book, submitted) if s.student in rows else s
        for s in roster.submissions
    ]
    absent = (s.student for s in roster.submissions if not s.nodes and s.student in rows)
    lacking = [student for student in absent if rows[student].status.startswith(submitted)]
    if submitted and lacking and roster.download.platform == "Moodle":
        roster.warnings.append(
            f"By {book.path.name}, {count(len(lacking), 'student')} submitted work that the "
            f"download lacks: {listed(lacking, 5)}. Download all submissions again."
        )


def _word_for_submitted(roster: Roster, book: Gradebook) -> str:
    """In another language it is the status of most who are in the download."""
    if book.english:
        return "Submitted"
    rows = (roster.rows.get(s.student) for s in roster.submissions if s.nodes and s.origin)
    statuses = Counter(row.status for row in rows if row and not row.draft)
    return max(statuses, key=statuses.__getitem__, default="")


def _with_status(submission: Submission, row: Entry, book: Gradebook, submitted: str) -> Submission:
    if not submission.nodes:
        return submission
    remarks = list(submission.remarks)
    if row.draft:
        advice = " Give --drafts to enter its mark and send its feedback." * (not book.drafts)
        remarks.append(f"It is a draft, which was never submitted.{advice}")
    elif submission.origin and row.status and not row.status.startswith(submitted):
        remarks.append(
            f"The worksheet's status is {row.status!r}. If it is older than the download, export "
            "it again, since it alone says who was late."
        )
    if row.late_by is not None:
        submission = replace(submission, late=True, late_by=row.late_by)
    return replace(submission, remarks=tuple(remarks))
