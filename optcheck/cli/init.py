"""`optcheck init`: an assignment to edit and a starter file to hand out."""

from pathlib import Path

import click


@click.command("init", short_help="Start an assignment.")
@click.argument("names", metavar="TASK...", nargs=-1, required=True)
@click.option(
    "--out",
    default=".",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to; by default the current one.",
)
def command(names: tuple[str, ...], out: Path) -> None:
    """Write assignment.toml, which is yours, and starter.py, which is for the students."""
    from oracles.suites import TASKS, get_task

    from .. import atomic
    from ..errors import InputError
    from ..grading.assignment.starter import assignment_text, starter_text
    from ..grading.assignment.values import choose

    try:
        tasks = [get_task(choose(name, TASKS, "task")) for name in dict.fromkeys(names)]
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="TASK") from None
    files = {
        out / "assignment.toml": assignment_text(tasks),
        out / "starter.py": starter_text(tasks),
    }
    for path in files:
        if path.exists():
            raise InputError(path, "exists already; move it, or choose another folder with --out")
    for path, text in files.items():
        atomic.write(path, text)
        click.echo(f"Wrote {path}")
    click.echo(f"Grade with: optcheck grade {out / 'assignment.toml'} SUBMISSIONS --out results")
