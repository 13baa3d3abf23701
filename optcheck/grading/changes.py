"""The marks that a run has changed, listed in a file that no later run replaces."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from .. import atomic
from .assignment import Assignment
from .intake import Student
from .marks.grade import Grade
from .outputs.changed import Change, Changes, shown
from .results_folder import PRIVATE, earlier_results
from .running.job import own_version
from .teacher_files.sheet import csv_text, inert, spelt

FOLDER = "changes"
VERSION = 1
_HEADER = ("student", "id", "old_score", "new_score", "max_score", "what_changed", "version")
# Not .json, since the records beside it are, and are named after students.
_STORED = Path(PRIVATE, "last.marks")


class _Item(BaseModel):
    name: str
    score: float | None


class _Mark(BaseModel):
    student: str
    id: str
    status: str
    score: float | None
    items: list[_Item]
    other_names: list[str] = []
    """By which an earlier run may have known the student."""


_Labels = Callable[[_Mark], set[str]]
_LABELS: tuple[_Labels, ...] = (
    lambda mark: {f"{mark.student} ({mark.id})"},
    lambda mark: {mark.id},
    lambda mark: {mark.student, *mark.other_names},
)
"""What a student is known by from one run to the next, the surest first."""


class Marks(BaseModel):
    """Those of one run. This is a part of results.json, so it can be read from there too."""

    version: Literal[1] = 1
    optcheck: str
    title: str
    max_score: float
    students: list[_Mark]

    @classmethod
    def begin(cls, assignment: Assignment) -> "Marks":
        title, most = assignment.heading, assignment.max_score
        return cls(optcheck=own_version(), title=title, max_score=most, students=[])

    def noting(self, grades: Iterable[Grade]) -> Iterator[Grade]:
        for grade in grades:
            mark = _Mark(
                student=grade.student.name,
                id=grade.student.id,
                status=grade.status,
                score=grade.score,
                items=[_Item(name=item.name, score=item.score) for item in grade.items],
                other_names=[name for name, _ in grade.student.former],
            )
            self.students.append(mark)
            yield grade


def last_marks(out: Path) -> Marks | None:
    """Those of the last run that ended. An interrupted one may have replaced results.json since."""
    with suppress(FileNotFoundError, ValidationError):
        return Marks.model_validate_json((out / _STORED).read_bytes())
    with suppress(ValueError):  # also for text that JSON can spell and UTF-8 cannot
        remember(out, marks := Marks.model_validate(earlier_results(out)))
        return marks
    return None


def remember(out: Path, marks: Marks) -> None:
    atomic.write(out / _STORED, marks.model_dump_json())


def list_changes(out: Path, old: Marks, new: Marks) -> Changes | None:
    """Write the list, if any mark has changed."""
    rows = [change for pair in _pairs(old.students, new.students) if (change := _change(*pair))]
    if not rows:
        return None
    lines = (
        (
            *(inert(row.student.name), inert(row.student.id)),
            *("" if score is None else spelt(score) for score in (row.old, row.new)),
            *(spelt(new.max_score), inert(row.reason), VERSION),
        )
        for row in rows
    )
    # Without the byte-order mark, Excel takes UTF-8 for its local code page.
    data = csv_text([_HEADER, *lines]).encode("utf-8-sig", errors="replace")
    # A run that was killed while writing leaves a draft, whose dated name no later run takes.
    for draft in (out / FOLDER).glob(".*.part"):
        draft.unlink()
    # The latest list is this very one if the run that wrote it was interrupted.
    path = max((out / FOLDER).glob("*.csv"), default=None)
    if path is None or path.read_bytes() != data:
        atomic.write(path := atomic.dated(out / FOLDER, ".csv"), data)
    since = "the last run" if old.optcheck == new.optcheck else f"optcheck {old.optcheck}"
    return Changes(rows, since, f"{FOLDER}/{path.name}")


def _pairs(old: Sequence[_Mark], new: Sequence[_Mark]) -> Iterator[tuple[_Mark, _Mark | None]]:
    """Each old mark with its new one. A name may have been corrected, or have gained an id."""
    partners: dict[int, int] = {}
    for labels in _LABELS:
        olds = _by_label(old, labels, taken=set(partners))
        news = _by_label(new, labels, taken=set(partners.values()))
        for label, indices in olds.items():
            if label and len(indices) == len(news[label]) == 1:
                partners.setdefault(indices[0], news[label][0])
    return ((mark, new[partners[i]] if i in partners else None) for i, mark in enumerate(old))


def _by_label(marks: Sequence[_Mark], labels: _Labels, taken: set[int]) -> dict[str, list[int]]:
    found = defaultdict(list)
    for index, mark in enumerate(marks):
        for label in labels(mark) if index not in taken else ():
            found[label].append(index)
    return found


def _change(old: _Mark, new: _Mark | None) -> Change | None:
    if new is None:
        return Change(Student(old.student, old.id), old.score, None, "no longer in the class")
    before, after = ({item.name: shown(item.score) for item in mark.items} for mark in (old, new))
    steps = (
        (name, before.get(name, shown(None)), after.get(name, shown(None)))
        for name in before | after
    )
    reasons = [f"{name}: {first} → {second}" for name, first, second in steps if first != second]
    same = shown(old.score) == shown(new.score)
    # A line that has joined or left the sum, and not moved it, is no change of a mark.
    if same and all(before[name] == after[name] for name in before.keys() & after.keys()):
        return None
    reasons += [f"{old.status} → {new.status}"] * (old.status != new.status)
    return Change(Student(new.student, new.id), old.score, new.score, "; ".join(reasons))
