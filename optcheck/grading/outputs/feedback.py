"""A student's feedback. Of a hidden check it tells the statement and the outcome, and no more."""

from collections.abc import Iterator

from oracles.suites import Aspect

from ...phrases import count
from ...reporting import diagnosis
from ...reporting import markdown as md
from ...reporting.wording import outcome_word
from ..assignment import INTERFACE
from ..files.sheet import rounded, spelt
from ..marks.grade import Grade, Item
from ..marks.rubric import Part, TaskMark, forbidden_calls

_QUESTIONS = {
    Aspect.ANSWER: "Are the answers right?",
    Aspect.METHOD: "Is it the named method?",
    Aspect.CLAIM: "Is the status true, and the contract kept?",
    Aspect.INVARIANCE: "Does it solve the same problem written another way?",
    Aspect.ADVICE: "Does it cope with more than the contract promises?",
    INTERFACE: "Can it be called as the assignment says?",
}


def feedback(title: str, grade: Grade) -> str:
    items = ([md.text(item.name) + " (bonus)" * item.bonus, _points(item)] for item in grade.items)
    overruled = {item.name for item in grade.items if item.manual}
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
                f"## {mark.task.name}",
                "Your teacher set the points for this task." * (mark.task.name in overruled),
                task_feedback(mark),
            )
            for mark in (grade.tasks if grade.status != "missing" else ())
        ),
    )


def task_feedback(mark: TaskMark) -> str:
    run = mark.record.visible
    forbidden = [f"It calls {call}." for call in forbidden_calls(mark.task, run.forbidden_calls)]
    parts = [_part(part, mark.task.points) for part in mark.parts]
    findings = diagnosis.markdown(run.result, level=3) if run.result is not None else None
    return md.page(
        *_problem(mark),
        f"The solver was read from {md.text(run.file)}." if run.file and run.suite else None,
        md.table(["Question", "Checks failed", "Points"], parts) if parts else None,
        f"**{mark.cut}**" if mark.cut else None,
        md.bullets([*forbidden, *run.notes, *run.deviations]),
        findings,
        "Advice costs no points." if _free_advice(mark) else None,
        *_hidden(mark),
    )


def _headline(grade: Grade) -> str:
    if grade.score is None:
        return "**Not graded yet.** This is no judgement of your work."
    ending = {"incomplete": ", so far", "missing": ": nothing was handed in"}.get(grade.status, "")
    return f"**{spelt(grade.score)} of {spelt(grade.max_score)} points{ending}.**"


def _points(item: Item) -> str:
    score = "–" if item.score is None else spelt(item.score)
    return score if item.max_score is None else f"{score} of {spelt(item.max_score)}"


def _part(part: Part, task_points: float) -> list[str]:
    question = _QUESTIONS.get(part.name, f"`{part.name}`")
    score, most = (spelt(rounded(x, task_points)) for x in (part.score, part.max_score))
    return [question, f"{part.failed} of {part.checks}", f"{score} of {most}"]


def _problem(mark: TaskMark) -> Iterator[str]:
    problem = mark.record.visible.problem
    if mark.score is None:
        yield "The grader could not run this, and has told your teacher."
        # The text of the teacher's other problems may quote the adapter or the teacher's paths.
        if problem and problem.kind in ("missing-package", "sealed-archive"):
            yield md.text(problem.message)
    elif problem:
        yield md.text(problem.message)
        if problem.lines:
            yield md.code("\n".join(problem.lines))
    elif not mark.parts:
        yield "The solver could not be loaded for the hidden checks."


def _free_advice(mark: TaskMark) -> bool:
    suite = mark.record.visible.result
    groups = suite.groups if suite is not None else ()
    advice = [r.name for group in groups if group[0].aspect is Aspect.ADVICE for r in group]
    return bool(advice) and not any(map(mark.task.weights.get, [Aspect.ADVICE, *advice]))


def _hidden(mark: TaskMark) -> Iterator[str]:
    if mark.record.hidden and (suite := mark.record.hidden.result) is not None:
        yield "### Hidden checks"
        rows = ([outcome_word(r), f"`{r.name}`", md.text(r.statement)] for r in suite.results)
        yield md.table(["Result", "Check", "What must hold"], rows)
