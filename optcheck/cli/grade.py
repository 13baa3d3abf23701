"""`optcheck grade`: a class, from the download to the gradebook."""

from functools import partial
from pathlib import Path

import click

from ._task import extension_option


@click.command("grade", short_help="Grade a class.")
@click.argument("assignment_name", metavar="TASK_OR_TOML")
@extension_option
@click.argument("submissions", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for grades, feedback and reports.",
)
@click.option(
    "--gradebook",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Your Moodle worksheet or Canvas gradebook. A filled copy is written to --out.",
)
@click.option("--column", metavar="HEADER", help="The gradebook's column to fill.")
@click.option("--drafts", is_flag=True, help="Enter marks also for what Moodle calls a draft.")
@click.option(
    "--student",
    "students",
    metavar="NAME_OR_ID",
    multiple=True,
    help="Grade this student again, and nobody else. May be repeated.",
)
@click.option("--seed", type=click.IntRange(0), help="Instead of the assignment's seed.")
@click.option("--workers", type=click.IntRange(1), help="Processes to use; by default one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
def command(
    assignment_name: str,
    extension: Path | None,
    submissions: Path,
    out: Path,
    gradebook: Path | None,
    column: str | None,
    drafts: bool,
    students: tuple[str, ...],
    seed: int | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Grade every submission in SUBMISSIONS by a task's default rubric or an assignment file.

    SUBMISSIONS is a folder or zip with a folder, file or archive for each student, or a download
    from Moodle, Canvas or Gradescope. Run the command again to resume, to grade what has changed,
    or to add the marks that you entered in manual.csv.
    """
    if (column or drafts) and not gradebook:
        raise click.UsageError(f"{'--column' if column else '--drafts'} needs --gradebook.")
    if workers and scheduler:
        raise click.UsageError("With --scheduler the cluster decides the number of workers.")
    if gradebook and gradebook.resolve() == (out / "gradebook.csv").resolve():
        raise click.UsageError("The filled copy would overwrite --gradebook; move or rename it.")

    from ..grading.assignment import load_assignment
    from ..grading.changes import FOLDER as CHANGES
    from ..grading.classroom import grade_class
    from ..grading.gradebook import read_gradebook
    from ..grading.outputs.report import terminal_lines
    from ..grading.running.cluster import run_on_cluster
    from ..grading.running.local import run_locally
    from ..machine import cores

    assignment, files = load_assignment(assignment_name, extension)
    if seed is not None:
        assignment = assignment.model_copy(update={"seed": seed})
    book = read_gradebook(gradebook, column, assignment.heading, drafts) if gradebook else None
    summary = grade_class(
        assignment,
        submissions,
        out,
        partial(run_on_cluster, address=scheduler)
        if scheduler
        else partial(run_locally, workers=workers or cores()),
        teachers_files=files,
        book=book,
        only=students,
    )
    for line in terminal_lines(summary):
        click.echo(line)
    for line in summary.changes.terminal_lines() if summary.changes else ():
        click.echo(line)
    there = "grades.csv, report.html, feedback/" + f", {CHANGES}/" * (out / CHANGES).is_dir()
    click.echo(f"In {out}: {there}, and manual.csv for your own marks.")
    for step in summary.steps:
        click.echo(step)
