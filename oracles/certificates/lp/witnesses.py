"""Finding the half of a certificate that an answer came without.

HiGHS proposes and the certificates decide, so its mistakes can only make a verdict inconclusive.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...verdict import Measure, Verdict
from .._measures import undecided
from .kkt import OPTIMAL, feasibility, optimality, primal_sizes
from .program import Program
from .rays import infeasibility, unboundedness

_TIGHT = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}


@dataclass(frozen=True)
class Solution:
    status: str
    """`optimal`, `infeasible`, `unbounded` or `unknown`."""
    x: Array
    y: Array


def optimality_of_x(lp: Program, x: Array, tol: float | None) -> Verdict:
    """Any optimal y certifies every optimal x, so one is found by solving the program afresh."""
    feasible = feasibility(lp, x, tol, primal_sizes(lp, x))
    if any(measure.failed for measure in feasible):
        return Verdict(OPTIMAL, tuple(feasible))
    if not lp.c.any():
        return optimality(lp, x, 0 * lp.b, tol)
    for found in solutions(lp):
        if found.status == "optimal":
            verdict = optimality(lp, x, found.y, tol)
            if verdict or optimality(lp, found.x, found.y, None):
                return verdict
    return without_multipliers(lp, feasible)


def without_multipliers(lp: Program, feasible: list[Measure]) -> Verdict:
    if has_ray(lp):
        gap, note = Measure("duality gap", np.inf, 0), "the objective improves for ever along a ray"
    else:
        gap, note = undecided("duality gap"), "no multipliers were found that could be certified"
    return Verdict(OPTIMAL, (*feasible, gap), (note,))


def solutions(lp: Program) -> Iterator[Solution]:
    """What HiGHS makes of the program in its natural units, and then as it was given."""
    yield highs(lp, *natural_units(lp))
    yield highs(lp, np.ones(len(lp.b)), np.ones(len(lp.c)), 1.0)


def natural_units(lp: Program) -> tuple[Array, Array, float]:
    """Of the rows, the variables and the objective. HiGHS's tolerances are absolute."""
    from scipy import sparse

    sizes = primal_sizes(lp, 0 * lp.c)
    rows, columns = np.where(sizes.constraints > 0, sizes.constraints, 1), sizes.variables
    A = sparse.coo_array(lp.A)
    A.eliminate_zeros()
    # Sizes are on the small side, and HiGHS drops tiny entries, so even out their logarithms.
    counts = [np.bincount(A.coords[axis], minlength=A.shape[axis]).clip(1) for axis in (0, 1)]
    for _ in range(4):
        logs = np.log(np.abs(A.data) * columns[A.col] / rows[A.row])
        columns = columns / np.exp(np.bincount(A.col, logs, len(columns)) / counts[1])
        logs = np.log(np.abs(A.data) * columns[A.col] / rows[A.row])
        rows = rows * np.exp(np.bincount(A.row, logs, len(rows)) / counts[0])
    costs = np.abs(lp.c * columns)[lp.c != 0]
    return rows, columns, float(np.median(costs)) if costs.size else 1.0


def rescaled(lp: Program, rows: Array, columns: Array, cost: float) -> Program:
    from scipy import sparse

    A = sparse.csr_array(sparse.csr_array(lp.A) * columns * (1 / rows)[:, None])
    return Program(
        lp.c * columns / cost, A, lp.b / rows, lp.k, lp.lower / columns, lp.upper / columns
    )


def highs(lp: Program, rows: Array, columns: Array, cost: float) -> Solution:
    from scipy.optimize import linprog

    p, k = rescaled(lp, rows, columns, cost), lp.k
    if not all(np.isfinite(part).all() for part in (p.c, p.A.data, p.b)):
        return Solution("unknown", 0 * lp.c, 0 * lp.b)
    bounds = np.column_stack([p.lower, p.upper])
    result = linprog(p.c, p.A[:k], p.b[:k], p.A[k:], p.b[k:], bounds, options=_TIGHT)
    if result.status:
        status = {2: "infeasible", 3: "unbounded"}.get(result.status, "unknown")
        return Solution(status, 0 * lp.c, 0 * lp.b)
    y = np.concatenate([result.ineqlin.marginals, result.eqlin.marginals])
    return Solution("optimal", result.x * columns, y * cost / rows)


def has_ray(lp: Program) -> bool:
    """Whether the best direction of recession within a box passes as a ray."""
    rows, columns, cost = natural_units(lp)
    lower, upper = -columns * np.isinf(lp.lower), columns * np.isinf(lp.upper)
    cone = Program(lp.c, lp.A, 0 * lp.b, lp.k, lower, upper)
    return unboundedness(lp, highs(cone, rows, columns, cost).x).passed


def has_feasible_point(lp: Program) -> bool:
    return any(
        found.status == "optimal"
        and all(m.passed for m in feasibility(lp, found.x, None, primal_sizes(lp, found.x)))
        for found in solutions(replace(lp, c=0 * lp.c))
    )


def has_farkas_vector(lp: Program) -> bool:
    """Whether the multipliers of the least total violation of the rows pass as a Farkas vector."""
    from scipy import sparse

    rows, columns, cost = natural_units(lp)
    p, (m, n) = rescaled(lp, rows, columns, cost), lp.A.shape
    give: Any = sparse.eye_array(m)
    elastic = Program(
        np.r_[np.zeros(n), np.ones(2 * m)],
        sparse.hstack([p.A, give, -give], format="csr"),
        p.b,
        p.k,
        np.r_[p.lower, np.zeros(2 * m)],
        np.r_[p.upper, np.full(2 * m, np.inf)],
    )
    return infeasibility(lp, highs(elastic, np.ones(m), np.ones(n + 2 * m), 1.0).y / rows).passed
