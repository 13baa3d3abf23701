"""Lab 2: gradient descent, steepest descent and conjugate gradients."""

from dataclasses import dataclass

from ..measurements import distinct, median, outcomes, where
from ..page import Page
from ..panels import THEORY, panels, with_legend
from ..words import decimals, listing, marked, number
from . import claims, examples, pitfalls
from .runs import CONTROL, DESCENT, METHODS, SEARCHES, STEEPEST, TOL, Run, grid, searches

TITLE = "Lab 2. Gradient descent, steepest descent and conjugate gradients"


@dataclass(frozen=True)
class Sizes:
    ns: tuple[int, ...]
    ks: tuple[int, ...]
    searched: tuple[tuple[int, int], ...]
    """The (n, k) at which the 1-D searches are compared."""
    restarts: tuple[int, ...] = (1, 2, 5, 10, 100)


DEFAULT = Sizes((10, 100, 1000), (1, 10, 100, 300, 1000), ((10, 1), (1000, 100)))
FULL = Sizes(
    (10, 100, 500, 1000, 3000, 5000, 10000),
    (1, 10, 100, 200, 300, 500, 700, 1000, 2000),
    ((10, 1), (10000, 2000)),
)


def write(page: Page, sizes: Sizes) -> None:
    page.heading("Problem and methods")
    page.text(
        f"""Minimise f(x) = ½xᵀAx − bᵀx + const, where A is positive definite with condition number
        k, until ‖∇f‖ < {number(TOL)}. Each iteration sets x ← x + step·p."""
    )
    page.bullets(
        """Gradient descent: p = −∇f, or that at unit length. The step starts at 100, is halved
        until f falls, and is kept.""",
        """Steepest descent: p = −∇f. The step minimises f along p, by the formula −∇fᵀp / pᵀAp or
        by a 1-D search.""",
        """Conjugate gradients: p ← −∇f + βp with β = ‖∇fₖ₊₁‖² / ‖∇fₖ‖², the same step, and a
        restart every n iterations.""",
    )
    page.text(
        f"""Sizes: n = {listing(sizes.ns)}; k = {listing(sizes.ks)}; one quadratic for each pair.
        Its A is diagonal, with entries 1, k and the rest uniform between them. Rotating A would
        change only the rounding. The start is 0, and each entry of the minimiser is 1 to 2 in
        size. Where rounding hides the change of f, the solvers infer it from the slopes."""
    )
    examples.level_lines(page)
    runs = grid(page, sizes.ns, sizes.ks)
    page.records("iterations", runs)
    _iterations(page, runs)
    _minima(page, runs)
    searched = searches(page, sizes.searched)
    page.records("searches", searched)
    _searches(page, searched)
    examples.restarts(page, 100, 100, sizes.restarts)
    hard = pitfalls.ill_conditioned(page)
    page.conclude(claims.judge(runs, searched, hard))
    pitfalls.write(page, hard)


def _iterations(page: Page, runs: list[Run]) -> None:
    page.heading("Iterations T(n, k)")
    ns, ks = distinct(runs, "n"), distinct(runs, "k")
    figure, axes = panels(3, sharey=True)
    for ax, method in zip(axes, METHODS, strict=True):
        own = where(runs, method=method)
        for n in ns:
            counts = [median(own, "iterations", n=n, k=k) for k in ks]
            ax.plot(ks, counts, label=marked(f"n = {n}", outcomes(own, n=n)))
        if method != DESCENT:
            bounds = [median(own, "bound", n=ns[-1], k=k) for k in ks]
            ax.plot(ks, bounds, label=f"bound at n = {ns[-1]}", **THEORY)
        ax.set(xscale="log", yscale="log", title=method)
        ax.set(xlabel="condition number k", ylabel="iterations")
        ax.label_outer()
    page.figure("iterations", with_legend(figure), "Iterations against the condition number")
    page.text("After j exact steps, ‖∇f‖ over its first value is at most")
    page.formulas(
        "steepest descent:     √k ((k − 1)/(k + 1))ʲ       so T grows as k",
        "conjugate gradients:  2√k ((√k − 1)/(√k + 1))ʲ    so T grows as √k",
    )
    for method in METHODS:
        rows = [
            [n, *(marked(r.iterations, r.outcome) for r in where(runs, method=method, n=n))]
            for n in ns
        ]
        page.table([f"{method.capitalize()}, n", *(f"k = {k}" for k in ks)], rows)


def _minima(page: Page, runs: list[Run]) -> None:
    page.heading("The minimum that each method found")
    k = runs[-1].k
    page.text(
        f"""At k = {k}. As the least eigenvalue is 1, the stop rule promises ‖x − x*‖ <
        {number(TOL)}. The largest such error, at any n and k, is
        {max(r.error_in_x for r in runs) / TOL:.2%} of that."""
    )
    rows = []
    for n in distinct(runs, "n"):
        own = where(runs, n=n, k=k)
        found = [marked(decimals(r.minimum_found, 6), r.outcome) for r in own]
        rows.append([n, decimals(own[0].true_minimum, 6), *found])
    page.table(["n", "True minimum", *map(str.capitalize, METHODS)], rows)


def _searches(page: Page, runs: list[Run]) -> None:
    page.heading("The cost of the 1-D search")
    page.text(
        """Each search narrows a bracket to 1e−6. Inner iterations are its rounds in all, or for
        gradient descent the steps tried. Near the minimum, rounding in f misleads a search, and its
        inexact steps break the zigzag, which can even save iterations. As a control, one row
        searches on f − f* = ½(x − x*)ᵀA(x − x*), whose values keep their digits."""
    )
    names = {name: f"steepest descent, {name}" for name in (*SEARCHES, CONTROL)}
    names[STEEPEST] = "steepest descent, exact formula"
    rows = []
    for method in dict.fromkeys([*names, *METHODS]):
        pairs = [(marked(r.iterations, r.outcome), r.inner) for r in where(runs, method=method)]
        rows.append([names.get(method, method), *(cell for pair in pairs for cell in pair)])
    sizes = [f"(n, k) = ({r.n}, {r.k})" for r in where(runs, method=STEEPEST)]
    page.table(["Method", *(head for size in sizes for head in (f"{size}: outer", "inner"))], rows)
