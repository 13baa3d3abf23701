"""The suite for linear programs on their own terms."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions import places
from ...conventions.learning import easy, stopping
from ...conventions.problems import Program, packing
from ...conventions.subject import Subject
from ...generators.draw import Draw
from ...generators.lp import linear_program
from ...verdict import Measure
from ..families.hints import CONFUSES_STATUSES
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..snippet import keywords, show, source
from . import answers
from .answers import plain_row, row
from .runner import OwnRunner

_FORMS_TRIED = (
    "It solved the easy problem in none of the usual forms: minimised or maximised, with Ax = b, "
    "Ax ≤ b or Ax ≥ b. Check the signs in the Newton system, and the ratio test for the step."
)


def _packing(subject: Subject, draw: Draw) -> Program:
    """The first k variables are positive at the optimum, and the first k rows bind."""
    m, n = draw.integer(2, 3), draw.integer(2, 4)
    k = draw.integer(1, min(m, n))
    G = draw.integers(1, 3, m, n) + 4 * np.eye(m, n)
    x, y = draw.integers(1, 3, n) * (np.arange(n) < k), draw.integers(1, 2, m) * (np.arange(m) < k)
    h, c = G @ x + draw.integers(1, 3, m) * (y == 0), G.T @ y - 0.5 * (x == 0)
    return packing(c, G, h, x, y, subject.convention.variant)


def _general(draw: Draw) -> Program:
    lp = linear_program(draw, kind="optimal", m=draw.integer(1, 3))
    return Program(lp.c, lp.A, lp.b, lp.value, x=lp.x, y=lp.y)


def unless_sound(hint: str, run: OwnRunner, case: Any) -> str | None:
    return None if answers.is_sound(run) else hint


def program_properties(subject: Subject) -> list[Property]:
    variant, result = subject.convention.variant, subject.convention.result
    plain = Pool("packing", easy.programs(variant.constraints), partial(_packing, subject), 8)
    few = Pool("easy", plain.examples)
    tied = packing([1, 1], [[1, 1], [1, 2]], [3, 5], [3, 0], [1, 0], variant)
    scaled = packing(
        [28, 36, 8], [[1, 3, 2], [2, 1, 2]], [29, 25.5], [9.5, 6.5, 0], [8.8, 9.6], variant
    )
    hint = partial(unless_sound, _FORMS_TRIED)
    found = [
        plain_row(
            Aspect.ANSWER, "solves", "It returns a feasible x with the optimal value.", hint, plain
        ),
        *[Property("multipliers", Aspect.ANSWER, "Its y proves x optimal.", _multipliers, few)]
        * bool(result.y),
        *answers.common(subject, "program", plain, within=5e-4),
        Property(
            "interior", Aspect.METHOD, "Its iterates stay strictly inside x > 0.", _interior, few
        ),
        row(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when c and b are several times larger.",
            pool=Pool("scaled", (scaled,)),
        ),
        row(
            Aspect.ADVICE,
            "degenerate",
            "It copes when x is not unique.",
            pool=Pool("tied", (replace(tied, x=None),)),
        ),
    ]
    if variant.constraints == "Ax = b, x ≥ 0" and not subject.takes("x0"):
        statement = "It copes with negative entries in A and b, and with no slack variables."
        found.append(
            row(Aspect.ADVICE, "general", statement, pool=Pool("general", (), _general, 4))
        )
        if result.status:
            statement = "What it says of an infeasible or unbounded problem is true."
            pool = Pool("hopeless", easy.HOPELESS)
            found.append(Property("no-optimum", Aspect.CLAIM, statement, _claims_no_optimum, pool))
    return [*found, answers.leaves_inputs(few)]


def _multipliers(run: OwnRunner, case: Program) -> Evidence:
    point = stopping.state(run.subject, case)
    if point is None or not case.error(point[: case.n]) <= answers.limit(run, case):
        return
    assert case.y is not None
    y = point[case.n :] * (-1 if "≥ b" in run.convention.variant.constraints else 1)
    miss = Measure("error in y", float(abs(y - case.y).max()), 50 * answers.limit(run, case))
    if not miss.failed:
        yield miss
        return
    returned = places.vector(run.trace(case).raw, (run.convention.result.y or "r",))
    yield Fault(
        f"y = ±{show(abs(case.y))}, the only multipliers of this problem.",
        f"It returned y = {show(returned)}.",
        f"y = solve().y\nassert np.allclose(abs(y), {source(abs(case.y))}, atol=0.05), y",
        "y may not be updated with the rest, or its step may have the wrong sign.",
    )


def _claims_no_optimum(run: OwnRunner, case: Program) -> Evidence:
    trace = run.trace(case)
    if not trace.returned:
        return
    claim, said = run.subject.status(trace), run.subject.said(trace)
    if claim not in (None, "max_iterations", case.status):
        yield Fault(
            f"Any status but {said!r}: this problem is {case.status}.",
            f"It returned the status {said!r}.",
            f"status = solve().status\nassert status != {said!r}, status",
            "The stop test may look at the gap alone, or take NaN for success."
            if claim == "converged"
            else CONFUSES_STATUSES,
        )
    yield holds("claims no more than it has")


def early(run: OwnRunner, case: Any) -> list[tuple[dict[str, float], Any]]:
    """Its answers when it is stopped early, if they are not the solution already."""
    changes: list[dict[str, float]] = [
        {"max_iter": k} for k in (1, 2, 3) if run.subject.takes("max_iter")
    ]
    found = [(change, run.subject.x(case, **change)) for change in changes]
    return [(c, x) for c, x in found if x is not None and 1e-3 < case.error(x) < np.inf]


def _on_the_way(run: OwnRunner, case: Program) -> Iterator[tuple[Any, str, str]]:
    """Early iterates, each with the words and the source for where it was seen."""
    for changes, x in early(run, case):
        given = f"max_iter = {changes['max_iter']}"
        yield x, f"With {given}, it returned", f"x = solve({keywords(changes)}).x"
    place = "".join(run.convention.result.x)
    owner, turned = place.rpartition("[")[0], place.endswith("[:, -1]")
    table = places.numeric(places.at(run.trace(case).raw, owner))
    if place.endswith("-1]") and table is not None and table.ndim == 2:
        for k, x in enumerate((table.T if turned else table)[:-1, : case.n]):
            if 1e-3 < case.error(x) < np.inf:
                replay = f"r = solve().r\nx = np.array({owner}){'.T' * turned}[{k}, :{case.n}]"
                yield x, f"Point {k + 1} of the path that it returned is", replay


def _interior(run: OwnRunner, case: Program) -> Evidence:
    # With inequalities, x may rightly start at 0 or outside while its slack variables are inside.
    for x, seen, replay in _on_the_way(run, case) if not case.slacks else ():
        if x.any() and not x.min() > 1e-14 * abs(x).max():
            yield Fault(
                "Every entry of x is positive.",
                f"{seen} x = {show(x)}.",
                f"{replay}\nassert x.min() > 1e-14 * abs(x).max(), x",
                "A step may go all the way to the boundary, or past it. Go a fraction of the way, "
                "such as 0.99.",
            )
        yield holds("x > 0")
