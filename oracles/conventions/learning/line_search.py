"""Learning a line search's convention: which calls it accepts, and where it returns its step."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from .. import expressions, places
from ..errors import Misfit
from ..model import Caller, Convention, Result
from ..proposing import Proposal
from ..rays import Ray, step_in
from ..signature import Signature
from ..subject import Subject
from ..watching import Trace
from .easy_rays import easy_rays, run_along
from .line_search_terms import Reading, with_terms

# With a factor of 0.9, so many trials reach a step of 1e-9.
_TRIALS = 200
_FORMS = {"python": ("flat", "column"), "octave": ("flat", "row")}


class NoSearch(Misfit):
    """The function takes the call, and does something else than search along the line."""


def learn(caller: Caller, signature: Signature, proposals: Sequence[Proposal]) -> Iterator[Reading]:
    """One for each call that it accepts. Raises Misfit if there is none."""
    misfits: list[Misfit] = []
    found = False
    for proposal in proposals:
        for vectors in _FORMS[signature.language]:
            start = Subject(caller, Convention(replace(proposal.call, vectors=vectors)))  # type: ignore[arg-type]
            try:
                with np.errstate(all="ignore"):
                    subject = _with_result(start.with_(max_iter=_TRIALS), signature)
                    learnt = with_terms(subject, signature, proposal)
            except Misfit as misfit:
                misfits.append(misfit)
                continue
            found = True
            yield learnt
            # Octave multiplies a column by a row without a word, where Python raises an error.
            if signature.language == "python":
                break
    if not found:
        raise next((misfit for misfit in misfits if isinstance(misfit, NoSearch)), misfits[0])


def _with_result(subject: Subject, signature: Signature) -> Subject:
    rays, call = easy_rays(subject), subject.convention.call
    runs = [(ray, *run_along(subject, ray)) for ray in rays]
    _, trace, tried = runs[0]
    said = f"Called as {expressions.written(call)} on an easy problem, it"
    if call.outputs > 1 and "undefined" in str(trace.error):
        # Octave refuses a whole call for one output that was never set.
        return _with_result(subject.with_(outputs=call.outputs - 1), signature)
    if trace.error and not trace.cut and len(tried) < 3:
        where = "".join(f"\n  {line}" for line in trace.error.lines[-1:])
        raise Misfit(f"{said} {str(trace.error).rstrip('.')}.{where}", expressions.written(call))
    if any(_strays(ray, trace) for ray, trace, _ in runs) or not any(t for *_, t in runs):
        raise NoSearch(f"{said} does not search along the line.", expressions.written(call))
    if "-d" in call.source and not any(t > 0 for t in tried):
        raise NoSearch(f"{said} searches backwards.", expressions.written(call))
    returned = [run for run in runs if run[1].returned]
    if not returned:
        return subject.with_(x=(), step="r")
    if (result := _place(returned, signature.outputs)) is None:
        raise Misfit(f"{said} returned neither its step nor the new point.")
    return subject.with_(x=result.x, step=result.step)


def _strays(ray: Ray, trace: Trace) -> bool:
    """Whether it left the line by more than finite differences do."""
    moves = np.array(trace.visited[:50]).reshape(-1, ray.n) - ray.x
    across = moves - np.outer(moves @ ray.d, ray.d) / (ray.d @ ray.d)
    return bool(
        (np.linalg.norm(across, axis=1) > 0.02 + 1e-6 * np.linalg.norm(moves, axis=1)).any()
    )


def _place(
    runs: Sequence[tuple[Ray, Trace, list[float]]], outputs: tuple[str, ...]
) -> Result | None:
    def holds(result: Result, test: Callable[[Ray, float, list[float]], bool]) -> bool:
        steps = (step_in(trace.raw, result, ray, ()) for ray, trace, _ in runs)
        return all(
            t is not None and test(ray, t, tried)
            for t, (ray, _, tried) in zip(steps, runs, strict=True)
        )

    def is_point(place: str) -> bool:
        points = ((ray, places.vector(trace.raw, (place,))) for ray, trace, _ in runs)
        return all(p is not None and len(p) == ray.n and ray.steps_to([p]) for ray, p in points)

    everywhere = sorted(places.places(runs[0][1].raw), key=lambda place: place.count("["))
    steps = [Result(x=(), step=place) for place in everywhere]
    points = [Result(x=(place,)) for place in everywhere if is_point(place)]
    for result in (*steps, *points):
        if holds(result, lambda _, t, tried: _is_among(t, tried)):
            return result
    # It returns how often it shortened the step, or the step's length in place of t.
    for result in steps:
        if holds(result, lambda ray, t, tried: _is_among(t / np.linalg.norm(ray.d), tried)):
            return None
    if holds(steps[0], lambda _, t, tried: t in (len(tried), len(tried) - 1)):
        return Result(x=())
    # What it returns, it has never tried. That may be its fault.
    likely = (r for r in steps if r.step in ("r", "r[0]") or _is_step(r.step or "", outputs))
    return next((r for r in (*likely, *points) if holds(r, lambda _, t, __: not t < 0)), None)


def _is_step(place: str, outputs: tuple[str, ...]) -> bool:
    return bool(re.match(r"t$|alpha|step", places.name_of(place, outputs)))


def _is_among(t: float, tried: Sequence[float]) -> bool:
    return any(math.isclose(t, each, rel_tol=1e-6) for each in tried)
