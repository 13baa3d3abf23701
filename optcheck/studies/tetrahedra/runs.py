"""Lab 4's linear program, solved by the lab's method and by scipy's `linprog`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linprog

import oracles
import reference
from oracles import Outcome
from oracles.exact import tetrahedra_meet
from reference.lp.result import LPResult
from reference.result import Array

from ...labs import B, C, Pair, constraints
from ..page import Page

TOL = 1e-8
KKT = ("stationarity", "Ax = b", "x ≥ 0", "z ≥ 0", "complementarity")
_LINPROG_STATUS = {0: "converged", 2: "infeasible", 3: "unbounded"}
_ZERO = 1e-9  # Below this, an entry of a vertex that the simplex method found is rounding.


@dataclass(frozen=True)
class Comparison:
    """One pair. What needs an optimum from every solver is None without one."""

    pair: int
    meet: bool
    """In exact arithmetic."""
    status: str
    primal_status: str
    dual_status: str
    iterations: int
    primal_iterations: int
    dual_iterations: int
    outcome: Outcome
    objective_vs_primal: float | None = None
    objective_vs_dual: float | None = None
    x_difference: float | None = None
    y_difference: float | None = None
    unique_x: bool | None = None
    unique_y: bool | None = None
    """Whether uniqueness is assured, by a vertex of the other program that is not degenerate."""
    kkt: float | None = None
    linprog_kkt: float | None = None
    """The largest violation of the five conditions."""


def draw_pairs(page: Page, count: int, *, meet: bool) -> list[Pair]:
    """Solid tetrahedra with whole coordinates from 1 to 10, sorted by an exact test."""
    rng, pairs = page.rng("pairs", meet), list[Pair]()
    while len(pairs) < count:
        P, Q = rng.integers(1, 11, (2, 4, 3)).astype(float)
        solid = all(abs(np.linalg.det(V[1:] - V[0])) > 0.5 for V in (P, Q))
        if solid and tetrahedra_meet(P, Q) == meet:
            pairs.append((P, Q))
    return pairs


def lab_method(pair: Pair) -> LPResult:
    return reference.primal_dual(C, constraints(pair), B, maximize=True)


def solve(page: Page, pair: Pair, name: str) -> tuple[LPResult, Outcome]:
    result = lab_method(pair)
    if result.status == "infeasible":  # A guess, whose fallibility is one of the lab's subjects.
        verdict = oracles.check_intersection(*pair, None)
        return result, page.certificates.check(f"{name}, called separate", verdict, may_fail=True)
    verdict = oracles.check_lp(C, constraints(pair), B, result.x, result.y, maximize=True)
    return result, page.certificates.check(name, verdict, result.status)


def by_linprog(pair: Pair) -> tuple[Any, Any]:
    """The primal and the dual, each solved as a program of its own."""
    A, options = constraints(pair), {"presolve": False}  # Presolve would hide the iterations.
    primal = linprog(-C, A_eq=A, b_eq=B, options=options)
    return primal, linprog(B, A_ub=-A.T, b_ub=-C, bounds=(None, None), options=options)


def violations(pair: Pair, x: Array, y: Array, z: Array) -> list[float]:
    """In the order of KKT."""
    A = constraints(pair)
    parts = abs(C - A.T @ y + z), abs(A @ x - B), -x, -z, abs(x * z)
    return [float(part.max(initial=0)) for part in parts]


def compare(page: Page, pair: Pair, index: int, name: str) -> Comparison:
    ours, outcome = solve(page, pair, f"{name} {index}")
    primal, dual = by_linprog(pair)
    optimum: dict[str, Any] = {}
    if ours.converged and primal.success and dual.success:
        optimum = {
            "objective_vs_primal": abs(ours.fun + primal.fun),
            "objective_vs_dual": abs(ours.fun - dual.fun),
            "x_difference": abs(ours.x - primal.x).max(),
            "y_difference": abs(ours.y - dual.x).max(),
            "unique_x": bool((dual.slack > _ZERO).sum() == C.size - B.size),
            "unique_y": bool((primal.x > _ZERO).sum() == B.size),
            "kkt": max(violations(pair, ours.x, ours.y, ours.z)),
            "linprog_kkt": max(violations(pair, primal.x, dual.x, dual.slack)),
        }
    return Comparison(
        index,
        tetrahedra_meet(*pair),
        str(ours.status),
        _LINPROG_STATUS.get(primal.status, "no answer"),
        _LINPROG_STATUS.get(dual.status, "no answer"),
        ours.nit,
        primal.nit,
        dual.nit,
        outcome,
        **optimum,
    )


@dataclass(frozen=True)
class Units:
    """How meeting pairs fare when their coordinates are multiplied by `scale`."""

    scale: float
    pairs: int
    called_separate: int
    other_failures: int
    """No answer, or a point that `oracles` refutes."""
    reference_wrong: int


def rescale(pairs: list[Pair], scale: float) -> Units:
    separate = other = reference_wrong = 0
    scaled = np.array(pairs) * scale
    robust = reference.intersect_tetrahedra(scaled[:, 0], scaled[:, 1])
    assert robust.point is not None
    for (P, Q), meet, point in zip(scaled, robust.intersect, robust.point, strict=True):
        # Rounding the coordinates can truly part a pair that only touched, so the oracle decides.
        reference_wrong += oracles.check_intersection(P, Q, point if meet else None).failed
        result = lab_method((P, Q))
        if result.status == "infeasible":
            separate += oracles.check_intersection(P, Q, None).failed
        else:
            other += (
                not result.converged or oracles.check_intersection(P, Q, result.x[:4] @ P).failed
            )
    return Units(scale, len(pairs), separate, other, reference_wrong)
