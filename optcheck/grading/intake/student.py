"""Who handed in what."""

import hashlib
import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ..teacher_files.sheet import folded
from .tree import Node


@dataclass(frozen=True, slots=True)
class Student:
    name: str
    id: str = ""
    """The platform's, if the download came from one."""
    former: tuple[tuple[str, str | None], ...] = field(default=(), compare=False, repr=False)
    """Other names and ids that a row of manual.csv may bear. None stands for any id."""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name

    @property
    def key(self) -> str:
        """A file name that is safe on every system, and this student's alone."""
        whole = f"{self.name}_{self.id}" if self.id else self.name
        safe = re.sub(r"[^\w-]+", "_", whole)[:48].strip("_-").lower()
        if safe == whole and not re.fullmatch(r"|con|prn|aux|nul|(com|lpt)\d", safe):
            return safe
        digest = hashlib.sha256(repr((self.name, self.id)).encode()).hexdigest()
        return f"{safe or 'student'}-{digest[:8]}"

    def is_called(self, name_or_id: str) -> bool:
        names = (self.name, self.id or self.name, *(name for name, _ in self.former))
        return folded(name_or_id) in map(folded, names)

    def was_listed_as(self, name: str, number: str) -> bool:
        ids = (old_id for old_name, old_id in self.former if folded(old_name) == folded(name))
        return any(old_id is None or folded(old_id) == folded(number) for old_id in ids)


@dataclass(frozen=True, slots=True)
class Origin:
    """How Moodle or Canvas named a submission in the download. Feedback goes back by this."""

    name: str
    id: str
    attachments: tuple[tuple[str, str], ...] = ()
    """Canvas's id and name of each file."""
    anonymous: bool = False
    """Whether Canvas has put an id of its own making in place of the user's."""


@dataclass(frozen=True, slots=True)
class Submission:
    student: Student
    nodes: tuple[Node, ...] = ()
    """The top of the student's files. Empty if nothing was handed in."""
    team: str = ""
    """Shared by the authors of one submission, who must get the same cases."""
    late: bool = False
    """The platform says so."""
    time: datetime | None = None
    remarks: tuple[str, ...] = ()
    """What the teacher should know about how the files were chosen."""
    late_by: timedelta | None = None
    """If the platform says by how much."""
    due: datetime | None = None
    """This student's own due date, if it is not the class's, as after an extension."""
    group: Student | None = None
    """The group that handed this in, if the student has it as a member."""
    obstacle: str = ""
    """Why it cannot be run, so that the teacher has to mark it."""
    origin: Origin | None = None

    @property
    def author(self) -> Student:
        """Under whose name the work is judged."""
        return self.group or self.student
