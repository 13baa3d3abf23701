"""Where the status and the count are, and what the values of the status mean.

A status is what has one value whenever an easy problem is solved, and another whenever the steps
run out. Something that never changes is a status only if its name or its words say so.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import places
from ..errors import SolverHang
from ..model import Word
from ..names import is_result
from ..subject import SHORT_BUDGET, Subject
from ..watching import Trace
from . import easy, fixed_tol, stopping
from .results import Runs

_BAD_WORDS = r"\b(not|no|non)\b|unconverged|fail|max|exceed|limit|diverg|stall|infeas|unbound|error"
_HEDGES = r"dual|\bor\b|\bmay|might|likely|probabl|possibl|max|iter"
_GOOD_WORDS = r"converg|success|optim|solved|\bok\b|found|done|toler"
# What is left of the interval after each round.
_SHRINKS = {"golden-section": (5**0.5 - 1) / 2, "dichotomy": 0.5}


def with_status(
    subject: Subject,
    solved: Runs,
    short: Sequence[Trace],
    outputs: tuple[str, ...],
    coarse: Sequence[Trace] = (),
) -> Subject:
    """`short` are runs that had too few steps to arrive, and `coarse` ones an easy tol."""
    if short and all(t.error and not t.cut and not isinstance(t.error, SolverHang) for t in short):
        return subject.with_(gives_up="raises")
    short = [trace for trace in short if trace.returned]
    result = subject.convention.result
    if short and result.x and all(places.vector(t.raw, result.x) is None for t in short):
        subject = subject.with_(gives_up="returns nothing")
    found = []
    for place in _plain_places(solved[0][1].raw):
        good, bad = _steady([t for _, t in solved], place), _steady(short, place)
        # It may have come near on the easy problems without meeting their tol.
        if good == bad and _steady(coarse, place) is not None:
            good = _steady(coarse, place)
        name = places.name_of(place, outputs)
        if good is None or is_result(name, "count"):
            continue
        changes, stated = bad is not None and bad != good, _stated_success(good, name)
        if changes or stated is not None:
            success = good if stated is None else stated
            failure = next((w for w in (good, bad) if w is not None and w != success), None)
            failure = not success if failure is None and isinstance(success, bool) else failure
            found.append((not changes, type(good) is int, place, success, failure))
    if not found:
        return subject
    *_, place, success, failure = min(found, key=lambda entry: entry[:2])
    return subject.with_(status=place, converged=success, max_iterations=failure)


def _plain_places(raw: Any) -> list[str]:
    """Those outside every array and history."""

    def is_plain(place: str) -> bool:
        owner = re.sub(r"\[\d+\]$", "", place)
        held = places.at(raw, owner)
        return owner == place or isinstance(held, tuple) or (owner == "r" and type(held) is list)

    return [place for place in places.places(raw) if "-1" not in place and is_plain(place)]


def _steady(traces: Sequence[Trace], place: str) -> Word | None:
    words = {places.word(places.at(trace.raw, place)) for trace in traces}
    return words.pop() if len(words) == 1 else None


def _stated_success(said: Word, name: str) -> Word | None:
    """The value that means success, if the name or the words tell."""
    if isinstance(said, str):
        good = re.search(_GOOD_WORDS, said.lower()) and not re.search(_BAD_WORDS, said.lower())
        return said if good else None
    if said is True or (is_result(name, "yes") and said in (0, 1)):
        return type(said)(1)
    return said if is_result(name, "status") else None


def with_endings(subject: Subject) -> Subject:
    """What a solver of linear programs says when there is no optimum, if it tells them apart."""
    result = subject.convention.result
    if not result.status or subject.convention.variant.constraints != "Ax = b, x ≥ 0":
        return subject
    said = {p.status: subject.said(subject.trace(p)) for p in easy.HOPELESS}
    other = (None, result.converged, result.max_iterations)
    claims: dict[str, Word | None] = {}
    for status, word in (*said.items(), ("max_iterations", result.max_iterations)):
        if isinstance(word, str):
            # Words mean what they say, whichever problem they were said of, unless they hedge.
            stated = [s for s in said if s[:6] in word.lower()]
            if len(stated) == 1 and not re.search(_HEDGES, word.lower()):
                claims |= {status: None} if status == "max_iterations" else {}
                claims[stated[0]] = word
        elif word not in other and len(set(said.values())) > 1:
            claims[status] = word
    return subject.with_(**claims)


def counted(subject: Subject, problem: Any, task: str) -> list[tuple[Any, dict[str, float], int]]:
    """Runs whose number of steps is known, each as a problem, the changes, and that number."""
    found: list[tuple[dict[str, float], int]] = []
    if hasattr(problem, "hess") and fixed_tol.applies(subject):
        paths = [
            (p, fixed_tol.whole_path(subject, p, task)) for p in fixed_tol.problems(subject)[:5]
        ]
        if len({len(path) for _, path in paths if path}) > 1:
            return [(p, {}, len(path) - 1) for p, path in paths if path]
    if not subject.takes("tol"):
        extra = subject.convention.reach.extra_steps or 0
        found = [({"max_iter": k}, k + extra) for k in (2, 3) if subject.takes("max_iter")]
    elif task in _SHRINKS:
        width, ratio = problem.b - problem.a, _SHRINKS[task]
        found = [({"tol": float(f"{width * ratio ** (k - 0.5):.2g}")}, k) for k in (5, 8, 11)]
    else:
        found = _stops_along_path(subject, problem, task)
    return [(problem, c, k) for c, k in found if subject.trace(problem, **c).returned]


def _stops_along_path(
    subject: Subject, problem: Any, task: str
) -> list[tuple[dict[str, float], int]]:
    """Values of tol, each with the step at which it then stops. A costly solver is asked less."""
    is_costly = any(len(run.log) > SHORT_BUDGET for _, run in subject.traces.values())
    found: list[tuple[dict[str, float], int]] = []
    for steps, wanted in [(7, 2)] * is_costly + [(15, 3)]:
        found, path = [], stopping.path_of(subject, problem, task, steps)
        for tol in (3, 0.3, 0.03, 3e-3, 1e-5) if len(path) > 1 else ():
            taken = stopping.steps_taken(path, stopping.state(subject, problem, tol=tol))
            found += [({"tol": tol}, taken)] if taken and taken < len(path) else []
            if len({taken for _, taken in found}) >= wanted:
                return found
    return found


def with_count(
    subject: Subject, runs: Sequence[tuple[Trace, int | None]], outputs: tuple[str, ...]
) -> Subject:
    """Each run comes with the number of its steps, where that is known."""
    named = None
    for place in _plain_places(runs[0][0].raw):
        counts = [places.word(places.at(trace.raw, place)) for trace, _ in runs]
        if place == subject.convention.result.status or any(type(c) is not int for c in counts):
            continue
        offsets = [int(c or 0) - k for c, (_, k) in zip(counts, runs, strict=True) if k is not None]
        if len(offsets) > 1 and np.ptp(offsets) == 0 and len(set(counts)) > 1:
            return subject.with_(count=place, count_offset=offsets[0])
        named = named or (place if is_result(places.name_of(place, outputs), "count") else None)
    return subject.with_(count=named)
