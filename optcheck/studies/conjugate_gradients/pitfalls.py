"""Where lab 2 commonly goes wrong."""

import numpy as np

from ... import plots
from ..page import Page
from ..quadratic import gradient_bound, with_spectrum
from ..words import marked, number
from .runs import CONJUGATE, TOL, Run, solve, summarise

_N, _K = 1000, 2000
_SMALL = 48


def ill_conditioned(page: Page) -> list[Run]:
    """CG without restarts on small dense matrices whose eigenvalues grow geometrically."""
    runs = []
    for k in (10, 100, 1000, 10**6):
        problem = with_spectrum(page.rng("dense", k), np.geomspace(1, k, _SMALL), rotate=True)
        solved = solve(page, CONJUGATE, problem, f"dense, k = {k}", restart=None)
        runs.append(summarise(CONJUGATE, problem, k, *solved))
    return runs


def write(page: Page, hard: list[Run]) -> None:
    page.heading("Common pitfalls")
    _flattering_spectrum(page)
    page.heading("Stopping conjugate gradients after n steps", 3)
    page.text(
        f"""Rounding destroys the conjugacy that the promise of n steps rests on. These matrices
        are dense, with n = {_SMALL} eigenvalues in geometric progression, and nothing is
        restarted."""
    )
    rows = [[r.k, marked(r.iterations, r.outcome), r.iterations / r.n] for r in hard]
    page.table(["k", "Steps", "Steps / n"], rows, "beyond-n")


def _flattering_spectrum(page: Page) -> None:
    page.heading("Testing on a spectrum that flatters conjugate gradients", 3)
    spectra = {
        "one cluster (1 to 2) and an outlier": np.append(np.linspace(1, 2, _N - 1), _K),
        "evenly spaced": np.linspace(1, _K, _N),
        "geometric": np.geomspace(1, _K, _N),
    }
    curves, rows = {}, []
    for name, eigenvalues in spectra.items():
        problem = with_spectrum(page.rng("spectrum"), eigenvalues, rotate=False)
        result, outcome = solve(page, CONJUGATE, problem, name, history=True)
        norms = np.array([entry.error for entry in result.history])
        curves[marked(name, outcome)] = norms / norms[0]
        rows.append([name, marked(result.nit, outcome)])
    factor, rate = gradient_bound(_K, conjugate=True)
    bound = factor * rate ** np.arange(max(map(len, curves.values())))
    figure = plots.convergence(
        curves,
        bounds={"bound for any spectrum": bound},
        ylabel="‖∇f‖ over its first value",
        title=f"Conjugate gradients until ‖∇f‖ < {number(TOL)}, n = {_N}, k = {_K}",
    )
    page.text(
        """The condition number bounds the count but does not set it. An outlier costs only a few
        steps, so a generator that puts one eigenvalue at k and the rest near 1 hardly tests k at
        all. State how the eigenvalues are drawn, and the seed, or nobody can repeat the table."""
    )
    page.table([f"Eigenvalues from 1 to {_K}", "Steps"], rows, "spectra")
    page.figure("spectra", figure, "Convergence on three spectra of one condition number")
    page.curves("spectra-curves", ["relative_gradient_norm"], curves)
