"""Solving a linear program to the last digits, whatever the magnitudes in it.

HiGHS's tolerances are absolute, so it overlooks a cost of 1e-12 and stumbles on a bound of 1e18.
It is therefore asked for a correction to the best answer so far, in that answer's own units, and
again until nothing is left to correct (Gleixner, Steffy and Wolter's iterative refinement).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays import Array
from .._blocks import greatest, totals
from .dual import TIE, Multipliers
from .primal import Point
from .program import Program

_TIGHT = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
# A bound this many units away is left out, or moved in to there. Five rounds then reach 1e30.
FAR = 1e6
_ROUNDS = 12


@dataclass(frozen=True)
class Solution:
    status: str
    """`optimal`, `infeasible`, `unbounded` or `unknown`."""
    x: Array
    y: Array


def no_solution(lp: Program, status: str = "unknown") -> Solution:
    return Solution(status, 0 * lp.c, 0 * lp.b)


def solutions(lp: Program, start: Array | None = None) -> Iterator[Solution]:
    """Ever better answers from `start` on, and lastly HiGHS's to the program as it was given."""
    x, y = lp.origin() if start is None else start, 0 * lp.b
    for _ in range(_ROUNDS):
        yield (found := _corrected(Multipliers(Point(lp, x), y)))
        if found.status != "optimal" or (np.array_equal(found.x, x) and np.array_equal(found.y, y)):
            break
        x, y = found.x, found.y
    yield _highs(lp)


def units(at: Point) -> tuple[Array, Array]:
    """Of the rows and the variables, such that the point and the entries of A are near 1."""
    E, sizes = at.lp.entries, at.sizes
    rows, columns = np.where(sizes.constraints > 0, sizes.constraints, 1), sizes.variables
    # HiGHS drops tiny entries, so even out the logarithms of those that bind.
    B = E.only(~sizes.loose[E.i])
    in_row, in_column = (np.bincount(k, minlength=n).clip(1) for k, n in ((B.i, B.m), (B.j, B.n)))
    for _ in range(4):
        logs = np.log(B.a * columns[B.j] / rows[B.i])
        rows = rows * np.exp(totals(B.i, logs, B.m) / in_row)
        logs = np.log(B.a * columns[B.j] / rows[B.i])
        columns = columns / np.exp(totals(B.j, logs, B.n) / in_column)
    largest = greatest(E.i, E.a * columns[E.j], E.m)
    return np.where(sizes.loose & (largest > 0), largest, rows), columns


def rescaled(lp: Program, rows: Array, columns: Array, cost: float) -> Program:
    from scipy import sparse

    A = sparse.csr_array(sparse.csr_array(lp.A) * columns * (1 / rows)[:, None])
    return Program(
        lp.c * columns / cost, A, lp.b / rows, lp.k, lp.lower / columns, lp.upper / columns
    )


def _corrected(dual: Multipliers) -> Solution:
    """Solve for the change of x and of each inequality's slack, with reduced costs for costs."""
    from scipy import sparse

    at, lp = dual.at, dual.at.lp
    (m, n), k, (rows, columns) = lp.A.shape, lp.k, units(at)
    unit = np.r_[columns, rows[:k]]
    slacks = at.slacks[:k] * (at.slacks > at.noise)[:k]
    lower = np.r_[lp.lower - at.x, -slacks] / unit
    upper = np.r_[lp.upper - at.x, np.full(k, np.inf)] / unit
    b = -(at.residual + at.slacks) / rows * (np.abs(at.residual) > at.noise)
    costs = np.r_[dual.z, -dual.y[:k]] * unit

    # Magnify what is still wrong: costs that leave room to gain, and violations.
    wrong = np.abs(costs[(costs != 0) & (np.where(costs > 0, -lower, upper) > 0)])
    wrong = wrong if wrong.size else np.abs(costs[costs != 0])
    cost = max(np.median(wrong), wrong.max() / FAR) if wrong.size else 1.0
    violation = max(np.abs(b).max(initial=0), lower.max(), -upper.min())
    zoom = violation if violation > 1 or (0 < violation < 1e-7 and dual.y.any()) else 1.0
    zoom = max(zoom, 1 / FAR)
    A = sparse.hstack([rescaled(lp, rows, columns, 1).A, sparse.eye_array(m, k)], format="csr")
    ends = np.array([lower, upper]) / zoom
    box = FAR / min(zoom, 1)
    far = np.abs(ends) > box
    unseen = (far & np.isfinite(ends)).any() or at.sizes.loose.any()
    for reach in (np.inf, box)[: 1 + int(unseen)]:
        bounds = np.where(far, np.copysign(reach, ends), ends)
        found = _highs(Program((costs / cost).clip(-(FAR**2), FAR**2), A, b / zoom, 0, *bounds))
        if found.status == "optimal":
            break
    else:
        return no_solution(lp, found.status)

    x = at.x + found.x[:n] * columns * zoom
    x = np.where(np.abs(x) <= TIE * np.abs(at.x), 0, x)
    x = np.select([found.x[:n] == end[:n] for end in ends], [lp.lower, lp.upper], x)
    y = dual.y + found.y * cost / rows
    y[np.abs(y) <= TIE * np.abs(dual.y)] = 0
    return Solution("optimal", x, y)


def _highs(lp: Program) -> Solution:
    from scipy.optimize import linprog

    A: Any = lp.A
    if not all(np.isfinite(part).all() for part in (lp.c, lp.entries.a, lp.b)):
        return no_solution(lp)
    k, bounds = lp.k, np.column_stack([lp.lower, lp.upper])
    for presolve in (True, False):  # it can take a thin feasible set for an empty one
        options = {**_TIGHT, "presolve": presolve}
        result = linprog(lp.c, A[:k], lp.b[:k], A[k:], lp.b[k:], bounds, options=options)
        if result.status in (0, 3):
            break
    if result.status:
        return no_solution(lp, {2: "infeasible", 3: "unbounded"}.get(result.status, "unknown"))
    y = np.concatenate([result.ineqlin.marginals, result.eqlin.marginals])
    return Solution("optimal", result.x, y)
