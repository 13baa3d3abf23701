"""What the class report says, gathered a student at a time without keeping their findings."""

import re
import statistics
from collections import Counter
from dataclasses import dataclass, field

from ...phrases import count
from ..intake import Student
from ..likeness import Likeness
from ..marks.findings import Finding
from ..marks.grade import Grade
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


@dataclass
class Bug:
    """One cause, and everyone whose work has it."""

    title: str
    hint: str
    rule: str
    """What the first student's work breaks."""
    places: dict[str, None] = field(default_factory=dict)
    """The functions or tasks in which it was found."""
    rows: list[Row] = field(default_factory=list)
    cost: float = 0.0
    """The points that the class lost to it."""

    @property
    def mean_cost(self) -> float:
        mean = self.cost / len(self.rows)
        return round(mean, 0 if mean >= 10 else 1 if mean >= 1 else 2)


@dataclass
class Summary:
    title: str
    max_score: float
    warnings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    bugs: dict[str, Bug] = field(default_factory=dict)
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

    mistakes: dict[str, list[str]] = field(default_factory=dict)
    """By the line of an extension, what went wrong there for each student."""

    @property
    def mistake_warnings(self) -> list[str]:
        return [
            f"Your extension has a mistake at {found[0].rstrip('.')}. It left cases unjudged, at "
            f"no cost, for {count(len(found), 'student')}. Correct it, and grade again."
            for found in self.mistakes.values()
        ]

    def add(self, grade: Grade) -> None:
        row = Row(grade.student, grade.status, grade.score, grade.attention, feedback_path(grade))
        self.rows.append(row)
        for mistake in grade.mistakes:
            # The same line fails with other values for each student.
            self.mistakes.setdefault(mistake.partition(": ")[0], []).append(mistake)
        for mark in grade.tasks:
            for finding in mark.findings:
                if not finding.is_free_advice:
                    self._add_finding(finding, mark.task.name, row)
        self.protections |= dict.fromkeys(grade.record.protections)
        self.unprotected |= dict.fromkeys(grade.record.unprotected)

    def _add_finding(self, finding: Finding, task: str, row: Row) -> None:
        first = finding.results[0] if finding.results else None
        rule = "" if first is None else f"This must hold: {first.statement}"
        hint = (first is not None and first.failure and first.failure.hint) or rule
        # The same crash names other shapes and values in each student's run.
        cause = re.sub(r"\(?(?<!\w)\d[\d.,e ]*\)?", "", finding.title)
        bug = self.bugs.setdefault(cause, Bug(finding.title, hint, rule))
        # A hint stands for the group only if it fits every member.
        bug.hint = hint if hint == bug.hint else bug.rule
        bug.places |= dict.fromkeys(function or task for function in finding.functions or [task])
        bug.rows += [row] * (not bug.rows or bug.rows[-1] is not row)
        bug.cost += finding.cost

    @property
    def scores(self) -> list[float]:
        """Of those who handed in work and have a score."""
        return [r.score for r in self.rows if r.score is not None and r.status != "missing"]

    @property
    def flagged(self) -> list[Row]:
        return sorted((r for r in self.rows if r.attention), key=lambda r: r.score is not None)

    @property
    def common_bugs(self) -> list[Bug]:
        """Those of several students, largest group first."""
        return [bug for bug in self._ranked_bugs if len(bug.rows) > 1]

    @property
    def rare_bugs(self) -> list[Bug]:
        return [bug for bug in self._ranked_bugs if len(bug.rows) == 1]

    @property
    def _ranked_bugs(self) -> list[Bug]:
        return sorted(self.bugs.values(), key=lambda bug: (-len(bug.rows), -bug.cost))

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
