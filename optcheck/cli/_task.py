"""The TASK argument, and the options --extension and --call."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from oracles.conventions.model import Call
    from oracles.suites import Task

    from ..extension import Extension


extension_option = click.option(
    "--extension",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A Python file with a teacher's own tasks, problems or checks.",
)


def extension_from(path: Path | None) -> "Extension | None":
    if path is None:
        return None
    # First, so that the extension's tasks are made by this `oracles` and by no second copy.
    import oracles.suites  # noqa: F401

    from ..extension import read_extension

    return read_extension(path)


def task_named(name: str, extension: "Extension | None" = None) -> "Task":
    from oracles.suites import get_task

    if extension:
        return extension.task(name)
    try:
        return get_task(name)
    except ValueError as error:
        advice = "For a teacher's own task, add --extension FILE."
        raise click.UsageError(f"{error} {advice}") from None


def call_from(text: str | None) -> "Call | None":
    from oracles.conventions import expressions

    try:
        return None if text is None else expressions.parsed(text)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--call") from None
