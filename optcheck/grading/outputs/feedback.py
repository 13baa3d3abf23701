"""A student's feedback: the mark, then each finding with its cost, dearest first.

Of a hidden check it tells the statement and the cost, and no more.
"""

import base64
from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import quote

from oracles.suites import Aspect, Failure, Harm, PropertyResult

from ...phrases import count, listed
from ...reporting import diagnosis
from ...reporting import markdown as md
from ...reporting.wording import function_of
from ..marks.findings import Finding, departures
from ..marks.grade import Grade, Item
from ..marks.rubric import TaskMark
from ..running.stored_findings import TEACHERS_PROBLEMS
from ..teacher_files.sheet import rounded, spelt

# A longer input would bury the finding, and is left to the program that holds it too.
_MOST_INPUT_LINES = 14
_ABSENT = ("no-code", "no-function")


@dataclass
class Attachments:
    """The programs and pictures that a page links to, in a folder beside it."""

    folder: str
    files: dict[str, bytes] = field(default_factory=dict)

    def link(self, name: str, content: bytes) -> str:
        self.files[name] = content
        return quote(f"{self.folder}/{name}")


def feedback(title: str, grade: Grade, attachments: Attachments | None = None) -> str:
    items = ([md.text(item.name) + " (bonus)" * item.bonus, _points(item)] for item in grade.items)
    overruled = {item.name for item in grade.items if item.manual}
    tasks = grade.tasks if grade.status != "missing" else ()
    return md.page(
        f"# {md.text(title)}: {md.text(grade.student.name)}",
        _headline(grade),
        md.table(["For", "Points"], items) if len(grade.items) > 1 else None,
        f"Handed in {count(grade.days_late, 'day')} late." if grade.days_late > 1 else None,
        "Handed in late." if grade.days_late == 1 else None,
        *(f"> {md.text(line)}" for line in grade.comment.splitlines() if line.strip()),
        md.bullets(grade.record.remarks),
        *(
            md.page(
                f"## {mark.task.name}" * (len(grade.items) > 1),
                "Your teacher set the points for this task." * (mark.task.name in overruled),
                task_feedback(mark, attachments, level=2 + (len(grade.items) > 1)),
            )
            for mark in tasks
        ),
    )


def task_feedback(mark: TaskMark, attachments: Attachments | None = None, level: int = 3) -> str:
    """Without `attachments` it stands alone: it ends with the programs, and has no picture."""
    page = _Page(mark, attachments, "#" * level)
    faults = [finding for finding in mark.findings if not finding.is_free_advice]
    advice = [finding for finding in mark.findings if finding.is_free_advice]
    blocks = [
        *_problem(mark),
        "No check found a fault." if mark.parts and not faults else None,
        *(page.finding(number, finding) for number, finding in enumerate(faults, start=1)),
        *page.advice(advice),
        *page.notes(),
    ]
    return md.page(*blocks, *page.programs)


class _Page:
    def __init__(self, mark: TaskMark, attachments: Attachments | None, heading: str) -> None:
        self.programs: list[str] = []
        self._mark, self._attachments, self._heading = mark, attachments, heading
        self._hidden = set(mark.task.checks(hidden=True))
        self._inputs: dict[str, int] = {}
        # A forbidden call is a finding of its own, which says all that the cut does.
        self._cut = mark.cut if mark.findings and mark.findings[0].results else None

    def finding(self, number: int, finding: Finding) -> str:
        points = spelt(rounded(finding.cost, self._mark.task.points))
        cost = f"−{points} point{'s' * (points != '1')}" if finding.cost else "no further cost"
        shown = self._shown(finding)
        title = "A hidden check fails" if shown is None else shown.title
        title = title if finding.results else finding.title
        heading = f"{self._heading} {number}. {md.text(title)} ({cost})"
        if not finding.results:
            return heading
        why = self._why_so_dear(finding)
        if shown is None or shown.failure is None:
            must = f"{_place(finding.functions)}This must hold: {finding.results[0].statement}"
            return md.page(heading, md.text(must), why)
        if shown.failure.harm is Harm.UNWRITTEN:
            return md.page(heading, md.text(shown.failure.actual))
        return md.page(heading, *self._evidence(number, finding, shown, shown.failure), why)

    def advice(self, findings: list[Finding]) -> Iterator[str]:
        lines: list[str] = []
        for finding in findings:
            if (shown := self._shown(finding)) is not None and (failure := shown.failure):
                words = md.prose(f"{_place(finding.functions)}{failure.hint or failure.actual}")
                link = self._program(f"advice-{len(lines) + 1}", failure, inline=False)
                lines.append(f"- **{md.text(shown.title)}.** {words} {link}".rstrip())
        if lines:
            yield f"{self._heading} Advice, at no cost"
            yield "\n".join(lines)

    def notes(self) -> Iterator[str]:
        mark, run = self._mark, self._mark.record.visible
        charged = departures(mark.task, mark.record) if mark.parts else []
        notes = [
            *([f"The solver was read from {run.file}."] if run.file and run.suite else []),
            *run.notes,
            *(text for text in run.deviations if text.removesuffix(".") not in charged),
        ]
        if mark.record.hidden and (suite := mark.record.hidden.result) is not None:
            failed, checks = len(suite.failed) + len(suite.advice), len(suite.results)
            notes.append(f"Of {count(checks, 'hidden check')}, {failed or 'none'} failed.")
        if notes:
            yield f"{self._heading} Notes"
            yield md.bullets(notes)

    def _shown(self, finding: Finding) -> PropertyResult | None:
        return next((r for r in finding.results if r.name not in self._hidden), None)

    def _why_so_dear(self, finding: Finding) -> str:
        """A cut of the points is told once, with the first finding that can have caused it."""
        aspects = [result.aspect for result in finding.results]
        spoils = Aspect.ANSWER in aspects
        if self._cut and (spoils or self._mark.task.partial_credit == "none"):
            cut, self._cut = self._cut, None
            return md.text(cut)
        return "This also makes some answers wrong." * (spoils and aspects[0] is Aspect.METHOD)

    def _evidence(
        self, number: int, finding: Finding, result: PropertyResult, failure: Failure
    ) -> Iterator[str]:
        function = function_of(result.name)
        others = [f"`{name}`" for name in finding.functions if name != function]
        place = f"In `{function}`" + f", and likewise in {listed(others)}" * bool(others) + ". "
        place = place if function else ""
        link = self._program(f"finding-{number}", failure, inline=True)
        if (same := self._inputs.setdefault(failure.inputs, number)) != number:
            yield f"{place}On the input of finding {same}:"
        elif failure.inputs.count("\n") >= _MOST_INPUT_LINES and failure.snippet:
            yield f"{place}On the input in the program:"
        elif failure.inputs:
            yield f"{place}On this input:"
            yield md.code(failure.inputs, diagnosis.language(failure))
        yield "\n".join(filter(None, [diagnosis.facts(failure), link and f"- {link}"]))
        picture = self._mark.record.visible.pictures.get(result.name)
        if picture and self._attachments:
            name = f"{self._stem}finding-{number}.png"
            target = self._attachments.link(name, base64.b64decode(picture))
            yield f"![What your solver does on this input]({target})"

    @property
    def _stem(self) -> str:
        return self._mark.task.name.replace(":", "-") + "-"

    def _program(self, name: str, failure: Failure, *, inline: bool) -> str:
        """Files the program that shows a failure, and returns the words that lead to it."""
        language = diagnosis.language(failure)
        if failure.snippet and self._attachments:
            # MATLAB runs only a script whose name could be that of a variable.
            file = f"{self._stem}{name}".replace("-", "_") + (
                ".m" if language == "matlab" else ".py"
            )
            target = self._attachments.link(file, failure.snippet.encode())
            return f"To see it, run [{md.text(file)}]({target}) beside your code."
        if failure.snippet and inline:
            self.programs.append(f"{self._heading} A program that shows {name.replace('-', ' ')}")
            self.programs.append(md.code(failure.snippet, language))
        return ""


def _place(functions: list[str]) -> str:
    return f"In {listed(functions)}. " if any(functions) else ""


def _headline(grade: Grade) -> str:
    if grade.score is None:
        return "**Not graded yet.** This is no judgement of your work."
    ending = {"incomplete": ", so far", "missing": ": nothing was handed in"}.get(grade.status, "")
    return f"**{spelt(grade.score)} of {spelt(grade.max_score)} points{ending}.**"


def _points(item: Item) -> str:
    score = "–" if item.score is None else spelt(item.score)
    return score if item.max_score is None else f"{score} of {spelt(item.max_score)}"


def _problem(mark: TaskMark) -> Iterator[str]:
    problem = mark.record.visible.problem
    if mark.score is None:
        yield "The grader could not run this, so it is left to your teacher."
        # The text of the teacher's other problems may quote the adapter or the teacher's paths.
        if problem and problem.kind in ("missing-package", "sealed-archive"):
            yield md.text(problem.message)
    elif problem and problem.kind not in TEACHERS_PROBLEMS:
        absent = "**The solver is not written, or was not found.** " * (problem.kind in _ABSENT)
        yield absent + md.text(problem.message)
        if problem.lines:
            yield md.code("\n".join(problem.lines))
    elif not (mark.parts or mark.findings):
        yield "The solver could not be loaded for the hidden checks."
