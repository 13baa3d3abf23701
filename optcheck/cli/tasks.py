"""`optcheck tasks`: the contracts, and what is checked."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ._task import extension_from, extension_option, task_named

if TYPE_CHECKING:
    from oracles.suites import Task


@click.command("tasks", short_help="List the tasks, or show what one asks for.")
@click.argument("task_name", metavar="[TASK]", required=False)
@extension_option
def command(task_name: str | None, extension: Path | None) -> None:
    """List every task with its function, or show the contract and the properties of TASK."""
    from tabulate import tabulate

    from oracles.suites import TASKS

    added = extension_from(extension)
    if task_name is None:
        tasks = map(added.task, added.names) if added else TASKS.values()
        rows = [(task.name, *call) for task in tasks for call in _calls(task)]
        click.echo(tabulate(rows, ("Task", "Function", "Returns")))
        return
    task = task_named(task_name, added)
    for function in task.functions:
        click.echo(f"{function.signature} returns {function.returns}.")
        if function.promise:
            click.echo(f"{function.promise}\n")
    if not task.functions:
        click.echo(f"{task.signature} returns {', '.join(task.fields)}.")
    click.echo(f"{task.promise}\n")
    rows = [(prop.name, str(prop.aspect), prop.statement) for prop in task.properties]
    click.echo(
        tabulate(rows, ("Property", "Aspect", "What must hold"), maxcolwidths=[None, None, 70])
    )


def _calls(task: "Task") -> list[tuple[str, str]]:
    """The template's long lists of keywords are left to the task's own page."""
    calls = [(re.sub(r"\w+=.*", "…)", f.signature), f.returns) for f in task.functions]
    return calls or [(task.signature, ", ".join(task.fields))]
