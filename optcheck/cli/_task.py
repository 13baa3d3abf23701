"""The TASK argument."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from oracles.suites import Task


def task_named(name: str) -> "Task":
    from oracles.suites import get_task

    try:
        return get_task(name)
    except ValueError as error:
        raise click.UsageError(str(error)) from None
