"""Searches that compare f at two probes and discard one end, seen through where they evaluate f.

The rounds are replayed here from the solver's own probes. It may evaluate f anywhere else too.
"""

import math
from dataclasses import replace
from typing import Any

from ...conventions.problems import Line
from ...generators.draw import Draw
from ...verdict import Measure
from ..model import Aspect, Evidence, Fault, Pool, Property
from ..runner import Runner
from ..snippet import show
from . import scalar
from .scalar import distinct_points, fixed

GOLDEN = (1 + math.sqrt(5)) / 2
SHORT = 2 - GOLDEN


def _fine(draw: Draw) -> Line:
    return replace(scalar.drawn(draw), tol=1e-5)


FINE = Pool(
    "fine", (fixed("parabola", 0, 1, 0.3, 1e-5), fixed("exponential", 2, 5, 4.1, 1e-5)), _fine, 8
)


def narrowed(case: Any, low: float, high: float, c: float, d: float) -> tuple[float, float] | None:
    """The interval that probes c < d leave, or None if they tie and either choice is right."""
    left, right = case.f(c), case.f(d)
    if abs(left - right) <= 1e-13 * max(abs(left), abs(right)):
        return None
    return (low, d) if left < right else (c, high)


def golden_rounds(run: Runner, case: Any, *, shortest: float) -> Evidence:
    """The probes lie at 0.382 and 0.618 of each interval that is longer than `shortest`·tol."""
    points, low, high = distinct_points(run, case), case.a, case.b
    # Writing the ratio as 0.618 is off by 3e-5, and reusing a probe magnifies that each round.
    for round_, slack in enumerate((5e-4 * GOLDEN**k for k in range(7)), start=1):
        width = high - low
        if width <= shortest * case.tol:
            return
        wanted = low + SHORT * width, high - SHORT * width
        c, d = (min(points, key=lambda t: abs(t - w), default=math.inf) for w in wanted)
        off = max(abs(c - wanted[0]), abs(d - wanted[1])) / width
        measure = Measure("probe's distance from the golden point", off, slack)
        if measure.failed:
            yield Fault(
                f"Round {round_} probes [{show(low)}, {show(high)}] at {show(wanted)}.",
                f"f was evaluated at {show(points)}.",
                run.recording + f"for t in {show(wanted)}:\n"
                f"    assert (abs(points - t) <= {slack * width:.3g}).any(), (t, points)",
                misplaced(run, case, round_),
            )
        yield measure
        if (interval := narrowed(case, low, high, c, d)) is None:
            return
        low, high = interval


def misplaced(run: Runner, case: Any, round_: int) -> str:
    """The likely cause of wrong probes in this round."""
    if mistake := scalar.search_mistake(run):
        return mistake
    if round_ > 1:
        return (
            "The first probes are right, so a later round may keep the wrong side, move a probe "
            "without its value, or place the new probe wrongly."
        )
    points = distinct_points(run, case)
    shares = [(t - case.a) / (case.b - case.a) for t in points if case.a < t < case.b][:2]
    if len(shares) < 2:
        return "The probes may not lie inside [a, b]."
    known = {1 / 3: "ternary search", 0.5: "dichotomy", SHORT: "golden section"}
    name = next((name for share, name in known.items() if abs(min(shares) - share) < 0.005), None)
    return f"The first probes lie at {min(shares):.3f} and {max(shares):.3f} of the interval" + (
        f", as in {name}." if name else "."
    )


def budget(ratio: float) -> Property:
    """For an interval that shrinks `ratio` times a round, at two probes and one point to log."""
    return Property(
        "evaluations",
        Aspect.METHOD,
        f"It needs no more rounds than shrinking the interval {ratio:.4g} times in each asks for.",
        # Five more rounds allow for a stricter stop test, and a fifth more for wide probes.
        scalar.within_budget(
            lambda span: 3 * (1.2 * math.log(span, ratio) + 5) + 4,
            "The interval may shrink too slowly, or the search go on long after tol is met.",
        ),
        FINE,
    )
