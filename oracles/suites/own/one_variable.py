"""The suites for searches in one variable on their own terms."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions import expressions
from ...conventions.model import Stop
from ...conventions.problems import Line
from ...conventions.subject import Subject
from ...generators.draw import Draw
from ...generators.unimodal import SMOOTH_KINDS, UnimodalProblem
from ..families import parabolas, sections
from ..families.hints import ASSUMES_POSITIVE
from ..families.scalar import search_mistake
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..tasks import bracket, dichotomy, fibonacci
from . import answers
from .answers import plain_row, row
from .runner import OwnRunner

DIRECTIONS = ("probes", "ratios", "vertex")
"""The properties that tell one method from another."""


def _line(kind: str, a: float, b: float, centre: float, **more: float) -> Line:
    return Line(UnimodalProblem(kind, float(a), float(b), centre, **more))


def _drawn(kinds: tuple[str, ...], draw: Draw) -> Line:
    """A tol relative to x could never be met at 0, so the minimiser lies elsewhere."""
    a, width = draw.integer(-6, 6), draw.integer(2, 5)
    centre = round(a + width * draw.integer(1, 18) / 20 + 0.0137, 4)
    return _line(draw.choice(kinds), a, a + width, centre)


def _central(draw: Draw) -> Line:
    a = draw.integer(-5, 5)
    return _line("exponential", a, a + 2, round(a + 0.743 + 0.08 * draw.integer(0, 6), 3))


def _takes_middle(subject: Subject) -> bool:
    written_out = re.search(r"\ba\s*\+.*\bb\b|\bb\s*\+\s*a\b", subject.convention.call.source)
    return subject.takes("x0") or bool(written_out)


def _mistake(run: OwnRunner, case: Any) -> str | None:
    x = run.subject.x(case)
    if x is not None and np.isnan(x).any():
        return "It may divide 0 by 0 once two of its points coincide, or lie on a straight line."
    return search_mistake(run)


def properties(subject: Subject, task: str) -> list[Property]:
    # The textbook's parabolic method has no safeguard, and needs a smooth dip within the interval.
    fragile = task == "parabolic" or _takes_middle(subject) or subject.takes("grad")
    beyond = Aspect.ADVICE if fragile else Aspect.ANSWER
    plain = _line("exponential", 2, 4, 3.1416)
    smooth = Pool(
        "central", (plain, _line("exponential", -3, -1, -2.2361)), _central, 14 if fragile else 4
    )
    if fragile:
        smooth = replace(smooth, examples=(*smooth.examples, _line("parabola", 1, 3, 1.862)))
    else:
        more = (_line("parabola", 1, 5, 3), _line("parabola", -5, 5, -3.7183, offset=1))
        smooth = Pool("smooth", (*smooth.examples, *more), partial(_drawn, SMOOTH_KINDS), 16)
    rough = Pool("rough", (_line("kink", 1, 4, 2.3137),), partial(_drawn, ("kink", "lopsided")), 6)
    ends = Pool("ends", (_line("parabola", 1, 4, 0.5), _line("parabola", 1, 4, 5)))
    moved, raised = _line("exponential", 22, 24, 23.1416), replace(plain.problem, offset=-50)
    return [
        plain_row(
            Aspect.ANSWER, "smooth", "It finds a smooth function's minimiser.", _mistake, smooth
        ),
        row(beyond, "rough", "It finds a minimiser at a kink.", pool=rough),
        row(beyond, "ends", "It finds a minimiser at an end of the interval.", pool=ends),
        *answers.common(subject, "line", smooth, within=6e-4),
        *_method(subject, task),
        row(
            Aspect.INVARIANCE,
            "shift-x",
            "It works as well on an interval far from 0.",
            pool=Pool("moved", (moved,)),
        ),
        row(
            Aspect.INVARIANCE,
            "shift-f",
            "It works as well when a constant is added to f.",
            ASSUMES_POSITIVE,
            Pool("raised", (Line(raised), Line(replace(raised, offset=-1.25)))),
        ),
    ]


def _method(subject: Subject, task: str) -> list[Property]:
    wide = (_line("parabola", 0, 4, 1.2137), _line("hyperbola", -2, 3, 1.6718))
    if task == "dichotomy":
        # So wide that a fixed distance between the probes is a small part of it.
        wide = (_line("parabola", 0, 64, 19.3137), _line("hyperbola", -20, 30, 16.7183))
    pool = Pool("wide", tuple(replace(line, tol=_coarseness(subject)) for line in wide))
    if task in ("parabolic", "brent"):
        vertex = Pool("vertex", (_line("parabola", 1, 3, 1.862), _line("parabola", -2, 1, -0.387)))
        return [replace(parabolas.FINDS_VERTEX, check=_finds_vertex, pool=vertex)]
    if task == "dichotomy":
        statement = "Each round looks at f about the middle, and keeps the better half."
        return [Property("probes", Aspect.METHOD, statement, _narrows_evenly, pool)]
    statement = (
        "Each round compares f at 0.382 and 0.618 of the interval, and keeps the better side."
    )
    check = partial(_golden_rounds, shortest=200 if task == "fibonacci" else 4)
    found = [Property("probes", Aspect.METHOD, statement, check, pool)]
    if subject.convention.stop == (Stop("width"),) and not subject.takes("max_iter"):
        coarse = Pool("coarse", (replace(_line("parabola", 0, 1, 0.3), tol=0.02, asked=True),))
        if task != "fibonacci":
            statement = "The ratio is the golden one however few rounds there are."
            found.append(Property("ratios", Aspect.METHOD, statement, _is_golden, coarse))
        elif not _may_be_given_plan(subject):
            statement = "The ratios are those of Fibonacci numbers chosen for tol."
            found.append(
                Property("ratios", Aspect.METHOD, statement, fibonacci.plans_from_tol, coarse)
            )
    return found


def _may_be_given_plan(subject: Subject) -> bool:
    """Whether the call has a whole number that may say which Fibonacci number to start from."""
    call = expressions.written(subject.convention.call)
    return bool(re.search(r"[(,=]\s*([5-9]|\d\d+)\s*[,)]", call))


def _narrows_evenly(run: OwnRunner, case: Line) -> Evidence:
    """Some textbooks probe at the quarters or the thirds, and not just beside the middle."""
    found = list(dichotomy.halves(run, case))
    shares = (np.array(run.points(case)[:6]) - case.a) / (case.b - case.a)
    golden = (abs(shares - sections.SHORT) < 1e-3).any()
    if not golden and not any(
        isinstance(item, Fault) for item in dichotomy.halves(run, case, share=0.251)
    ):
        found = [holds("probes at equal distances from the middle")]
    yield from found


def _coarseness(subject: Subject) -> float:
    return max(1e-4, 30 * subject.convention.reach.accuracy)


def _golden_rounds(run: OwnRunner, case: Line, *, shortest: float) -> Evidence:
    # From three given points, the first probes lie wherever those allow.
    if not _takes_middle(run.subject):
        yield from sections.golden_rounds(run, case, shortest=shortest)


def _is_golden(run: OwnRunner, case: Line) -> Evidence:
    yield from _golden_rounds(run, replace(case, tol=0.2), shortest=4)


def _finds_vertex(run: OwnRunner, case: Line) -> Evidence:
    points = np.array(run.points(case))
    # It may stop at the vertex without evaluating f there.
    if (
        len(set(points)) >= 10
        or run.subject.x(case) is not None
        or abs(points - case.x).min() < 1e-9
    ):
        if abs(points[:40] - case.x).min() < 1e-9 and run.subject.x(case) is None:
            return
        yield from parabolas.FINDS_VERTEX.check(run, case)


def bracket_properties() -> list[Property]:
    """A search may also look behind its start, so no minimiser is put there."""
    near = Pool(
        "near", tuple(replace(_line("parabola", 0, np.inf, t), step=1.0) for t in (0.3, 0.7))
    )
    statement = "The interval encloses a minimiser within the first step."
    return [
        replace(prop, statement=statement, pool=near) if prop.name == "first-step" else prop
        for prop in bracket.TASK.properties
    ]
