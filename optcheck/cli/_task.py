"""The TASK argument, and the --call option."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from oracles.conventions.model import Call
    from oracles.suites import Task


def task_named(name: str) -> "Task":
    from oracles.suites import get_task

    try:
        return get_task(name)
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def call_from(text: str | None) -> "Call | None":
    from oracles.conventions import expressions

    try:
        return None if text is None else expressions.parsed(text)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--call") from None
