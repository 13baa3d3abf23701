"""Telling an answer that is merely rough from one that is wrong."""

import math
from collections.abc import Callable
from dataclasses import replace

from ..verdict import Verdict

# Under this tol everything passes, so no check stops before it has taken all its measures.
_ANYTHING = 1e150
_ADVICE = (
    "the answer is close, as when a solver stops early: ask the solver for more accuracy, "
    "or accept it with tol="
)


def passing_tol(judge: Callable[[float], Verdict]) -> float | None:
    """The least tol of one digit with which the answer passes, if there is one."""
    measures = [m for m in judge(_ANYTHING).measures if m.limit == _ANYTHING]
    needed = max((m.value + m.noise for m in measures), default=0)
    if not 0 < needed < _ANYTHING:
        return None
    power = math.floor(math.log10(needed))
    tol = float(f"{math.floor(needed / 10.0**power) + 1}e{power}")
    return tol if judge(tol) else None


def advised(verdict: Verdict, factor: float, judge: Callable[[float], Verdict]) -> Verdict:
    """With advice, if no measure is beyond `factor` times its limit. `judge` takes a tol."""
    close = verdict.failed and all(measure.ratio <= factor for measure in verdict.measures)
    if not close or (tol := passing_tol(judge)) is None:
        return verdict
    return replace(verdict, notes=(*verdict.notes, f"{_ADVICE}{tol:g}"), passing_tol=tol)


def without_advice(verdict: Verdict) -> Verdict:
    return replace(verdict, notes=tuple(n for n in verdict.notes if not n.startswith(_ADVICE)))
