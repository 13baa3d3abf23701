"""Marking one piece of work as `grade` would, by the checks that a student may see."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from oracles.suites.onlooker import NOBODY, Onlooker

from ...languages.decoding import decode
from ...languages.file_names import is_octave, is_python
from ...phrases import listed
from ..assignment import Assignment
from ..intake import Student, Submission
from ..intake.tree import on_disk
from ..marks.grade import grade_student
from ..marks.manual import Manual
from ..marks.rubric import TaskMark
from ..running.job import make_job, run_job
from ..running.stored_findings import Record
from .visible import visible_part


@dataclass(frozen=True)
class Forecast:
    assignment: Assignment
    """The whole of it."""
    marks: tuple[TaskMark, ...]
    """For the visible part of each task."""
    record: Record
    notes: tuple[str, ...]
    mistakes: tuple[str, ...] = ()
    """In the teacher's extension."""

    @property
    def score(self) -> float | None:
        """None if a task could not be marked, as when a package is not installed."""
        scores = [mark.score for mark in self.marks if mark.score is not None]
        return round(math.fsum(scores), 4) if len(scores) == len(self.marks) else None

    @property
    def max_score(self) -> float:
        return round(math.fsum(m.task.points for m in self.marks if not m.task.bonus), 4)

    @property
    def judged(self) -> list[TaskMark]:
        return [m for m in self.marks if m.score is not None and m.record.visible.suite]

    @property
    def lost(self) -> bool:
        return any(mark.score != mark.task.points for mark in self.judged)

    @property
    def passed(self) -> bool:
        """Whether every task was judged in full, and no point is lost."""
        return len(self.judged) == len(self.marks) and not (self.lost or self.mistakes)


def foretell(
    assignment: Assignment,
    path: Path,
    teachers_files: Sequence[Path] = (),
    onlooker: Onlooker = NOBODY,
) -> Forecast:
    """`path` is what would be handed in: a file, a folder or an archive."""
    visible = assignment.model_copy(update={"task": list(map(visible_part, assignment.task))})
    skipped = frozenset(file.resolve() for file in teachers_files)
    top = on_disk(path.resolve(), skipped)
    # Named as in a download, so that the teacher's own file applies what it has for this student.
    student = Student(top.name if top.listing else top.name.partition(".")[0])
    submission = Submission(student, tuple(top.children()) if top.listing else (top,))
    record = run_job(make_job(visible, submission, (path.resolve(), *skipped)), onlooker=onlooker)
    grade = grade_student(visible, submission, record, Manual())
    notes = (*record.remarks, *_left_behind(path))
    return Forecast(assignment, grade.tasks, record, notes, tuple(grade.mistakes))


def _left_behind(path: Path) -> Iterator[str]:
    """A lone file is graded without its neighbours, which its author may not expect."""
    if not (path.is_file() and (is_python(path.name) or is_octave(path.name))):
        return
    text = decode(path.read_bytes())[0]
    if is_octave(path.name):
        names = [f"{name}.m" for name in re.findall(r"(\w{1,63})\(", text)]
    else:
        modules = re.findall(r'(?m)^[ \t"]*(?:from|import) +(\w{1,99})', text)
        names = [name for module in modules for name in (f"{module}.py", module)]
    beside = {entry.name for entry in path.resolve().parent.iterdir()} - {path.name}
    if used := sorted(beside.intersection(names)):
        yield (
            f"{path.name} was checked alone, without {listed(used)}. To hand them in together, "
            "check their folder."
        )
