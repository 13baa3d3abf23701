"""Fibonacci search. Textbooks differ in how they count the numbers and part the last two probes."""

from functools import partial
from typing import Any

from ..families import scalar, sections
from ..families.scalar import RECORDING, distinct_points
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..runner import Runner


def _plans_from_tol(run: Runner, case: Any) -> Evidence:
    for tol in (case.tol, case.tol / 2):
        points = distinct_points(run, case, tol=tol)
        if not any(abs(t - sections.SHORT) < 1e-9 for t in points):
            yield holds("the ratio is not the golden one")
            return
    yield Fault(
        "So few rounds start from a ratio of small Fibonacci numbers, such as 5/13 or 8/21.",
        f"A probe lies at the golden ratio, {sections.SHORT:.9f}.",
        RECORDING.format(function=run.task.function)
        + "assert abs(points - (3 - 5**0.5) / 2).min() > 1e-9, points",
        "This may be golden-section search, whose ratio is the same in every round.",
    )


TASK = scalar.task(
    "fibonacci",
    (
        Property(
            "probes",
            Aspect.METHOD,
            "While many rounds remain, the probes Fₙ₋₂/Fₙ and Fₙ₋₁/Fₙ lie at 0.382 and 0.618 of "
            "the interval, and the better side is kept.",
            partial(sections.golden_rounds, shortest=200),
            sections.FINE,
        ),
        Property(
            "ratios",
            Aspect.METHOD,
            "The probes come from Fibonacci numbers chosen for tol, not from the golden ratio.",
            _plans_from_tol,
            Pool("coarse", (scalar.fixed("parabola", 0, 1, 0.3, 0.05),)),
        ),
        sections.budget(sections.GOLDEN),
    ),
)
