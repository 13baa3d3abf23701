"""Dichotomy: two probes close to the middle, or halving by the quarter points."""

from itertools import combinations
from typing import Any

from ..families import scalar, sections
from ..families.scalar import RECORDING, distinct_points
from ..model import Aspect, Evidence, Fault, Property, holds
from ..runner import Runner
from ..snippet import show

_REACH = 0.101
"""How far from the middle a probe may lie, as a share of the interval. Golden ones lie at 0.118."""


def _halves(run: Runner, case: Any) -> Evidence:
    points, low, high = distinct_points(run, case), case.a, case.b
    inner = [(t - low) / (high - low) for t in points if low < t < high][:8]
    on_grid = all(abs(t * 512 - round(t * 512)) < 1e-6 for t in inner)
    eighths = {round(t * 8, 6) for t in inner}
    if on_grid and 4 in eighths and eighths & {2, 6}:
        yield holds("halves by the quarter points")
        return
    for round_ in range(1, 7):
        middle, reach = (low + high) / 2, _REACH * (high - low)
        near = [t for t in points if abs(t - middle) <= reach]
        # The earliest pair about the middle: later rounds may come back to it.
        pairs = (p for p in combinations(near, 2) if abs(sum(p) / 2 - middle) <= reach / 10)
        if (pair := next(pairs, None)) is None:
            yield Fault(
                f"Round {round_} probes [{show(low)}, {show(high)}] just either side of "
                f"{show(middle)}.",
                f"f was evaluated at {show(points)}.",
                RECORDING.format(function=run.task.function)
                + f"near = points[abs(points - {middle!r}) <= {reach:.6g}]\n"
                f"centred = abs(np.add.outer(near, near) / 2 - {middle!r}) <= {reach / 10:.6g}\n"
                "assert np.triu(centred, 1).any(), points",
                sections.misplaced(run, case, round_),
            )
            return
        yield holds("probes about the middle")
        if (interval := sections.narrowed(case, low, high, *sorted(pair))) is None:
            return
        low, high = interval


TASK = scalar.task(
    "dichotomy",
    (
        Property(
            "probes",
            Aspect.METHOD,
            "Each round compares f just either side of the middle, and keeps the better half.",
            _halves,
            sections.FINE,
        ),
        sections.budget(2),
    ),
)
