"""Lab 3: BFGS on a quadratic."""

from dataclasses import dataclass

import numpy as np

from ... import plots
from ..measurements import distinct, where
from ..page import Page
from ..panels import THEORY, log_ticks, panels, with_legend
from ..quadratic import gradient_bound
from ..words import fractions, listing, marked, number
from . import claims, pitfalls, runs
from .runs import CENTRES, EXACT, EXAMPLE, FIXED, RULES, TOL, WIDTHS, Accuracy, Cluster

TITLE = "Lab 3. BFGS on a quadratic"


@dataclass(frozen=True)
class Sizes:
    ns: tuple[int, ...]
    cluster_ns: tuple[int, ...]
    instances: int


DEFAULT = Sizes((2, 5, 10, 20, 30, 50), (5, 10, 20, 50, 100), 15)
FULL = Sizes((2, 5, 10, 20, 30, 50, 75, 100), (5, 10, 20, 50, 100), 100)


def write(page: Page, sizes: Sizes) -> None:
    page.heading("Problem and method")
    page.text(
        f"""Minimise ½xᵀAx − bᵀx from x = 0 and H = I, along d = −H∇f, until ‖∇f‖ < {number(TOL)}.
        After a step s that changes the gradient by r,"""
    )
    page.formulas("H ← (I − srᵀ/sᵀr) H (I − rsᵀ/sᵀr) + ssᵀ/sᵀr")
    page.text(
        """The step is exact, −∇fᵀd / dᵀAd, or is found to 1e−6 by golden section on a bracket that
        doubles from 0.05. Norms are 2-norms.""",
        f"""Sizes: {sizes.instances} instances a point; n = {listing(sizes.ns)} for A = DᵀD, and
        {listing(sizes.cluster_ns)} for the clusters.""",
    )
    _example(page)
    points = runs.accuracy(page, sizes.ns, sizes.instances)
    _accuracy(page, points)
    clusters = runs.clusters(page, sizes.cluster_ns, sizes.instances)
    _clusters(page, clusters)
    page.conclude(
        [
            claims.linear_in_n(points, clusters),
            claims.exact_steps_are_more_accurate(points),
            claims.spread_matters_more(clusters),
            claims.falls_exponentially(*_gradient_norms(page)),
        ]
    )
    pitfalls.write(page)


def _example(page: Page) -> None:
    page.heading("A worked example")
    matrix = [" ".join(f"{v:.0f}" for v in row) for row in EXAMPLE.A]
    page.formulas(
        f"A = {matrix[0]}      b = {fractions(EXAMPLE.b)}      x* = {fractions(EXAMPLE.minimiser)}",
        *(f"    {row}" for row in matrix[1:]),
    )
    rows = []
    for rule in RULES:
        result, outcome = runs.solve(page, rule, EXAMPLE, "the worked example")
        rows.append([rule, marked(result.nit, outcome), *runs.errors(EXAMPLE, result)])
    page.table(["Rule", "Steps", "‖x − x*‖", "‖H − A⁻¹‖"], rows, "example")
    page.text("A program that counts its last test of ‖∇f‖ as an iteration reports one more.")


def _accuracy(page: Page, points: list[Accuracy]) -> None:
    page.heading("Iterations and errors against n")
    page.text("A = DᵀD for an invertible D of whole numbers from −2 to 2. All figures are medians.")
    page.records("accuracy", points)
    ns, (figure, axes) = distinct(points, "n"), panels(3, 3.8)
    columns = {"iterations": "iterations", "error_in_x": "‖x − x*‖", "error_in_H": "‖H − A⁻¹‖"}
    for ax, (field, label) in zip(axes, columns.items(), strict=True):
        for rule, size in zip(RULES, (7, 4), strict=True):
            own = where(points, rule=rule)
            values = [getattr(point, field) for point in own]
            ax.plot(
                ns,
                values,
                markersize=size,
                label=marked(rule, [o for p in own for o in p.outcomes]),
            )
        ax.set(xlabel="n", ylabel=label, yscale="linear" if field == "iterations" else "log")
    bounds = [point.bound_on_x for point in where(points, rule=EXACT)]
    for ax, bound in zip(axes, (ns, bounds), strict=False):
        ax.plot(ns, bound, label="bounds: n exact steps, and tol / least eigenvalue", **THEORY)
    page.figure("accuracy", with_legend(figure), "Iterations and errors in x and H against n")
    page.text(
        """Exact steps end the run after n iterations. Golden section may need further ones, which
        also repair its x, so the two errors in x can draw together as n grows."""
    )
    rows = [
        [p.n, p.rule, marked(p.iterations, p.outcomes), p.error_in_x, p.error_in_H]
        for p in sorted(points, key=lambda point: point.n)
    ]
    page.table(["n", "Rule", "Iterations", "‖x − x*‖", "‖H − A⁻¹‖"], rows)


def _clusters(page: Page, clusters: list[Cluster]) -> None:
    page.heading("Clustered eigenvalues")
    page.text(
        """A = QDQᵀ, with Q a random rotation and D uniform over an interval about the centre. The
        steps are exact, so the iterates are those of conjugate gradients. With κ the ratio of the
        interval's ends, ‖∇f‖ after j steps is then at most 2√κ ((√κ − 1)/(√κ + 1))ʲ of its first
        value, and n steps suffice. All figures are mean iterations."""
    )
    page.records("clusters", clusters)
    ns, (figure, axes) = distinct(clusters, "n"), panels(2, sharey=True)
    for ax, width in zip(axes, WIDTHS, strict=True):
        rows = []
        for centre in CENTRES:
            own = where(clusters, width=width, centre=centre)
            label = marked(f"centre {centre}", [o for p in own for o in p.outcomes])
            (line,) = ax.plot(ns, [c.iterations for c in own], label=label)
            ax.plot(ns, [c.bound for c in own], **THEORY | {"color": line.get_color()})
            cells = [marked(c.iterations, c.outcomes) for c in own]
            rows.append([centre, own[0].condition, *cells])
        ax.set(xlabel="n", ylabel="mean iterations", title=width)
        log_ticks(ax, ns)
        ax.label_outer()
        page.table([f"Centre ({width})", "κ", *(f"n = {n}" for n in ns)], rows)
    axes[0].plot([], [], label="bound, in the same colour", **THEORY)
    axes[0].set_ylim(bottom=0)
    axes[0].yaxis.get_major_locator().set_params(integer=True, steps=[1, 2, 5, 10])
    page.figure("clusters", with_legend(figure, 6), "Mean iterations against n for each cluster")
    page.text(
        """A width in proportion to the centre leaves κ the same. The centre then matters only
        through the size of the first gradient."""
    )


def _gradient_norms(page: Page) -> tuple[dict[str, list[float]], list[float]]:
    """Draws ‖∇f‖ by iteration, and returns it for each cluster and for DᵀD."""
    page.heading("The gradient norm by iteration")
    curves, bounds = {}, {}
    for centre in CENTRES:
        problem, name = runs.clustered(page, FIXED, centre, 10, 0), f"centre {centre}"
        result, outcome = runs.solve(page, EXACT, problem, name, history=True)
        low, high = runs.ends(FIXED, centre)
        factor, rate = gradient_bound(high / low, conjugate=True)
        norms = curves[marked(name, outcome)] = [entry.error for entry in result.history]
        bounds[marked(name, outcome)] = norms[0] * factor * rate ** np.arange(len(norms))
    result, outcome = runs.solve(
        page, EXACT, runs.integer_quadratic(page, 10, 0), "DᵀD", history=True
    )
    wide = [entry.error for entry in result.history]
    everything = curves | {marked("DᵀD, for contrast", outcome): wide}
    title = "Exact steps, n = 10, clusters of width 10"
    figure = plots.convergence(everything, bounds=bounds, tol=TOL, ylabel="‖∇f‖", title=title)
    page.figure("gradient-norms", figure, "The gradient norm by iteration for each cluster")
    page.text(
        """Each cluster gives a rate of its own. With widely spread eigenvalues the bound promises
        little, and the run ends only because n steps exhaust the space."""
    )
    page.curves("gradient-norms", ["gradient_norm"], everything)
    return curves, wide
