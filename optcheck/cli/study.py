"""`optcheck study`: the labs' experiments, as illustrated pages."""

from pathlib import Path

import click


@click.command("study", short_help="Run the labs' experiments.")
@click.argument("name", required=False)
@click.option(
    "--out",
    default="reports",
    show_default=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Pages, figures and CSV files go to the folder labs in here.",
)
@click.option("--seed", default=0, show_default=True, type=click.IntRange(0), help="Of the data.")
@click.option("--full", is_flag=True, help="Use the labs' full sizes, which takes some minutes.")
def command(name: str | None, out: Path, seed: int, full: bool) -> None:
    """Run a lab's experiments with the reference solvers, test its claims, and write its page.

    NAME is newton, conjugate-gradients, bfgs, tetrahedra or lasso, which are labs 1 to 5. Without
    it, all five run. The exit code is 1 if a run that should succeed fails its certificate.
    """
    from ..studies.catalogue import STUDIES, run_study

    if name is not None and name not in STUDIES:
        raise click.UsageError(f"No such study {name!r}. The studies are {', '.join(STUDIES)}.")
    faults = 0
    for chosen in [name] if name else STUDIES:
        page = run_study(chosen, out / "labs", seed=seed, full=full)
        click.echo(f"{out / 'labs' / chosen}.md: {page.certificates.summary}")
        for claim in page.claims:
            click.echo(f"  {claim.statement} {claim.verdict}")
        faults += page.certificates.faults
    if faults:
        raise SystemExit(1)
