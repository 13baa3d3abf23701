"""`optcheck gradescope`: an assignment as an autograder zip."""

from pathlib import Path

import click


@click.command("gradescope", short_help="Build a Gradescope autograder.")
@click.argument("assignment_name", metavar="TASK_OR_TOML")
@click.option(
    "--out",
    default="autograder.zip",
    show_default=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The zip to write.",
)
@click.option(
    "--require",
    "extra",
    metavar="PACKAGE",
    multiple=True,
    help="A further package that students may import. May be repeated.",
)
def command(assignment_name: str, out: Path, extra: tuple[str, ...]) -> None:
    """Build the zip to upload under Configure Autograder. It holds the assignment's seed."""
    from ..grading.assignment import load_assignment
    from ..grading.files.sheet import spelt
    from ..grading.gradescope.bundle import write_bundle

    if out.suffix.lower() != ".zip":
        raise click.BadParameter("name a file that ends in .zip", param_hint="--out")
    assignment, _ = load_assignment(assignment_name)
    write_bundle(assignment, out, extra)
    points = assignment.model_copy(update={"manual": []}).max_score
    click.echo(f"Wrote {out}. Set the autograder's points to {spelt(points)}.")
    if assignment.manual:
        names = ", ".join(component.name for component in assignment.manual)
        click.echo(f"Add these as manually graded questions: {names}.")
