"""What lab 4's comparison is meant to show."""

from typing import Any

from ..claim import Claim, decide
from ..measurements import where
from ..words import number
from .runs import TOL, Comparison, Units

# The stop rule's 1e-8 bounds residuals, and the solution can be a few digits less exact.
_AGREE = 1e-5


def decides_correctly(pairs: list[Comparison]) -> Claim:
    meeting, apart = (
        [p.status == status for p in where(pairs, meet=meet)]
        for meet, status in ((True, "converged"), (False, "infeasible"))
    )
    return decide(
        "The method tells colliding pairs from separate ones.",
        {"collide": all(meeting), "are separate": all(apart)},
        "the tetrahedra {}",
        f"""It agrees with exact arithmetic on {sum(meeting)} of {len(meeting)} colliding pairs and
        {sum(apart)} of {len(apart)} separate ones.""",
    )


def optimal(pairs: list[Comparison]) -> Claim:
    solved = [p for p in pairs if p.kkt is not None]
    primal, dual, kkt = (
        max(getattr(p, field) for p in solved)
        for field in ("objective_vs_primal", "objective_vs_dual", "kkt")
    )
    return decide(
        "Its optima meet the KKT conditions and have linprog's objective.",
        {"the KKT conditions": kkt <= TOL, "the objective": max(primal, dual) <= _AGREE},
        "one looks at {} alone",
        f"""Over {len(solved)} optima the worst violation is {number(kkt)}, where {number(TOL)} is
        allowed. The objective is within {number(primal)} of the primal's and {number(dual)} of the
        dual's, where {number(_AGREE)} is allowed.""",
    )


def same_solution(pairs: list[Comparison], statement: str, vector: str) -> Claim:
    """Whether x, or y, is linprog's, apart for the pairs where it is sure to be unique."""
    cases, parts = {}, []
    for name, unique in (("is unique", True), ("need not be unique", False)):
        group: list[Any] = where(pairs, **{f"unique_{vector}": unique})
        if differences := [getattr(p, f"{vector}_difference") for p in group]:
            cases[name] = max(differences) <= _AGREE
            parts.append(
                f"""Where {vector} {name}, {sum(d <= _AGREE for d in differences)} of {len(group)}
                agree to {number(_AGREE)}, and the largest difference is
                {number(max(differences))}."""
            )
    parts.append("The counts include the pair with a shared vertex, below.")
    return decide(statement, cases, f"{vector} {{}}", " ".join(parts))


def independent_of_units(rows: list[Units]) -> Claim:
    worst = max(rows, key=lambda row: row.called_separate + row.other_failures)
    return decide(
        "The answer does not depend on the unit of length.",
        {row.scale: row.called_separate + row.other_failures == 0 for row in rows},
        "the coordinates are multiplied by {}",
        f"""At worst, with a factor of {number(worst.scale)}, {worst.called_separate} of
        {worst.pairs} colliding pairs are called separate and
        {worst.other_failures} fail otherwise.""",
    )


def judge(pairs: list[Comparison], shared: Comparison, units: list[Units]) -> list[Claim]:
    return [
        decides_correctly(pairs),
        optimal(pairs),
        same_solution([*pairs, shared], "It finds linprog's x.", "x"),
        same_solution([*pairs, shared], "It finds linprog's multipliers.", "y"),
        independent_of_units(units),
    ]
