"""A common point of two solid tetrahedra, or the claim that there is none."""

from dataclasses import replace

import numpy as np

import oracles
import reference

from ...readers.value import NONE
from ..kind import Box, Kind, Name, Solution, Values


def _solve(values: Values, tol: float | None) -> Solution:
    result = reference.intersect_tetrahedra(values["P"], values["Q"])
    answer = {"point": result.point if result.intersect else NONE}
    found = "they meet" if result.intersect else "they are disjoint"
    status = f"found that {found}" if result.converged else result.status
    return Solution(answer, "Interior-point method", status, result.nit)


def _judge(values: Values, tol: float | None) -> list[oracles.Verdict]:
    P, Q, point = values["P"], values["Q"], values.get("point")
    if isinstance(point, np.ndarray):
        verdict = oracles.check_intersection(P, Q, point, tol=tol)
        apart = not verdict and not oracles.exact.tetrahedra_meet(P, Q)
        notes = ["P and Q are disjoint, so the right answer is point=none"] * apart
    else:
        verdict = oracles.check_intersection(P, Q, None)
        notes = ["no point was given, which claims that there is none"] * (point is None)
        if verdict.failed and (common := reference.intersect_tetrahedra(P, Q).point) is not None:
            notes.append("both contain ({:.10g}, {:.10g}, {:.10g})".format(*common))
    return [replace(verdict, notes=(*verdict.notes, *notes))]


def _right_within(values: Values, box: Box) -> Values:
    """The common point nearest to the given one, in units of its rounding."""
    P, Q = ((values[name] - values["point"]).T for name in "PQ")
    radius = (box["point"][1] - values["point"])[:, None]
    sums = np.kron(np.eye(2), np.ones(4))
    # The variables are four weights in P, four in Q, and the distance.
    A_eq = np.c_[np.vstack([np.hstack([P, -Q]), sums]), np.zeros(5)]
    A_ub = np.block([[P, 0 * Q, -radius], [-P, 0 * Q, -radius]])
    result = reference.linprog(np.eye(9)[8], A_ub, np.zeros(6), A_eq, [0, 0, 0, 1, 1])
    return {"point": values["point"] + P @ result.x[:4]} if result.converged else {}


KIND = Kind(
    name="tetrahedra",
    usage="tetrahedra takes P and Q, each 4 × 3 or 3 × 4; an answer is point, or point=none.",
    names=(
        Name("P", (4, 3), either_way=True),
        Name("Q", (4, 3), either_way=True),
        Name("point", (3,), answer=True, optional=True, words=(NONE, "disjoint")),
    ),
    prepare=lambda values: values,
    describe=lambda values: "Find a common point of the solid tetrahedra P and Q",
    solve=_solve,
    judge=_judge,
    objective=lambda values: None,
    right_within=_right_within,
    mix_ups=lambda values: (),
)
