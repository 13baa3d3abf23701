"""What the class report says, gathered a student at a time without keeping their findings."""

import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from oracles.suites import Aspect, SuiteResult
from oracles.suites.course.causes import root_causes

from ...reporting.wording import function_of
from ..intake import Student
from ..likeness import Likeness
from ..marks.grade import Grade
from ..marks.rubric import TaskMark
from .changed import Changes
from .tables import feedback_path

BINS = 10


@dataclass(frozen=True, slots=True)
class Row:
    student: Student
    status: str
    score: float | None
    attention: tuple[str, ...]
    feedback: str


@dataclass(frozen=True, slots=True)
class Bug:
    place: str
    """The task, and the function if it has several."""
    statement: str
    """What should hold, and does not."""
    hint: str


@dataclass
class Summary:
    title: str
    max_score: float
    warnings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    bugs: dict[Bug, list[Row]] = field(default_factory=dict)
    protections: dict[str, None] = field(default_factory=dict)
    unprotected: dict[str, None] = field(default_factory=dict)
    likeness: Likeness = field(default_factory=Likeness)
    judged: int = 0
    """How many submissions were run this time."""
    changes: Changes | None = None
    unentered: list[tuple[Student, str, str, str]] = field(default_factory=list)
    """Where gradebook.csv lacks our mark: who, the mark there, ours, and why."""
    steps: list[str] = field(default_factory=list)
    """What to upload to the platform, in order."""

    def add(self, grade: Grade) -> None:
        row = Row(grade.student, grade.status, grade.score, grade.attention, feedback_path(grade))
        self.rows.append(row)
        for bug in dict.fromkeys(bug for mark in grade.tasks for bug in _bugs(mark)):
            self.bugs.setdefault(bug, []).append(row)
        self.protections |= dict.fromkeys(grade.record.protections)
        self.unprotected |= dict.fromkeys(grade.record.unprotected)

    @property
    def scores(self) -> list[float]:
        """Of those who handed in work and have a score."""
        return [r.score for r in self.rows if r.score is not None and r.status != "missing"]

    @property
    def flagged(self) -> list[Row]:
        return sorted((r for r in self.rows if r.attention), key=lambda r: r.score is not None)

    @property
    def common_bugs(self) -> list[tuple[Bug, list[Row]]]:
        return sorted(self.bugs.items(), key=lambda item: -len(item[1]))

    @property
    def figures(self) -> dict[str, float]:
        statuses, scores = Counter(row.status for row in self.rows), self.scores
        figures: dict[str, float] = {"students": len(self.rows)}
        if scores:
            digits = 1 if self.max_score > 20 else 2
            figures["mean"] = round(statistics.fmean(scores), digits)
            figures["median"] = round(statistics.median(scores), digits)
            figures["with full marks"] = sum(score >= self.max_score for score in scores)
        labels = {
            "missing": "handed in nothing",
            "ungraded": "ungraded",
            "incomplete": "awaiting manual marks",
        }
        return figures | {text: statuses[s] for s, text in labels.items() if statuses[s]}

    @property
    def histogram(self) -> dict[str, int]:
        """By tenths of the maximum. Full marks, and bonuses above them, stand apart."""
        counts = Counter(min(int(BINS * s / self.max_score + 1e-9), BINS) for s in self.scores)
        step = 100 // BINS
        labels = [f"{step * i}–{step * (i + 1) - 1}%" for i in range(BINS)]
        return {label: counts[i] for i, label in enumerate([*labels, "100%"])}

    @property
    def guards(self) -> str:
        if not self.protections | self.unprotected:
            return "No student's code was run."
        active = [name for name in self.protections if name not in self.unprotected]
        text = f"Protections active: {', '.join(active) or 'none'}."
        return text + f" NOT enforced: {', '.join(self.unprotected)}." * bool(self.unprotected)


def _bugs(mark: TaskMark) -> Iterator[Bug]:
    """The check that leads each group of failures. Its hint tells one cause from another."""
    results, task = mark.record.results, mark.task.suite
    # Visible and hidden checks as one suite, or a bug that breaks both would count twice.
    in_order = tuple(results[prop.name] for prop in task.properties if prop.name in results)
    for leader in root_causes(SuiteResult(task.name, 0, in_order)):
        if leader.failure and leader.aspect is not Aspect.ADVICE:
            place = ", ".join(filter(None, (mark.task.name, function_of(leader.name))))
            yield Bug(place, leader.statement, leader.failure.hint or "")
