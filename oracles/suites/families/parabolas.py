"""Searches that step to the vertex of a parabola through three points."""

from typing import Any

from ...generators.draw import Draw
from ...generators.formula import literal
from ...verdict import Measure
from ..model import Aspect, Evidence, Fault, Pool, Property
from ..runner import Runner
from .scalar import RECORDING, ScalarCase, distinct_points, fixed


def central(draw: Draw, kind: str = "parabola") -> ScalarCase:
    """A minimiser well inside, where no safeguard has cause to refuse a vertex, and at no place
    that halving or golden steps would hit by chance."""
    a, width = draw.integer(-5, 5), draw.integer(1, 3)
    share = 0.371 + 0.04 * draw.integer(0, 6)
    return fixed(kind, a, a + width, round(a + share * width, 3), 1e-5)


def reaches(count: int, distance: float, hint: str) -> Any:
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
            RECORDING.format(function=run.task.function)
            + f"assert abs(points[:{count}] - {literal(x)}).min() <= {distance}, points",
            hint,
        )

    return check


FINDS_VERTEX = Property(
    "vertex",
    Aspect.METHOD,
    "When f is itself a parabola, it soon steps straight to the vertex.",
    reaches(
        10,
        1e-9,
        "The formula for the vertex may be wrong (its sign, the factor ½, the squares), or every "
        "parabola may be refused, leaving only the fallback steps.",
    ),
    Pool("central", (fixed("parabola", 0, 1, 0.43, 1e-5),), central, 6),
)
