"""Every family, in the order of the index."""

from .data import files
from .families import (
    bfgs,
    derivatives,
    lasso,
    line_searches,
    linear_programs,
    linear_systems,
    proximal,
    scalar,
    smooth,
    tetrahedra,
)
from .model import Experiment

FAMILIES = (
    scalar.FAMILY,
    smooth.FAMILY,
    line_searches.FAMILY,
    derivatives.FAMILY,
    linear_systems.FAMILY,
    bfgs.FAMILY,
    linear_programs.FAMILY,
    tetrahedra.FAMILY,
    lasso.FAMILY,
    proximal.FAMILY,
)


def experiment_named(name: str) -> Experiment:
    known = {e.name: e for family in (*FAMILIES, files.FAMILY) for e in family.experiments}
    if name not in known:
        raise ValueError(f"There is no experiment {name!r}. There are {', '.join(known)}.")
    return known[name]
