"""Dichotomy: two probes close to the middle, or halving by the quarter points."""

from itertools import islice
from typing import Any

from ..families import scalar, sections
from ..families.scalar import distinct_points
from ..model import Aspect, Evidence, Fault, Property, holds
from ..runner import Runner
from ..snippet import show

_REACH = 0.101
"""How far from the middle a probe may lie, as a share of the interval. Golden ones lie at 0.118."""


def halves(run: Runner, case: Any, share: float = _REACH) -> Evidence:
    points, low, high = distinct_points(run, case), case.a, case.b
    inner = [(t - low) / (high - low) for t in points if low < t < high][:8]
    on_grid = all(abs(t * 512 - round(t * 512)) < 1e-6 for t in inner)
    eighths = {round(t * 8, 6) for t in inner}
    if on_grid and 4 in eighths and eighths & {2, 6}:
        yield holds("halves by the quarter points")
        return
    if (stuck := _unexplained(case, points, share, low, high)) is None:
        yield holds("probes about the middle")
        return
    round_, low, high = stuck
    middle, reach = (low + high) / 2, share * (high - low)
    yield Fault(
        f"Round {round_} probes [{show(low)}, {show(high)}] just either side of {show(middle)}.",
        f"f was evaluated at {show(points)}.",
        run.recording + f"near = points[abs(points - {middle!r}) <= {reach:.6g}]\n"
        f"centred = abs(np.add.outer(near, near) / 2 - {middle!r}) <= {reach / 10:.6g}\n"
        "assert np.triu(centred, 1).any(), points",
        sections.misplaced(run, case, round_),
    )


def _unexplained(
    case: Any, points: list[float], share: float, low: float, high: float, round_: int = 1
) -> tuple[int, float, float] | None:
    """The round and interval that no two points explain, or None if six rounds are explained.

    A solver may also evaluate the middle itself, so the first few pairs about it are all tried.
    """
    if round_ > 6:
        return None
    middle, reach = (low + high) / 2, share * (high - low)
    near = [t for t in points if abs(t - middle) <= reach]
    pairs = ((early, late) for k, late in enumerate(near) for early in near[:k])
    furthest = round_, low, high
    for pair in islice((p for p in pairs if abs(sum(p) / 2 - middle) <= reach / 10), 3):
        interval = sections.narrowed(case, low, high, *sorted(pair))
        stuck = interval and _unexplained(case, points, share, *interval, round_ + 1)
        if stuck is None:
            return None
        furthest = max(furthest, stuck, key=lambda found: found[0])
    return furthest


TASK = scalar.task(
    "dichotomy",
    (
        Property(
            "probes",
            Aspect.METHOD,
            "Each round compares f just either side of the middle, and keeps the better half.",
            halves,
            sections.FINE,
        ),
        sections.budget(2),
    ),
)
