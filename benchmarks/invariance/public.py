"""The Netlib programs and the regression sets, with right and wrong answers."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

import reference
from optcheck.readers.libsvm import read_libsvm
from optcheck.readers.mps import read_mps
from oracles.exact import lasso_gap
from oracles.generators import Draw

from . import programs, regressions
from .trial import Subject


def subjects(folder: Path) -> Iterator[tuple[str, Subject]]:
    """Each with the name of its collection."""
    for path in sorted(folder.glob("netlib/*.mps")):
        case = solvable(folder, path.stem)
        subject = Subject(partial(_always, case), programs.CHANGES, programs.by_general_form)
        yield "Netlib, with an optimum", subject
    for path in sorted(folder.glob("netlib_infeasible/*.mps")):
        case = replace(_program(path), status="infeasible")
        yield (
            "Netlib, infeasible",
            Subject(partial(_always, case), programs.CHANGES, programs.by_status),
        )
    for name, runs in _expected(folder)["regression"].items():
        for run in runs:
            make = _regression(folder / "regression" / name, run["lam"])
            yield "Regression sets", Subject(make, regressions.CHANGES, regressions.by_lasso)


def _expected(folder: Path) -> dict:
    return json.loads((folder / "expected.json").read_text(encoding="utf-8"))


def _always(case: programs.Case, draw: Draw) -> programs.Case:
    return case


def _program(path: Path) -> programs.Case:
    m = read_mps(path)
    A, b, n = np.vstack([m.A_ub.toarray(), m.A_eq.toarray()]), np.r_[m.b_ub, m.b_eq], len(m.c)
    x = np.clip(0, *m.bounds.T)
    return programs.Case(
        np.zeros((n, n)), m.c, A, b, len(m.b_ub), m.bounds, x[None], (False,), 0 * b
    )


def solvable(folder: Path, name: str) -> programs.Case:
    """An optimum, a feasible point that is 1% worse, and a point that is 1% better."""
    path, published = (
        folder / "netlib" / f"{name}.mps",
        _expected(folder)["netlib"][name]["objective"],
    )
    case = _program(path)
    c, A_ub, b_ub, A_eq, b_eq, bounds = case.arguments
    best = linprog(*case.arguments)
    if abs(read_mps(path).objective(best.fun) - published) > 1e-12 * abs(published):
        raise ValueError(f"HiGHS misses the published optimum of {path.name}")
    margin = abs(best.fun) / 100
    worse = linprog(c, np.vstack([A_ub, -c]), np.r_[b_ub, -best.fun - margin], A_eq, b_eq, bounds)
    X = np.array([best.x, worse.x, best.x * (1 - margin / best.fun)])
    y = np.r_[best.ineqlin.marginals, best.eqlin.marginals]
    return replace(case, X=X, right=(True, False, False), y=y)


def _regression(path: Path, lam: float) -> partial:
    A, b = read_libsvm(path)
    x = reference.barrier_lasso(A, b, lam).x
    if lasso_gap(A, b, lam, x) > 1e-10 * (b @ b):
        raise ValueError(f"the exact gap does not confirm the minimiser for {path.name}")
    return partial(regressions.around, A=A, b=b, lam=lam, x=x)
