"""Where lab 4 commonly goes wrong."""

import numpy as np

import oracles

from ...labs import PAIR, B, C, Pair, constraints
from ..page import Page
from ..panels import HOLLOW, log_ticks, panels, with_legend
from ..words import number
from .runs import Units, by_linprog, lab_method

# The example with Q's last vertex moved onto P's. That vertex is the optimum, and is degenerate.
SHARED_VERTEX: Pair = PAIR[0], np.vstack([PAIR[1][:3], PAIR[0][3]])


def write(page: Page, units: list[Units]) -> None:
    page.heading("Common pitfalls")
    _units(page, units)
    _multipliers(page)
    _stray_term(page)


def _units(page: Page, units: list[Units]) -> None:
    page.heading("Trusting the test max|y| > M", 3)
    page.text(
        """The first three multipliers are prices per unit of length, so shrinking a pair a
        thousandfold makes them a thousand times as large, and a fixed M mistakes that for
        infeasibility. Below are the same colliding pairs in other units. One that only touches is
        not counted as misjudged, since rounding its coordinates may truly part it.
        `reference.intersect_tetrahedra` calls a pair separate only when it has a plane to show."""
    )
    page.records("units", units)
    scales, (figure, (ax,)) = [row.scale for row in units], panels(1, 4.0)
    series = {
        "lab's method: called separate": [row.called_separate for row in units],
        "lab's method: other failure": [row.other_failures for row in units],
        "intersect_tetrahedra: any failure": [row.reference_wrong for row in units],
    }
    for (label, counts), look in zip(series.items(), ({}, HOLLOW, {}), strict=True):
        ax.plot(scales, counts, label=label, **look)
    log_ticks(ax, scales)
    ax.set(xlabel="factor on the coordinates", ylabel=f"pairs, of {units[0].pairs} that collide")
    page.figure("units", with_legend(figure, 2), "Misjudged pairs against the unit of length")
    page.table(["Factor", *scales], [[label, *counts] for label, counts in series.items()])


def _multipliers(page: Page) -> None:
    page.heading("Judging multipliers by their distance from another solver's", 3)
    A, ours = constraints(SHARED_VERTEX), lab_method(SHARED_VERTEX)
    primal, dual = by_linprog(SHARED_VERTEX)
    page.text(
        """Move the last vertex of the example's Q onto that of P. The optimum then has fewer than
        five positive weights, and many y are optimal. A second trap is the sign: `linprog`
        minimises −cᵀx, so its marginals are −y. `oracles.check_lp` tells the two cases apart, and
        distance does not."""
    )
    candidates = {
        "the lab's method": ours.y,
        "linprog on the dual": dual.x,
        "linprog's marginals, negated": -primal.eqlin.marginals,
        "linprog's marginals, as they come": primal.eqlin.marginals,
    }
    rows = [
        [
            name,
            *np.round(y, 9),
            B @ y,
            abs(y - ours.y).max(),
            oracles.check_lp(C, A, B, ours.x, y, maximize=True).outcome,
        ]
        for name, y in candidates.items()
    ]
    headers = ["y from", "y₁", "y₂", "y₃", "y₄", "y₅", "bᵀy", "Distance", "Verdict"]
    page.table(headers, rows, "multipliers")


def _stray_term(page: Page) -> None:
    page.heading("A stray term in the Newton system", 3)
    A, x, y, r = constraints(PAIR), np.ones(8), np.ones(5), 0.1
    K = np.block([[np.zeros((5, 5)), A], [A.T, np.eye(8)]])
    right, wrong = (
        np.linalg.norm(B - A @ (x + np.linalg.solve(K, np.append(top, C - A.T @ y + r / x))[5:]))
        for top in (B - A @ x, B - A @ x - r / y)
    )
    page.text(
        f"""Some notes add −rY⁻¹e to b − Ax. That term belongs to the form Ax ≤ b, where y ≥ 0 has
        a barrier of its own; here y is free, and may pass through 0. The constraints are linear,
        so a full Newton step must meet them. From the example's start it leaves
        ‖b − Ax‖ = {number(right)}, and with the stray term {number(wrong)}."""
    )
