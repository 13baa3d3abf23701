"""`optcheck verify`: the reference solvers, to markdown reports."""

from pathlib import Path

import click


@click.command("verify", short_help="Verify the reference solvers, and write reports.")
@click.option(
    "--out",
    default="reports",
    show_default=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The index goes here, and the other pages to the folder verify in here.",
)
@click.option(
    "--seed",
    default=0,
    show_default=True,
    metavar="N",
    type=click.IntRange(0),
    help="The same seed gives the same report.",
)
@click.option(
    "--data",
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Also solve every MPS, Matrix Market and LIBSVM file below this folder.",
)
def command(out: Path, seed: int, data: Path | None) -> None:
    """Hold the reference solvers to every suite, to much harder problems and to the labs' worked
    examples, with scipy and cvxpy as second opinions.

    The exit code is 1 if a check fails, and otherwise 2 if a file could not be used.
    """
    from ..reporting.markdown import printable
    from ..verify import catalogue, running
    from ..verify.data.folder import family_of
    from ..verify.report import words, writing

    # Whatever is wrong with the call should come out before the work, not after it.
    families = [*catalogue.FAMILIES, *([family_of(data)] if data else [])]
    folder = writing.open_folder(out, [family.name for family in families])

    findings = []
    for found in running.run(families, seed):
        findings.append(found)
        click.echo(printable(f"{found.family.title}. {words.verdict([found])}"))
        for batch in found.refused:
            click.echo(printable(f"  {batch.label}: {batch.refusal}"))
    index = writing.write(findings, folder, seed)
    click.echo(printable(f"\n{words.verdict(findings)}\nThe report is in {index}."))
    if any(found.failed for found in findings):
        raise SystemExit(1)
    if any(found.refused for found in findings):
        raise SystemExit(2)
