"""Lab 4: tetrahedra by a primal-dual interior-point method."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

import oracles
import reference
from oracles import Outcome

from ... import plots
from ...labs import PAIR
from ..measurements import median, where
from ..page import Page
from ..panels import panels, with_legend
from ..words import fractions, marked, number, span
from . import claims, pitfalls, runs
from .runs import KKT, TOL, Comparison

TITLE = "Lab 4. Tetrahedra by a primal-dual interior-point method"


@dataclass(frozen=True)
class Sizes:
    pairs: int
    """Of each kind."""
    scales: tuple[float, ...]


DEFAULT = Sizes(100, (1e-4, 1e-3, 1e-2, 1.0, 1e3))
FULL = Sizes(100, (1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0, 1e3, 1e5))

_MOVE = np.array([3.0, -2, 0])
_SOLVERS = {"lab's method": "", "linprog, primal": "primal_", "linprog, dual": "dual_"}


def write(page: Page, sizes: Sizes) -> None:
    page.heading("Problem and method")
    page.text(
        """A common point is a weighted mean of P's vertices and also one of Q's. With the vertices
        as columns and the eight weights as x, the tetrahedra meet exactly when this is feasible:"""
    )
    page.formulas(
        "max cᵀx,  Ax = b,  x ≥ 0          A = [    P        −Q    ]      b = (0, 0, 0, 1, 1)",
        "dual: min bᵀy,  z = Aᵀy − c ≥ 0       [ 1 1 1 1   0 0 0 0 ]      c = (1, 2, …, 8)",
        "                                      [ 0 0 0 0   1 1 1 1 ]",
    )
    page.text("From x = y = z = 1 and δ = 0.1, each pass sets r = δ·zᵀx/8 and δ ← 0.2δ, and solves")
    page.formulas(
        "[ 0    A    ] [Δy]   [ b − Ax           ]",
        "[ Aᵀ   X⁻¹Z ] [Δx] = [ c − Aᵀy + rX⁻¹e  ]        Δz = X⁻¹(re − XZe − ZΔx)",
    )
    page.text(
        f"""Here X and Z are diagonal, and e is all ones. The primal and the dual step each go 0.999
        of the way to the boundary, and at most 1. The method stops when ‖b − Ax‖, ‖c − Aᵀy + z‖ and
        zᵀx are below {number(TOL)}. It calls the pair separate once max|y| > M = 1000.""",
        f"""Sizes: {sizes.pairs} colliding and {sizes.pairs} separate pairs, with whole coordinates
        from 1 to 10.""",
    )
    colliding, separate = (runs.draw_pairs(page, sizes.pairs, meet=meet) for meet in (True, False))
    _example(page)
    pairs = [
        runs.compare(page, pair, index, "pair")
        for index, pair in page.track(enumerate(colliding + separate), "against linprog")
    ]
    page.records("pairs", pairs)
    _comparison(page, pairs)
    _figure(page, pairs)
    shared = runs.compare(page, pitfalls.SHARED_VERTEX, 0, "the pair with a shared vertex")
    units = [runs.rescale(colliding, scale) for scale in page.track(sizes.scales, "units")]
    page.conclude(claims.judge(pairs, shared, units))
    pitfalls.write(page, units)


def _example(page: Page) -> None:
    page.heading("A worked example")
    (P, Q), (result, optimal) = PAIR, runs.solve(page, PAIR, "the example")
    point = result.x[:4] @ P
    inside = page.certificates.check("the example's point", oracles.check_intersection(P, Q, point))
    page.formulas(
        *(f"{name}: {' '.join(map(fractions, V))}" for name, V in zip("PQ", PAIR, strict=True)),
        "",
        f"x = {fractions(result.x)}",
        f"y = {fractions(result.y)}",
        f"objective {result.fun:.7f}, after {marked(result.nit, optimal)} passes",
        f"common point {fractions(point)}",
    )
    violations = runs.violations(PAIR, result.x, result.y, result.z)
    page.table(["KKT condition", *KKT], [["largest violation", *violations]], "example")

    apart = P, Q + _MOVE
    plane = reference.intersect_tetrahedra(*apart)
    assert plane.normal is not None
    verdict = oracles.check_separating_plane(*apart, plane.normal, plane.offset)
    between = page.certificates.check("the separating plane", verdict, plane.status)
    figure, (left, right) = panels(2, 5.0, subplot_kw={"projection": "3d"})
    title = marked("The example, with its common point", inside)
    plots.tetrahedra(P, Q, point=point, title=title, ax=left)
    title = marked(f"Q moved by {fractions(_MOVE)}, with a separating plane", between)
    plots.tetrahedra(*apart, normal=plane.normal, offset=plane.offset, title=title, ax=right)
    page.figure("pairs", with_legend(figure), "A colliding and a separate pair of tetrahedra")
    page.text(
        """The optimum is a corner of the overlap, so the point lies on the surfaces. The lab's
        method gives no plane; this one comes from `reference.intersect_tetrahedra`."""
    )


def _comparison(page: Page, pairs: list[Comparison]) -> None:
    page.heading("Against linprog")
    page.text(
        """scipy's `linprog` solves the primal and the dual as separate programs, without presolve.
        Its iterations are simplex pivots, which cost less than Newton steps. For a separate pair
        the primal is infeasible, and the dual is therefore unbounded."""
    )
    rows = []
    for kind, meet in (("colliding", True), ("separate", False)):
        own = where(pairs, meet=meet)
        for solver, prefix in _SOLVERS.items():
            statuses = Counter(getattr(p, f"{prefix}status") for p in own)
            outcome = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
            field = f"{prefix}iterations"
            rows.append(
                [kind, solver, outcome, median(own, field), span(getattr(p, field) for p in own)]
            )
    page.table(["Pairs", "Solver", "Outcome", "Median iterations", "Range"], rows)

    solved = [p for p in pairs if p.kkt is not None]
    measures = {
        "objective, against the primal": "objective_vs_primal",
        "objective, against the dual": "objective_vs_dual",
        "x, largest difference of an entry": "x_difference",
        "y, largest difference of an entry": "y_difference",
        "KKT violation, lab's method": "kkt",
        "KKT violation, linprog": "linprog_kkt",
    }
    rows = []
    for name, field in measures.items():
        values = [getattr(p, field) for p in solved]
        rows.append([name, median(solved, field), max(values), sum(v <= TOL for v in values)])
    page.table([f"Over {len(solved)} optima", "Median", "Largest", f"Within {number(TOL)}"], rows)


def _figure(page: Page, pairs: list[Comparison]) -> None:
    figure, (left, right) = panels(2)
    for kind, meet, shift, hatch in (
        ("colliding", True, -0.2, ""),
        ("separate", False, 0.2, "///"),
    ):
        counts = Counter(p.iterations for p in where(pairs, meet=meet))
        heights, positions = list(counts.values()), np.array(list(counts)) + shift
        left.bar(positions, heights, 0.4, hatch=hatch, edgecolor="white", label=kind)
    if failed := where(pairs, outcome=Outcome.FAILED):
        left.plot([p.iterations for p in failed], [0] * len(failed), "kx", ms=9, label="failed")
    left.set(xlabel="passes of the lab's method", ylabel="pairs")
    left.xaxis.get_major_locator().set_params(integer=True)
    left.legend()

    solved = [p for p in pairs if p.kkt is not None]
    fields = {"objective": "objective_vs_primal", "x": "x_difference", "y": "y_difference"}
    for label, field in fields.items():
        values = np.maximum(sorted(getattr(p, field) for p in solved), np.finfo(float).eps)
        right.plot(np.arange(1, len(values) + 1), values, linestyle="", markersize=3, label=label)
    right.axhline(TOL, color="#666666", linestyle=":", marker="", label=f"tolerance {number(TOL)}")
    right.set(xlabel="colliding pairs, sorted", ylabel="difference from linprog", yscale="log")
    right.legend(loc="upper left", frameon=True, edgecolor="none")
    page.figure("linprog", figure, "Passes, and differences from linprog")
    page.text(
        """Where several x or y are optimal, an interior-point method ends among them and the
        simplex method at a corner. Both are right, however far apart they are."""
    )
