"""`optcheck check`: one solver, with a diagnosis."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ._task import task_named

if TYPE_CHECKING:
    from oracles.suites import Task

    from ..languages.protocol.commands import Commands

_OUTPUT = click.Path(dir_okay=False, path_type=Path)


@click.command("check", short_help="Check one solver, and say why it is wrong.")
@click.argument("task_name", metavar="TASK")
@click.argument("path", type=click.Path(path_type=Path))
@click.option("--json", "json_file", type=_OUTPUT, help="Also write the findings as JSON.")
@click.option("--markdown", type=_OUTPUT, help="Also write a report, with pictures beside it.")
@click.option("--seed", type=click.IntRange(0), default=0, help="Try other generated cases.")
@click.option("--only", metavar="PROPERTY", multiple=True, help="Check just this. May be repeated.")
@click.option("--function", metavar="NAME", help="Your function, if the task names it otherwise.")
@click.option(
    "--adapter",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A Python file that calls your solver in its own way.",
)
@click.option("--build", metavar="COMMAND", help="Compile a solver in another language.")
@click.option("--run", metavar="COMMAND", help="Start it, to speak optcheck's protocol.")
def command(
    task_name: str,
    path: Path,
    json_file: Path | None,
    markdown: Path | None,
    seed: int,
    only: tuple[str, ...],
    function: str | None,
    adapter: Path | None,
    build: str | None,
    run: str | None,
) -> None:
    """Hold the solver in PATH, a file, notebook or folder, to the contract of TASK.

    Python and MATLAB (.m) files are run as they are. Any other language needs --run.
    `optcheck tasks` lists the tasks and their contracts.
    """
    task = task_named(task_name)
    _require_properties(task, only)
    _require_source(path)
    commands = _commands(task, build, run)
    for output in filter(None, (json_file, markdown)):
        if _is_code(output) or output.resolve() == path.resolve():
            raise InputError(output, "is source code, and a report would overwrite it")

    from ..judging import judge
    from ..languages.decoding import decode
    from ..reporting import check as report

    judgement = judge(
        task,
        path,
        seed=seed,
        only=only or None,
        function=function,
        adapter=decode(adapter.read_bytes())[0] if adapter else None,
        root=None if path.is_dir() else path.parent,
        commands=commands,
    )
    if warning := judgement.protections.warning:
        click.echo(f"Warning: {warning}", err=True)
    if judgement.suite:
        report.show(judgement, judgement.suite)
    if json_file:
        report.write_json(json_file, task, judgement)
    if markdown:
        words = ["optcheck", "check", task.name, str(path), "--seed", str(seed)]
        options = [("--function", function), ("--adapter", adapter), ("--build", build)]
        options += [("--run", run), *(("--only", name) for name in only)]
        words += [word for flag, value in options if value for word in (flag, str(value))]
        line = shlex.join(words)
        report.write_markdown(markdown, judgement.file or path.name, judgement, line)
    if judgement.suite is None:
        assert judgement.problem is not None
        raise InputError(path, report.problem_text(judgement.problem))
    raise SystemExit(0 if judgement.suite.passed else 1)


def _commands(task: "Task", build: str | None, run: str | None) -> "Commands | None":
    from ..languages.protocol.commands import Commands

    if run is None:
        if build is not None:
            raise click.UsageError("--build needs --run as well.")
        return None
    if task.functions:
        raise click.UsageError(f"{task.name} is for Python alone, so it takes no --run.")
    try:
        return Commands(run, build)
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def _is_code(path: Path) -> bool:
    from ..languages.protocol.commands import SOURCE

    return path.suffix.lower() in (".py", ".ipynb", ".m") or bool(SOURCE.search(path.name))


def _require_properties(task: "Task", only: tuple[str, ...]) -> None:
    names = [prop.name for prop in task.properties]
    for name in only:
        if name not in names:
            raise click.UsageError(
                f"{task.name} has no property {name!r}. It has {', '.join(names)}."
            )


def _require_source(path: Path) -> None:
    if path.exists():
        return
    folder = next(parent for parent in (*path.parents, Path()) if parent.is_dir())
    nearby = sorted(
        entry.name + "/" * entry.is_dir()
        for entry in folder.iterdir()
        if not entry.name.startswith((".", "__")) and (entry.is_dir() or _is_code(entry))
    )
    listed = ", ".join(nearby[:20]) + ", …" * (len(nearby) > 20) or "no source files"
    where = "The current folder" if folder == Path() else f"The folder {folder}"
    raise InputError(path, f"does not exist. {where} has {listed}.")
