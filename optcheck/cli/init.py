"""`optcheck init`: an assignment to edit and a starter file to hand out."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ._task import call_from, extension_from, extension_option

if TYPE_CHECKING:
    from oracles.suites import Task

    from ..extension import Extension


@click.command("init", short_help="Start an assignment.")
@click.argument("names", metavar="TASK...", nargs=-1, required=True)
@click.option(
    "--from",
    "model",
    metavar="MODEL",
    type=click.Path(exists=True, path_type=Path),
    help="Your model solution, whose convention becomes the contract.",
)
@click.option("--function", metavar="NAME", help="The model's function, if it has several.")
@click.option("--call", metavar="CALL", help="How to call the model, where names cannot settle it.")
@click.option(
    "--out",
    default=".",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to; by default the current one.",
)
@extension_option
def command(
    names: tuple[str, ...],
    model: Path | None,
    function: str | None,
    call: str | None,
    out: Path,
    extension: Path | None,
) -> None:
    """Write assignment.toml, which is yours, and a starter file, which is for the students."""
    from oracles.suites import TASKS, get_task

    from .. import atomic
    from ..grading.assignment.starter import assignment_text, starter_text
    from ..grading.assignment.values import choose

    added = extension_from(extension)
    extended = {name: added.task(name) for name in added.names} if added else {}
    try:
        names = tuple(choose(name, [*extended, *TASKS], "task") for name in dict.fromkeys(names))
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="TASK") from None
    if extension and extended.keys().isdisjoint(names):
        raise InputError(extension, f"has nothing for these tasks; it has {', '.join(extended)}")
    if model and added and (own := next(filter(added.defines, names), None)):
        raise click.UsageError(f"{own} has the call that {added.name} gives it; leave out --from.")
    tasks = [extended.get(name) or get_task(name) for name in names]
    if (function or call) and (model is None or len(tasks) > 1):
        raise click.UsageError("--function and --call need --from, and a single task.")
    atomic.require_new(out / "assignment.toml")
    starters = {"starter.py": starter_text(tasks)}
    if model:
        tasks, starters = _from_model(tasks, model, function, call, added)
    # The assignment goes last, so that it is there only if all the rest is.
    files = {out / name: text for name, text in starters.items()}
    path = Path(os.path.relpath(extension.resolve(), out.resolve())).as_posix() if extension else ""
    atomic.create(files | {out / "assignment.toml": assignment_text(tasks, added, path)})
    for file in (out / "assignment.toml", *files):
        click.echo(f"Wrote {file}")
    click.echo(f"Grade with: optcheck grade {out / 'assignment.toml'} SUBMISSIONS --out results")


def _from_model(
    tasks: list["Task"],
    model: Path,
    function: str | None,
    call: str | None,
    extension: "Extension | None",
) -> tuple[list["Task"], dict[str, str]]:
    from oracles.suites.own.model_solution import contract_of

    from ..grading.assignment.starter import handout_starters
    from ..judging.candidates import Wish
    from ..judging.derivatives import TASKS as DERIVATIVES
    from ..judging.own_terms import examine
    from ..reporting import own_terms as report

    learnt = []
    for task in tasks:
        if task.functions:
            raise click.UsageError(f"{task.name} has the course template's convention already.")
        if task.name in DERIVATIVES:
            raise click.UsageError(
                f"{task.name} has no convention to learn from a model. Run `optcheck init "
                f"{task.name}` without --from, and set `function` if your handout has another name."
            )
        wish = Wish(
            task.name,
            function,
            call_from(call),
            then=contract_of,
            extend=extension.added_to if extension else None,
        )
        found = [examined for examined in examine(model, wish) if examined.is_solver]
        for examined in found:
            suite, signature = examined.judgement.suite, examined.signature
            if suite is None or examined.task is None or signature is None:
                choose = "\nOr choose one function with --function." * (len(found) > 1)
                raise InputError(model, report.problems_text([examined]) + choose)
            if not suite.passed:
                report.show(examined)
                click.echo("\nThe model solution is itself wrong, so no assignment was written.")
                raise SystemExit(1)
            report.show_handout(examined)
            learnt.append((examined.task, signature))
    if len({signature.title for _, signature in learnt}) < len(learnt):
        raise InputError(
            model, "has a function that would be set twice. Name one file and each task once."
        )
    return [task for task, _ in learnt], handout_starters(learnt)
