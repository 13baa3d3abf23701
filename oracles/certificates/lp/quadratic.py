"""Solving a convex quadratic program to the last digits.

Clarabel shows which constraints are active. With those as equations, the optimality conditions
are a linear system, whose solution is exact but for rounding.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from .._blocks import Mask, blocks, entries_of, greatest
from .dual import TIE
from .highs import Solution, no_solution, rescaled, units
from .primal import Point
from .program import Program

_ROUNDS = 12
# A constraint this many units away is left out, or moved in to there.
_FAR = 1e3
# Makes the linear system regular where rows are dependent or P is singular. Refinement removes it.
_SHIFT = 1e-9


def solutions(qp: Program, start: Array | None = None) -> Iterator[Solution]:
    """Ever better answers from `start` on. A loose row is left out until an answer breaks it."""
    x, held = qp.origin() if start is None else start, np.full(len(qp.b), False)
    for _ in range(_ROUNDS):
        at = Point(qp, x)
        held |= ~at.sizes.loose | (np.arange(len(qp.b)) >= qp.k)
        attempts = (held, np.inf), (held | True, np.inf), (held | True, _FAR)
        for rows, reach in attempts:
            if (found := _corrected(at, rows, reach)).status == "optimal":
                break
        yield found
        if found.status != "optimal" or np.array_equal(found.x, x):
            return
        x = found.x


def _corrected(at: Point, held: Mask, reach: float) -> Solution:
    """Solve for the change of x, in its own units, with each block's objective near 1."""
    from scipy import sparse

    qp, (rows, columns) = at.lp, units(at)
    count, row_block, block = blocks(qp.entries.only(held[qp.entries.i]), entries_of(qp.P))
    # A variable that is close to a bound may have to go as far as those that P couples it to.
    curvatures = qp.P.diagonal()
    alike = np.sqrt(greatest(block, curvatures * columns**2, count)[block] / curvatures)
    columns = np.where(
        curvatures > 0, np.maximum(columns, np.minimum(alike, _FAR * columns)), columns
    )
    moved = replace(
        qp, c=qp.gradient(at.x), b=-at.residual, lower=qp.lower - at.x, upper=qp.upper - at.x
    )
    p, I = rescaled(moved, rows, columns, 1), sparse.eye_array(len(columns), format="csr")
    P = sparse.csr_array(qp.P * columns * columns[:, None])
    costs = greatest(block, np.maximum(np.abs(p.c), P.diagonal()), count)
    costs[costs == 0] = 1

    # Every constraint as a row of Gd ≤ h or Gd = h.
    G, h = sparse.vstack([p.A, -I, I], format="csr"), np.r_[p.b, -p.lower, p.upper]
    equal = np.r_[np.arange(len(rows)) >= qp.k, qp.lower == qp.upper, np.full(len(columns), False)]
    kept = np.r_[held, np.full(len(columns), True), qp.lower < qp.upper] & np.isfinite(h)
    h = np.where(equal | (h <= _FAR), h, reach)
    kept = np.flatnonzero(kept & np.isfinite(h))
    kept = kept[np.argsort(~equal[kept], kind="stable")]
    problem = sparse.csr_array(P * (1 / costs[block])), p.c / costs[block], G[kept], h[kept]
    if (solved := _solved(*problem, equal[kept])) is None:
        return no_solution(qp)

    d, pushes, active = solved
    every, on = np.zeros(len(h)), np.full(len(h), False)
    every[kept], on[kept] = pushes, active & (h[kept] < _FAR)
    x = at.x + d * columns
    x = np.where(np.abs(x) <= TIE * np.maximum(np.abs(at.x), TIE * columns), 0, x)
    x = np.select(np.split(on[len(rows) :], 2), [qp.lower, qp.upper], x)
    return Solution("optimal", x, -every[: len(rows)] * costs[row_block] / rows)


def _solved(P: Any, q: Array, G: Any, h: Array, equal: Mask) -> tuple[Array, Array, Mask] | None:
    """The minimiser, multipliers that are ≥ 0 on inequalities, and the active rows."""
    import clarabel
    from scipy import sparse

    if not all(np.isfinite(part).all() for part in (P.data, q, G.data, h)):
        return None
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-12
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int((~equal).sum()))]
    upper, by_column = sparse.csc_matrix(sparse.triu(P)), sparse.csc_matrix(G)
    found = clarabel.DefaultSolver(upper, q, by_column, h, cones, settings).solve()
    d, pushes = np.array(found.x), np.array(found.z)
    if "Infeasible" in str(found.status) or not np.isfinite(np.r_[d, pushes]).all():
        return None
    active = equal | (pushes > np.array(found.s))
    for _ in range(_ROUNDS):
        exact, forces = _on_face(P, q, G, h, active, d, pushes)
        broken = G @ exact - h > TIE * (1 + np.abs(h))
        better = equal | np.where(active, forces >= -TIE, broken)
        if np.array_equal(better, active):
            return exact, np.where(equal, forces, forces.clip(0)), active
        active = better
    return d, pushes, equal


def _on_face(
    P: Any, q: Array, G: Any, h: Array, active: Mask, d: Array, pushes: Array
) -> tuple[Array, Array]:
    """The solution with the active rows as equations that is nearest to the one given."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    rows, n = G[np.flatnonzero(active)], len(d)
    K = sparse.block_array([[P, rows.T], [rows, None]], format="csc") if active.any() else P
    shift = sparse.diags_array(np.r_[np.full(n, _SHIFT), np.full(active.sum(), -_SHIFT)])
    factors = splu(sparse.csc_array(K + shift))
    both, target = np.r_[d, pushes[active]], np.r_[-q, h[active]]
    for _ in range(12):
        both = both + factors.solve(target - K @ both)
    pushes = np.zeros(len(h))
    pushes[active] = both[n:]
    return both[:n], pushes
