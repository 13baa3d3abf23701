"""The class: everyone in the download or the gradebook, and the row of each who has one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..intake import Download, Student, Submission
from ..marks.manual import Manual
from .model import Entry, Gradebook


@dataclass
class Roster:
    download: Download
    book: Gradebook | None
    submissions: list[Submission]
    """One for each student, and so several for the work of a group."""
    rows: dict[Student, Entry] = field(default_factory=dict)
    others: list[Student] = field(default_factory=list)
    """Who else has a row in manual.csv: above all the groups."""
    in_groups: bool = False
    warnings: list[str] = field(default_factory=list)

    @property
    def works(self) -> list[Submission]:
        """What is to be judged, with a group's work once and under the group's name."""
        return list({s.author: replace(s, student=s.author) for s in self.submissions}.values())


def manual_of(submission: Submission, marks: Mapping[Student, Manual]) -> Manual:
    """A group's row in manual.csv holds for each member, whose own row goes on top of it."""
    own = marks[submission.student]
    if not submission.group:
        return own
    group = marks[submission.group]
    return replace(
        own,
        points=group.points | own.points,
        days_late=group.days_late if own.days_late is None else own.days_late,
        adjustment=group.adjustment + own.adjustment,
        comment="\n".join(filter(None, (group.comment, own.comment))),
    )
