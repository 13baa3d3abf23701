"""Golden-section search, with one new probe a round or two."""

from dataclasses import replace
from functools import partial

from ..families import scalar, sections
from ..model import Aspect, Property

# On few rounds, Fibonacci's ratios 2/5, 3/8, 5/13… differ visibly from the golden one.
_COARSE = scalar.fixed("parabola", 0, 1, 0.3, 0.2)

TASK = scalar.task(
    "golden-section",
    (
        Property(
            "probes",
            Aspect.METHOD,
            "Each round compares f at 0.382 and 0.618 of the interval, and keeps the better side.",
            partial(sections.golden_rounds, shortest=4),
            replace(sections.FINE, examples=(*sections.FINE.examples, _COARSE)),
        ),
        sections.budget(sections.GOLDEN),
    ),
)
