"""`optcheck solve`: a problem from files."""

from pathlib import Path
from typing import Any

import click

from ._stored import KINDS, OUTPUT, finish, parameters


@click.command("solve", short_help="Solve a problem that is stored in files.", epilog=KINDS)
@parameters
@click.option(
    "--save",
    type=OUTPUT,
    help="Write the answer: all of it to .json, .npz or .mat; x alone to .csv, .txt or .npy.",
)
def command(save: Path | None, **call: Any) -> None:
    """Solve a problem with the reference solver, and certify the result.

    \b
    optcheck solve lp model.mps --save answer.json

    Exits with 0 if the result is certified, also as infeasible, unbounded or disjoint; with 1 if
    it is not; and with 2 for a wrong call or file.
    """
    from ..stored.commands import Call, solve

    finish(solve, Call(**call), save)
