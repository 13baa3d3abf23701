"""`optcheck check ASSIGNMENT.toml PATH`: the mark that an assignment's visible checks give."""

import math
from pathlib import Path

import click

_FIXED = "the assignment says how the solver is found and called"
REFUSED = {
    "--only": "a mark needs every check",
    "--extension": "an assignment names its own",
    "--own-terms": "an assignment is a contract",
    **dict.fromkeys(("--call", "--function", "--adapter", "--build", "--run"), _FIXED),
}
"""The options of `check` that would change the mark, each with the reason to give."""


def is_assignment(word: str) -> bool:
    return word.lower().endswith(".toml")


def check_by_assignment(
    name: str, path: Path, seed: int | None, json_file: Path | None, markdown: Path | None
) -> int:
    """Returns the exit code."""
    from ..atomic import require_apart, write_through
    from ..grading.assignment import load_assignment
    from ..grading.kit.forecast import foretell
    from ..grading.kit.forecast_page import forecast_json, forecast_markdown, headline
    from ..reporting.check import write_record
    from ..reporting.plain_text import plain_text
    from ..reporting.progress import waiting

    assignment, files = load_assignment(name)
    require_apart({"--json": json_file, "--markdown": markdown}, [path, *files])
    if seed is not None:
        assignment = assignment.model_copy(update={"seed": seed})
    # A mark needs every check, however long that takes.
    with waiting(math.inf) as onlooker:
        forecast = foretell(assignment, path, files, onlooker)
    if missing := forecast.record.unprotected:
        click.echo(f"Warning: not enforced on this machine: {', '.join(missing)}.", err=True)
    page = forecast_markdown(forecast)
    click.echo(plain_text(page))
    click.secho(f"\n{headline(forecast)}", fg="green" if forecast.passed else "red", bold=True)
    if json_file:
        write_record(json_file, forecast_json(forecast))
    if markdown:
        write_through(markdown, f"{page}\nMade by `optcheck check`.\n")
    for mistake in forecast.mistakes:
        click.echo(f"Error: the teacher's extension has a mistake at {mistake}", err=True)
    if forecast.score is None or not forecast.judged or (forecast.mistakes and not forecast.lost):
        return 2
    return 0 if forecast.passed else 1
