"""Searches that step to the vertex of a parabola through three points."""

from itertools import combinations, takewhile
from typing import Any

from ...conventions.problems import Line
from ...generators.draw import Draw
from ...generators.formula import literal
from ...verdict import Measure
from ..checks.claims import Check
from ..model import Aspect, Evidence, Fault, Pool, Property
from ..runner import Runner
from .scalar import distinct_points, fixed, search_mistake


def central(draw: Draw, kind: str = "parabola") -> Line:
    """A minimiser well inside, where no safeguard has cause to refuse a vertex, and at no place
    that halving or golden steps would hit by chance."""
    a, width = draw.integer(-5, 5), draw.integer(1, 3)
    share = 0.371 + 0.04 * draw.integer(0, 6)
    return fixed(
        kind, a, a + width, round(a + share * width, 3), 1e-5, scale=draw.choice((1, 3, 0.25))
    )


def reaches(count: int, distance: float, hint: str) -> Check:
    """One of the first `count` points lies this near the minimiser."""

    def check(run: Runner, case: Any) -> Evidence:
        points, x = distinct_points(run, case), case.problem.x
        if len(points) < count:
            points.append(float(run(case).array("x")))
        nearest = min(abs(t - x) for t in points[:count])
        measure = Measure(f"distance to the minimiser within {count} points", nearest, distance)
        if not measure.failed:
            yield measure
            return
        yield Fault(
            f"One of the first {count} points at which f is evaluated lies within {distance:g} "
            f"of {literal(x)}.",
            f"The nearest is {nearest:.3g} away.",
            run.recording
            + f"assert abs(points[:{count}] - {literal(x)}).min() <= {distance}, points",
            search_mistake(run) or hint,
        )

    return check


def _steps_to_vertex(run: Runner, case: Any) -> Evidence:
    x = case.problem.x
    hint = (
        "The formula for the vertex may be wrong (its sign, the factor ½, the squares), or every "
        "parabola may be refused, leaving only the fallback steps."
    )
    yield from reaches(10, 1e-9, hint)(run, case)
    # A step twice too long lands on a mirror image, and halving it then finds the vertex.
    before = takewhile(lambda t: abs(t - x) > 1e-3, distinct_points(run, case))
    for t, mirrored in combinations(before, 2):
        if abs((t + mirrored) / 2 - x) < 1e-9:
            yield Fault(
                f"A step to the vertex, {literal(x)}.",
                f"From {t:.6g} it stepped twice as far, to {mirrored:.6g}.",
                run.recording + f"assert abs(points - {mirrored!r}).min() > 1e-9, points",
                "The factor ½ may be missing from the formula for the vertex.",
            )


FINDS_VERTEX = Property(
    "vertex",
    Aspect.METHOD,
    "When f is itself a parabola, it soon steps straight to the vertex.",
    _steps_to_vertex,
    Pool(
        "central",
        tuple(fixed("parabola", 0, 1, 0.431, 1e-5, scale=scale) for scale in (1, 3)),
        central,
        6,
    ),
)
