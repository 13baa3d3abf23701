"""`optcheck gradescope`: an assignment as an autograder zip."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ._task import extension_option

if TYPE_CHECKING:
    from ..grading.assignment import Assignment
    from ..grading.gradescope.container import Container


@click.command("gradescope", short_help="Build a Gradescope autograder.")
@click.argument("assignment_name", metavar="TASK_OR_TOML")
@extension_option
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
    help="A further Python package that students may import. May be repeated.",
)
@click.option(
    "--apt",
    metavar="PACKAGE",
    multiple=True,
    help="A further Ubuntu package, such as a compiler. May be repeated.",
)
@click.option(
    "--octave/--no-octave",
    default=True,
    help="Whether to install Octave, for work in MATLAB. By default it is installed.",
)
@click.option(
    "--minutes",
    default=10,
    show_default=True,
    type=click.IntRange(1, 40),
    help="The timeout that you have set in Gradescope.",
)
@click.option(
    "--memory-mb",
    default=768,
    show_default=True,
    type=click.IntRange(min=768),
    help="The memory that you have set in Gradescope.",
)
def command(
    assignment_name: str,
    extension: Path | None,
    out: Path,
    extra: tuple[str, ...],
    apt: tuple[str, ...],
    octave: bool,
    minutes: int,
    memory_mb: int,
) -> None:
    """Build the zip to upload under Configure Autograder. It holds the assignment's secrets."""
    from ..grading.assignment import load_assignment
    from ..grading.gradescope.bundle import Image, write_bundle
    from ..grading.gradescope.container import Container
    from ..grading.gradescope.programs import needed_programs
    from ..grading.teacher_files.sheet import spelt

    if out.suffix.lower() != ".zip":
        raise click.BadParameter("name a file that ends in .zip", param_hint="--out")
    _check_packages(extra, apt)
    assignment, _ = load_assignment(assignment_name, extension)
    programs, container = needed_programs(assignment, octave), Container(minutes, memory_mb)
    packages = [(package, program) for program, package in programs.items() if package]
    packages += [(package, "") for package in apt]
    write_bundle(assignment, out, Image(extra, tuple(packages)), container)
    points = assignment.model_copy(update={"manual": []}).max_score
    click.echo(f"Wrote {out}. Set the autograder's points to {spelt(points)}.")
    if assignment.manual:
        names = ", ".join(component.name for component in assignment.manual)
        click.echo(f"Add these as manually graded questions: {names}.")
    for line in (*_installs(packages, programs), *_limits(assignment, container)):
        click.echo(line)


def _check_packages(extra: tuple[str, ...], apt: tuple[str, ...]) -> None:
    if any(re.match(r"(?i)\s*optcheck(?![\w.-])", name) for name in extra):
        reason = "the zip has its own copy of optcheck, and that name on PyPI is someone else's"
        raise click.BadParameter(reason, param_hint="--require")
    for name in apt:
        if not re.fullmatch(r"[a-z0-9][\w.+:=~-]*", name):
            raise click.BadParameter(f"{name!r} is not one package's name", param_hint="--apt")


def _installs(packages: list[tuple[str, str]], programs: dict[str, str | None]) -> Iterator[str]:
    if names := list(dict.fromkeys(package for package, _ in packages)):
        hint = " If nobody uses MATLAB, --no-octave builds faster." * ("octave" in names)
        yield f"It installs {', '.join(names)}.{hint}"
    if unknown := [program for program, package in programs.items() if not package]:
        yield f"The commands also need {', '.join(unknown)}. Be sure to name a package with --apt."


def _limits(assignment: "Assignment", container: "Container") -> Iterator[str]:
    from ..isolation import Limits

    fitted = container.fitted(Limits(**assignment.limits)).memory_mb  # type: ignore[arg-type]
    yield (
        f"It keeps within {container.minutes:g} min and {container.memory_mb} MB, of which a "
        f"solver gets {fitted} MB. Gradescope's settings must allow as much."
    )
    if (asked := assignment.limits.get("memory_mb", 0)) > fitted:
        yield f"For the {asked} MB in the assignment, raise Gradescope's memory and --memory-mb."
