"""`optcheck tasks`: the contracts, and what is checked."""

import click

from ._task import task_named


@click.command("tasks", short_help="List the tasks, or show what one asks for.")
@click.argument("task_name", metavar="[TASK]", required=False)
def command(task_name: str | None) -> None:
    """List every task with its function, or show the contract and the properties of TASK."""
    from tabulate import tabulate

    from oracles.suites import TASKS

    if task_name is None:
        rows = [(task.name, task.signature, ", ".join(task.fields)) for task in TASKS.values()]
        click.echo(tabulate(rows, ("Task", "Function", "Returns")))
        return
    task = task_named(task_name)
    click.echo(f"{task.signature} returns {', '.join(task.fields)}.\n{task.promise}\n")
    rows = [(prop.name, str(prop.aspect), prop.statement) for prop in task.properties]
    click.echo(
        tabulate(rows, ("Property", "Aspect", "What must hold"), maxcolwidths=[None, None, 70])
    )
