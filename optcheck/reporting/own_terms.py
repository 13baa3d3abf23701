"""What is printed and stored about solvers that were judged on their own terms."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from oracles.conventions.describing import described
from oracles.conventions.methods import FAMILIES
from oracles.suites import Aspect
from oracles.suites.own.smooth_methods import LATER_DIRECTIONS

from ..atomic import write_through
from ..judging.candidates import Examined
from . import check, diagnosis
from . import markdown as md
from .figures import save_figures

_TOLD = {"name": "by its name", "behaviour": "by what it does", "stated": "as you said"}
# Where a task has one of these checks, the others do not tell its method from its neighbours.
_TELLING = (*LATER_DIRECTIONS, "proximal-steps")
_UNSEEN = "The answers are right; the method could not be seen."


def _title(examined: Examined) -> str:
    function = examined.name or (examined.signature.title if examined.signature else None)
    return ", ".join(filter(None, (examined.judgement.file, function)))


def reading(examined: Examined) -> list[tuple[str, str]]:
    task = examined.task
    if task and examined.reading:
        return [("Task", f"{task.name}, {_TOLD[examined.by]}"), *examined.reading]
    if task is None or task.convention is None:
        return []
    signature = examined.signature
    outputs = signature.outputs if signature and signature.language == "octave" else ()
    lines = described(task.convention, task.name, outputs)
    return [("Task", f"{task.name}, {_TOLD[examined.by]}"), *lines]


def caveats(examined: Examined) -> list[str]:
    suite = examined.judgement.suite
    if examined.by == "template":
        return []
    if suite is None or not suite.passed or suite.task == "tetrahedra" or examined.reading:
        return []
    method = [result for result in suite.results if result.aspect is Aspect.METHOD]
    whole = len(suite.results) == len(examined.task.properties if examined.task else ())
    method = [result for result in method if result.name in _TELLING] or method
    return [_UNSEEN] * (whole and not any(result.passed for result in method))


def show_reading(examined: Examined) -> None:
    for label, text in reading(examined):
        indents: Any = {"initial_indent": f"  {label:9}", "subsequent_indent": " " * 11}
        click.echo(md.printable(textwrap.fill(text, 100, break_on_hyphens=False, **indents)))
    click.echo()


def show(examined: Examined) -> None:
    suite = examined.judgement.suite
    assert suite is not None
    terms = "by the course template" if examined.by == "template" else "on its own terms"
    heading = f"{suite.task}: {_title(examined)}, {terms}, seed {suite.seed}\n"
    click.secho(md.printable(heading), bold=True)
    if reading(examined):
        show_reading(examined)
    check.show_findings(examined.judgement, suite, caveats(examined))


def show_all(found: Sequence[Examined]) -> None:
    judged = [examined for examined in found if examined.judgement.suite is not None]
    for number, examined in enumerate(judged):
        click.echo("\n" * bool(number), nl=False)
        show(examined)
    if rest := [examined for examined in found if examined.judgement.suite is None]:
        click.echo(f"\nNot judged:\n{textwrap.indent(problems_text(rest), '  ')}")
    if len(found) > 1:
        click.secho("\nSummary", bold=True)
        for examined in found:
            suite = examined.judgement.suite
            verdict = "not judged" if suite is None else "passed" if suite.passed else "failed"
            task = "" if suite is None else f": {suite.task}"
            click.echo(md.printable(f"  {verdict:12} {_title(examined)}{task}"))


def show_handout(examined: Examined) -> None:
    assert examined.task is not None
    click.secho(md.printable(f"Learnt from {_title(examined)}, which is right:\n"), bold=True)
    show_reading(examined)
    held = [p for p in examined.task.properties if p.aspect in (Aspect.CLAIM, Aspect.METHOD)]
    if held:
        click.echo("Students are held to this, besides the right answers:")
        click.echo("".join(f"  {prop.name:14} {prop.statement}\n" for prop in held))
    assert examined.task.convention is not None
    call, roles = examined.task.convention.call, examined.task.convention.variant.roles
    for name in call.parameters.keys() - roles.keys():
        is_search = examined.task.name in FAMILIES["ray"]
        why = "is neither c1 nor c2" if is_search else "made no difference to the model's steps"
        click.echo(f"Note: {name} {why}, so it is not varied.")
    click.echo("Whatever else it returns is not checked.\n")


def problems_text(found: Sequence[Examined]) -> str:
    problems = ((_title(examined), examined.judgement.problem) for examined in found)
    return "\n".join(
        f"{title}: " * bool(title) + check.problem_text(p) for title, p in problems if p
    )


def write_json(path: Path, found: Sequence[Examined]) -> None:
    """The keys at the top are those of the solver that decides the exit code."""
    records = [_record(examined) for examined in found if examined.is_solver]
    worst = min(records, key=lambda record: (record["passed"], record["suite"] is None))
    check.write_record(path, worst | {"solvers": records})


def _record(examined: Examined) -> dict[str, Any]:
    task = examined.task
    return check.record_of(task.name if task else None, examined.judgement) | {
        "function": examined.signature and examined.signature.title,
        "convention": asdict(task.convention) if task and task.convention else None,
    }


def write_markdown(path: Path, subject: str, found: Sequence[Examined], command: str) -> None:
    pages = []
    for examined in found:
        title, suite = _title(examined) or subject, examined.judgement.suite
        if suite is None:
            reason = md.code(problems_text([examined]))
            pages.append(md.page(f"# {md.text(title)}", "**It was not judged.**", reason))
            continue
        figures = save_figures(suite, path, re.sub(r"\W+", "-", f"{title} ") * (len(found) > 1))
        notes = [f"{label}: {text}." for label, text in reading(examined)]
        notes += [*check.remarks(examined.judgement), *caveats(examined)]
        pages.append(diagnosis.report(suite, title, command, notes, figures))
    write_through(path, md.page(*pages))
