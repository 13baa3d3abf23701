"""What `certify` and `solve` share on the command line."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

KINDS = """\b
KIND        The problem                              An answer
quadratic   A, b: min ½xᵀAx − bᵀx                    x; optionally H, steps
lp          c, A, b: min cᵀx, Ax = b, x ≥ 0;         x; optionally y; or
            or an MPS or LP file                     status=infeasible, unbounded
tetrahedra  P, Q: four vertices each                 point, or point=none
lasso       A, b (or a LIBSVM file), lam:            x
            min ½‖Ax − b‖² + lam‖x‖₁

\b
A=a.csv       CSV, TSV, text, JSON, .npy, .npz, .mat or Matrix Market
x=answer.sol  a solution file of HiGHS, raw or pretty
x=1,2,3       a value in place
lab.mat       every name in a .mat, .npz or JSON file; NAME=… overrides it
x=lab.mat:x1  one variable of such a file
"""
OUTPUT = click.Path(dir_okay=False, path_type=Path)


def _tolerance(ctx: click.Context, param: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    try:
        tol = float(text.replace(",", "."))
    except ValueError:
        tol = math.nan
    if not 0 < tol < math.inf:
        raise click.BadParameter(f"{text!r} is not a positive number, such as 1e-4.")
    return tol


def parameters(function: Callable[..., None]) -> Callable[..., None]:
    kinds = click.Choice(["quadratic", "lp", "tetrahedra", "lasso"], case_sensitive=False)
    for decorate in (
        click.option("--json", "json_path", type=OUTPUT, help="Also write the verdict as JSON."),
        click.option(
            "--index/--no-index",
            default=None,
            help="Skip a table's first column as row numbers, or read it, where that is in doubt.",
        ),
        click.option(
            "--header/--no-header",
            default=None,
            help="Skip a table's first row as column numbers, or read it, where that is in doubt.",
        ),
        click.option("--maximize", is_flag=True, help="For lp: maximise the objective."),
        click.option(
            "--tol",
            metavar="NUMBER",
            callback=_tolerance,
            help="An absolute limit on residuals, gaps and distances, in place of relative ones.",
        ),
        click.argument("arguments", metavar="NAME=FILE...", nargs=-1),
        click.argument("kind", metavar="KIND", type=kinds),
    ):
        function = decorate(function)
    return function


def finish(run: Callable[..., tuple[str, bool]], *arguments: Any) -> None:
    from ..stored.kind import WrongCall

    try:
        text, passed = run(*arguments)
    except WrongCall as error:
        raise click.UsageError(str(error)) from None
    click.echo(text)
    click.get_current_context().exit(0 if passed else 1)
