"""`optcheck certify`: a stored answer, whoever computed it."""

from typing import Any

import click

from ._stored import KINDS, finish, parameters


@click.command("certify", short_help="Judge an answer that is stored in files.", epilog=KINDS)
@parameters
def command(**call: Any) -> None:
    """Judge a stored answer by its certificate, whichever program computed it.

    \b
    optcheck certify lasso A=a.csv b=b.csv lam=5 x=x.csv

    Exits with 0 if it passed, 1 if it failed or is inconclusive, and 2 for a wrong call or file.
    """
    from ..stored.commands import Call, certify

    finish(certify, Call(**call))
