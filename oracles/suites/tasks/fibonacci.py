"""Fibonacci search. Textbooks differ in how they count the numbers and part the last two probes."""

from functools import partial
from typing import Any

from ..families import scalar, sections
from ..families.scalar import distinct_points
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import show


def plans_from_tol(run: Runner, case: Any) -> Evidence:
    for tol in (case.tol, case.tol / 2):
        points = distinct_points(run, case, tol=tol)
        if not any(abs(t - sections.SHORT) < 1e-9 for t in points):
            yield holds("the ratio is not the golden one")
            return
    yield Fault(
        "So few rounds start from a ratio of small Fibonacci numbers, such as 13/34 or 21/55.",
        f"A probe lies at the golden ratio, {sections.SHORT:.9f}.",
        run.recording + "assert abs(points - (3 - 5**0.5) / 2).min() > 1e-9, points",
        "This may be golden-section search, whose ratio is the same in every round.",
    )


def _mirrors_kept_probe(run: Runner, case: Any) -> Evidence:
    """Only ratios that follow Fₙ = Fₙ₋₁ + Fₙ₋₂ put the new probe opposite the one that is kept."""
    points = distinct_points(run, case)
    if len(points) < 3:
        return
    c, d = (min(points, key=lambda t: abs(t - w)) for w in (sections.SHORT, 1 - sections.SHORT))
    mirrored = d - c
    if not any(abs(t - mirrored) < 1e-9 for t in points):
        yield Fault(
            f"Round 2 probes [0, {show(d)}] at the kept {show(c)}, and at its mirror image "
            f"{show(mirrored)}.",
            f"f was evaluated at {show(points)}.",
            run.recording + f"assert abs(points - {mirrored!r}).min() < 1e-9, points",
            "The ratio may not move down the Fibonacci numbers, by one place each round.",
        )
    yield holds("the new probe mirrors the kept one")


def _fibonacci_ratios(run: Runner, case: Any) -> Evidence:
    yield from plans_from_tol(run, case)
    yield from _mirrors_kept_probe(run, case)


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
            "The ratios are those of Fibonacci numbers chosen for tol, one place lower each round.",
            _fibonacci_ratios,
            Pool("coarse", (scalar.fixed("parabola", 0, 1, 0.3, 0.02),)),
        ),
        sections.budget(sections.GOLDEN),
    ),
)
