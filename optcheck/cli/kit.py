"""`optcheck kit`: what a teacher hands out."""

from pathlib import Path

import click

from ..errors import InputError
from ..phrases import listed
from ._task import extension_option


@click.command("kit", short_help="Write what students need to check their work.")
@click.argument("assignment_name", metavar="TASK_OR_TOML")
@extension_option
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to hand out.",
)
@click.option("--octave", is_flag=True, help="Write the starters for MATLAB and Octave.")
@click.option("--with-adapters", is_flag=True, help="Also hand out the whole class's adapters.")
def command(
    assignment_name: str, extension: Path | None, out: Path, octave: bool, with_adapters: bool
) -> None:
    """Write an assignment.toml, a starter and instructions for the students.

    They hold no seed, hidden case, model solution or student's name. With them a student runs
    `optcheck check assignment.toml PATH`, and sees the mark out of what is visible.
    """
    from .. import atomic
    from ..grading.assignment import load_assignment
    from ..grading.kit.contents import make_kit

    assignment, inputs = load_assignment(assignment_name, extension)
    if inputs and inputs[0].resolve().is_relative_to(out.resolve()):
        raise InputError(out, f"holds your own {inputs[0].name}; choose another folder for the kit")
    path = inputs[0] if inputs else Path(assignment_name)
    kit = make_kit(assignment, path, with_adapters=with_adapters, octave=octave)
    with atomic.Folder(out, inputs=inputs, part="kit") as folder:
        folder.require_free(name for name, text in kit.files.items() if _differs(out / name, text))
        for name, text in kit.files.items():
            folder.write(name, text)
            click.echo(f"Wrote {out / name}")
    for remark in kit.remarks:
        click.echo(f"Note: {remark}")
    tops = {name.partition("/")[0] for name in kit.files}
    if others := sorted(entry.name for entry in out.iterdir() if entry.name not in tops):
        click.echo(f"Warning: {out} also holds {listed(others)}, which is no part of the kit.")
    click.echo("Students run: optcheck check assignment.toml THEIR_WORK")


def _differs(path: Path, text: str) -> bool:
    return not (path.is_file() and path.read_bytes() == text.encode())
