"""What `optcheck check` prints and stores about one submission."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from oracles.suites import SuiteResult, Task

from ..atomic import write_through
from ..judging import Judgement, Problem
from . import diagnosis, terminal
from . import markdown as md
from .figures import save_figures
from .suite_json import to_json
from .wording import headline, titled_groups

FORMAT_VERSION = 1
_SKIPPED = "It is slow and has failed, so some checks were not run. --thorough runs them all."
_COLOURS = {
    "passed": "green",
    "failed": "red",
    "advice": "yellow",
    "inconclusive": "cyan",
    "not run": "cyan",
}


def remarks(judgement: Judgement) -> list[str]:
    gave_up = (
        [judgement.problem.message] if judgement.problem and judgement.suite is not None else []
    )
    results = judgement.suite.results if judgement.suite is not None else ()
    skipped = [_SKIPPED] * any(result.skipped for result in results)
    return list(dict.fromkeys([*gave_up, *skipped, *judgement.notes, *judgement.deviations]))


def problem_text(problem: Problem) -> str:
    return md.printable("\n  ".join([problem.message, *problem.lines]))


def show(judgement: Judgement, suite: SuiteResult) -> None:
    subject = f"{suite.task}: {judgement.file}" if judgement.file else suite.task
    click.secho(md.printable(f"{subject}, seed {suite.seed}\n"), bold=True)
    show_findings(judgement, suite)


def show_findings(judgement: Judgement, suite: SuiteResult, notes: Sequence[str] = ()) -> None:
    for outcome, line in terminal.checklist(suite):
        click.echo(f"  {click.style(f'{outcome:12}', fg=_COLOURS[outcome])} {line}")
    for title, (leader, *others) in titled_groups(suite):
        colour = _COLOURS["advice" if title == "Advice" else "failed"]
        click.secho(f"\n{title} ({leader.name}): {leader.title}", fg=colour, bold=True)
        click.echo(terminal.finding(leader, others))
    click.echo()
    for remark in (*remarks(judgement), *notes):
        click.echo(f"Note: {md.printable(remark)}")
    click.secho(headline(suite), fg=_COLOURS["passed" if suite else "failed"], bold=True)


def write_json(path: Path, task: Task, judgement: Judgement) -> None:
    write_record(path, record_of(task.name, judgement))


def write_record(path: Path, record: dict[str, Any]) -> None:
    write_through(path, json.dumps(record, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def record_of(task: str | None, judgement: Judgement) -> dict[str, Any]:
    from importlib.metadata import version

    return {
        "format": "optcheck-check",
        "version": FORMAT_VERSION,
        "optcheck": version("optcheck"),
        "task": task,
        "file": judgement.file,
        "passed": bool(judgement),
        "problem": asdict(judgement.problem) if judgement.problem else None,
        "notes": judgement.notes,
        "deviations": judgement.deviations,
        "protections": asdict(judgement.protections),
        "suite": to_json(judgement.suite) if judgement.suite is not None else None,
    }


def write_markdown(path: Path, subject: str, judgement: Judgement, command: str) -> None:
    if (suite := judgement.suite) is not None:
        figures = save_figures(suite, path)
        write_through(path, diagnosis.report(suite, subject, command, remarks(judgement), figures))
    elif problem := judgement.problem:
        heading = f"# {md.text(subject)}"
        write_through(
            path, md.page(heading, "**It could not be run.**", md.code(problem_text(problem)))
        )
