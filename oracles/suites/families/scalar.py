"""Finding the minimiser of a unimodal f on [a, b], to within tol.

Every tol here is over a hundred times the distance at which rounded values of f stop telling
points apart, and over 1e-6·|x|, below which Brent's own relative term would show.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions.errors import SolverError
from ...conventions.problems import Line
from ...generators.draw import Draw
from ...generators.formula import literal
from ...generators.unimodal import ROUGH_KINDS, SMOOTH_KINDS, UnimodalProblem, unimodal
from ...verdict import Measure
from ..checks.rows import Rows
from ..model import Aspect, Evidence, Fault, Pool, Property, Task, contract_task, holds
from ..runner import Runner
from ..snippet import show
from .hints import ASSUMES_POSITIVE, ASSUMES_SCALE


def fixed(kind: str, a: float, b: float, centre: float, tol: float, **more: float) -> Line:
    return Line(UnimodalProblem(kind, float(a), float(b), centre, **more), tol)


def drawn(draw: Draw, kinds: Sequence[str] = SMOOTH_KINDS, at_end: bool = False) -> Line:
    problem = unimodal(draw, kind=draw.choice(kinds), at_end=at_end)
    return Line(problem, float(f"{draw.integer(1, 9)}e-{draw.integer(2, 5)}"))


def distinct_points(run: Runner, case: Any, **changes: float) -> list[float]:
    """Where the solver evaluated f, in order, without repeats."""
    return list(dict.fromkeys(run.points(case, **changes)))


def _finds_minimiser(hint: str | None) -> Callable[[Runner, Any], Evidence]:
    def check(run: Runner, case: Line) -> Evidence:
        x, best = _returned(run, case), case.problem.x
        miss = Measure(
            "distance to the minimiser", abs(x - best), case.tol, case.problem.resolution
        )
        if not miss.failed:
            yield miss
            return
        yield Fault(
            f"x within {show(case.tol)} of the minimiser {show(best)}.",
            f"It returned x = {x:.9g}, which is {miss.value:.3g} away.",
            f"x = solve().x\nassert abs(x - {literal(best)}) <= tol, x",
            search_mistake(run) or hint or _near_miss(miss),
        )

    return check


def _returned(run: Runner, case: Line, **changes: float) -> float:
    return float(run(case, **changes).array("x"))


_WITNESS = fixed("exponential", 2, 5, 3.3, 1e-4, offset=6)
_THIRD = fixed("parabola", 0, 1, 1 / 3, 1e-7)
"""No rounding of this answer goes unseen."""
_WITNESS_WITH_ZEROS = fixed("parabola", 2, 5, 3.3, 1e-4, offset=-0.25)


def search_mistake(run: Runner) -> str | None:
    """What a few plain problems show to be wrong, whichever case it was that failed."""
    case = _WITNESS
    try:
        x, points = _returned(run, case), distinct_points(run, case)
        coarse, fine = (distinct_points(run, case, tol=tol) for tol in (0.1, 1e-6))
        zero, finest = _returned(run, _WITNESS_WITH_ZEROS), _returned(run, _THIRD)
    except SolverError:
        return None
    if not points:
        return "f is never evaluated. The code may use a function of its own file instead."
    if not any(case.a < t < case.b for t in points):
        return "The search may run on a fixed interval, not on [a, b]."
    if abs(x - 7) < 0.01:
        return "It may return the least value f(x), not the point x."
    if abs(x) < 0.001:
        return "The midpoint may be written as (b − a) / 2, where it should be (a + b) / 2."
    if abs(abs(zero - 3.3) - 0.5) < 0.01:
        return "It may seek a zero of f, not its minimum."
    if min(abs(x - case.a), abs(x - case.b)) < 0.01 and min(abs(zero - 2), abs(zero - 5)) < 0.01:
        return "It ends where f is high: the comparison may keep the wrong side."
    if abs(x - 3.3) < 0.1 and x == round(x, 6) and finest == round(finest, 6):
        return "The returned point may be rounded to a few decimals."
    shares = np.subtract(points[:4], case.a) / (case.b - case.a)
    off = max(abs(shares - golden).min() for golden in ((3 - 5**0.5) / 2, (5**0.5 - 1) / 2))
    if run.task.name == "golden-section" and 1e-12 < off < 5e-4:
        return (
            "The ratio may be rounded, as 0.618. A probe that is kept magnifies that error each "
            "round, until the two probes cross. Use (√5 − 1) / 2."
        )
    ignored = coarse == fine and "tol" in run.task.parameters
    return "The number of rounds may not depend on tol." if ignored else None


def _near_miss(miss: Measure) -> str | None:
    if not miss.ratio < 10:
        return None
    return (
        "It may stop a round or two early. The returned point must be within tol of both ends "
        "of the last interval."
    )


def _stays_inside(run: Runner, case: Line) -> Evidence:
    for t in run(case).points:
        if not case.a - 1e-12 <= t <= case.b + 1e-12:
            yield Fault(
                f"f is evaluated only in [{show(case.a)}, {show(case.b)}].",
                f"It was evaluated at {t:.9g}.",
                run.recording + "assert a <= points.min() and points.max() <= b, points",
                "f need not be defined outside [a, b]: clip each trial point to the interval.",
            )
    yield holds("stays inside")


def _moved(draw: Draw) -> Line:
    p, shift = unimodal(draw, kind=draw.choice(SMOOTH_KINDS)), draw.choice((100, -1000))
    centre = round(p.centre + shift, 3)
    return Line(replace(p, a=p.a + shift, b=p.b + shift, centre=centre), 2e-3)


def _raised(draw: Draw) -> Line:
    problem = unimodal(draw, kind=draw.choice(SMOOTH_KINDS))
    return Line(replace(problem, offset=draw.choice((-2, -100, 100))), 1e-3)


def _scaled(draw: Draw) -> Line:
    case = drawn(draw)
    return replace(case, problem=replace(case.problem, scale=draw.choice((1000, 0.001))))


_SMOOTH = Pool(
    "unimodal",
    (
        fixed("parabola", 0, 1, 0.3, 1e-3, offset=1),
        fixed("parabola", -1, 1, 0, 1e-3),
        fixed("exponential", 2, 5, 3.3, 1e-4),
        fixed("parabola", 0, 100, 70.3, 1e-3),
        _THIRD,
    ),
    drawn,
    40,
)
_ROUGH = Pool(
    "rough",
    (fixed("kink", 0, 1, 0.3, 1e-3), fixed("kink", 0, 1, 1 / 3, 1e-7)),
    partial(drawn, kinds=ROUGH_KINDS),
    30,
)
_ENDS = Pool(
    "ends",
    (fixed("parabola", 0, 1, 0, 1e-3), fixed("parabola", 0, 1, 2, 1e-3)),
    partial(drawn, at_end=True),
    20,
)
_EXTREME = (
    fixed("parabola", 0, 1e-12, 3e-13, 1e-18),
    fixed("parabola", 0, 1e9, 3e8, 1000),
    fixed("exponential", 0, 1, 0.3, 1e-4, scale=1e-12),
)


def task(name: str, method: tuple[Property, ...]) -> Task:
    """A 1-D search's task, around its method's own properties."""
    finds = Rows(_finds_minimiser)
    answer, invariant = partial(finds, Aspect.ANSWER), partial(finds, Aspect.INVARIANCE)
    properties = (
        answer("smooth", "It comes within tol of a smooth function's minimiser.", None, _SMOOTH),
        answer(
            "rough",
            "It comes within tol of a minimiser at a kink, a cusp or a flat bottom.",
            None,
            _ROUGH,
        ),
        answer("ends", "It comes within tol of a minimiser at an end of [a, b].", None, _ENDS),
        *method,
        invariant(
            "shift-x",
            "It works as well on an interval far from 0.",
            "tol may be taken relative to the size of x.",
            Pool("moved", (), _moved, 6),
        ),
        invariant(
            "shift-f",
            "It works as well when a constant is added to f.",
            ASSUMES_POSITIVE,
            Pool("raised", (_WITNESS_WITH_ZEROS,), _raised, 6),
        ),
        invariant(
            "scale",
            "It works as well when f is multiplied by a constant.",
            "The stop test may look at values of f, where tol is a distance in x.",
            Pool("scaled", (), _scaled, 6),
        ),
        finds(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes with very long and very short intervals, and very small values.",
            ASSUMES_SCALE,
            Pool("extreme", _EXTREME),
        ),
        Property(
            "stays-inside", Aspect.ADVICE, "It evaluates f only in [a, b].", _stays_inside, _ENDS
        ),
    )
    promise = "x within tol of the minimiser of a unimodal f on [a, b]."
    return contract_task(name, promise, properties)


def within_budget(rounds: Callable[[float], float], hint: str) -> Callable[[Runner, Any], Evidence]:
    """f is evaluated at no more points than `rounds` allows for (b − a) / tol."""

    def check(run: Runner, case: Line) -> Evidence:
        most = int(np.ceil(rounds((case.b - case.a) / case.tol)))
        used = Measure("points evaluated", len(distinct_points(run, case)), most)
        if not used.failed:
            yield used
            return
        yield Fault(
            f"f is evaluated at {most} points at most.",
            f"It was evaluated at {used.value}.",
            run.recording + f"assert len(points) <= {most}, len(points)",
            hint,
        )

    return check
