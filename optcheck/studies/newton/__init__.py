"""Lab 1: gradient descent and Newton's method."""

from dataclasses import dataclass

import numpy as np

from ... import plots
from ...labs import STARTS
from ..measurements import outcomes, where
from ..page import Page
from ..panels import HOLLOW, THEORY, panels, with_legend
from ..words import listing, marked, number
from . import claims, pitfalls
from .runs import (
    ARMIJO,
    BACKTRACKING,
    CONSTANT,
    MAX_PASSES,
    METHODS,
    SHRINK,
    TOL,
    Count,
    count_passes,
    predicted_passes,
    solve,
)

TITLE = "Lab 1. Gradient descent and Newton's method"


@dataclass(frozen=True)
class Sizes:
    widths: tuple[float, ...]
    """The counts are taken again with central differences of each of these widths."""


DEFAULT, FULL = Sizes((1e-3,)), Sizes((1e-2, 1e-3, 1e-4))


def write(page: Page, sizes: Sizes) -> None:
    page.heading("Problem and methods")
    page.text("Minimise f(x) = Σᵢ α^((i−1)/(n−1)) xᵢ², whose condition number is α. Each pass sets")
    page.formulas("x ← x − step·d")
    page.bullets(
        f"Gradient descent: d = ∇f. The step is multiplied by {SHRINK} until f falls, and kept.",
        "Newton, constant: d = H⁻¹∇f, and the step never changes.",
        f"""Newton, backtracking: each pass starts from the given step, and multiplies it by
        {SHRINK} until f(x − step·d) ≤ f(x) − c·step·∇fᵀd, with c = {ARMIJO}.""",
    )
    page.text(
        f"""A run ends after the pass whose max|dᵢ| ≤ {number(TOL)}, or after {MAX_PASSES} passes.
        The sizes are the lab's own, n = {listing(STARTS)}, and so are the starts. Nothing here is
        random."""
    )
    page.formulas(*(f"n = {n}: {' '.join(f'{v:.2f}' for v in x)}" for n, x in STARTS.items()))

    counts = count_passes(page)
    page.records("passes", counts)
    page.heading("Passes against n and α")
    page.text(
        """Each cell is the published count / ours, at step 0.01. A star marks an exact tie, where
        rounding decides the count."""
    )
    _counts_table(page, where(counts, step=0.01))
    page.heading("Passes against the step")
    by_step = where(counts, n=10, alpha=1)
    page.text("Again published / ours, now at n = 10 and α = 1.")
    _counts_table(page, by_step)
    for h in sizes.widths:
        equal = [c.passes == c.published for c in count_passes(page, h)]
        page.text(
            f"""Both tables use exact derivatives. With central differences of width {number(h)},
            {sum(equal)} of the {len(equal)} unstarred counts equal the published ones."""
        )
    _steps_figure(page, by_step)
    _long_steps(page)
    page.conclude(claims.judge(counts))
    pitfalls.write(page, counts)


def _counts_table(page: Page, counts: list[Count]) -> None:
    rows: dict[tuple[int, int, float], list[str]] = {}
    for c in counts:
        cell = f"{c.published}{'*' * c.tie} / {marked(c.passes, c.outcome)}"
        rows.setdefault((c.n, c.alpha, c.step), []).append(cell)
    headers = ["n", "α", "Step", *(name[0].upper() + name[1:] for name in METHODS)]
    page.table(headers, [[*setting, *cells] for setting, cells in rows.items()])


def _steps_figure(page: Page, counts: list[Count]) -> None:
    figure, (ax,) = panels(1)
    for method in METHODS:
        look = HOLLOW if method == CONSTANT else {"markersize": 5}
        own = where(counts, method=method)
        points = [c.step for c in own], [c.passes for c in own]
        ax.plot(*points, linestyle="", label=marked(method, outcomes(own)), **look)
    grid = np.arange(1, 196) / 100
    theory = [predicted_passes(abs(STARTS[10]).max(), step) for step in grid]
    ax.plot(grid, theory, label="theory for Newton, constant", zorder=1, **THEORY)
    ax.set(xlabel="step", ylabel="passes", yscale="log", title="n = 10, α = 1")
    page.figure("steps", with_legend(figure, 2), "Passes against the step for the three methods")
    page.text(
        """Newton's direction is x itself, so a constant step multiplies x by 1 − step, and the
        count is 1 + ⌈ln(tol / max|x₀|) / ln|1 − step|⌉. Gradient descent at α = 1 multiplies x by
        1 − 2·step, so its best step is ½ where Newton's is 1."""
    )


def _long_steps(page: Page) -> None:
    page.heading("Newton with steps that are too long")
    figure, axes = panels(3, 3.8, sharey=True)
    curves = {}
    for ax, step in zip(axes, (1.5, 1.7, 1.9), strict=True):
        runs = {}
        for method in (CONSTANT, BACKTRACKING):
            result, outcome = solve(page, method, 10, 1, step, history=True)
            values = [entry.fun for entry in result.history]
            runs[marked(method, outcome)] = curves[f"{method}, step {step}"] = values
        k = np.arange(max(map(len, runs.values())))
        theory = {"theory: f(x₀)·(1 − step)²ᵏ": values[0] * (1 - step) ** (2 * k)}
        plots.convergence(
            runs, bounds=theory, xlabel="pass k", ylabel="f(x)", title=f"step {step}", ax=ax
        )
        ax.label_outer()
    page.figure("long-steps", with_legend(figure), "f by pass for both Newton variants")
    page.curves("long-steps", ["f"], curves)
    page.text(
        f"""A constant step overshoots the minimum at every pass, and its curve lies on the dashed
        theory. Backtracking shrinks the step to at most 2(1 − c) = {2 * (1 - ARMIJO):g}, and is the
        faster the nearer to 1 it lands."""
    )
