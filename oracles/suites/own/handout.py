"""A teacher's handout as a task: the model solution's convention, held as a contract.

The mathematics is judged as on a solver's own terms. On top of that come the things that the
handout fixes, each checked only if the convention states it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions import methods, places
from ...conventions.describing import endings, stop_sentence
from ...conventions.learning import claims, easy, fixed_tol, stopping
from ...conventions.model import Convention, Stop
from ...conventions.problems import Line
from ...conventions.subject import unloaded
from ..model import Aspect, Bug, Evidence, Fault, Pool, Property, Task, by_aspect, holds
from ..snippet import keywords, show, source, with_changes
from . import handout_steps
from .answers import ALWAYS_SUCCEEDS
from .own_task import own_task
from .runner import HandoutRunner, OwnRunner


def handout_task(name: str, convention: Convention) -> Task:
    for parameter, role in convention.variant.roles.items():
        if role == "step":
            variant = replace(
                convention.variant, longest_step=convention.call.parameters[parameter]
            )
            convention = replace(convention, variant=variant)
    task, family = own_task(name, convention), methods.family_of(name)
    kept = [prop for prop in task.properties if prop.name != "step-limit"]
    if family not in ("bracket", "pair", "ray"):
        kept += [
            *_claims(convention, family),
            *handout_steps.properties(unloaded(convention), family),
        ]
    return replace(task, properties=by_aspect(kept), runner=HandoutRunner)


def _claims(convention: Convention, family: str) -> Iterator[Property]:
    subject, result = unloaded(convention), convention.result
    runs = Pool("long", stopping.long_runs(subject, family))
    first = Pool("long", runs.examples[:1])
    claim = partial(Property, aspect=Aspect.CLAIM)
    if convention.stop and family != "line":
        statement = f"It stops when {stop_sentence(convention)}."
        pool = runs if subject.takes("tol") else Pool("starts", fixed_tol.problems(subject))
        yield claim("stop-rule", statement=statement, check=_stops, pool=pool)
    elif convention.stop == (Stop("width"),):
        statement = "It stops once the minimiser is known to within tol."
        lines = [
            replace(line, tol=t, asked=True) for t in (0.03, 4e-3, 7e-4) for line in easy.LINES
        ]
        yield claim(
            "stop-rule", statement=statement, check=_is_within_tol, pool=Pool("tols", lines)
        )
    if result.count and result.count_offset is not None:
        plus = f", {'plus' if result.count_offset > 0 else 'less'} {abs(result.count_offset)}"
        statement = f"The count is the number of steps{plus * bool(result.count_offset)}."
        starts = (
            fixed_tol.problems(subject)[:5]
            if family == "smooth" and not subject.takes("tol")
            else []
        )
        yield claim(
            "count",
            statement=statement,
            check=_counts,
            pool=Pool("long", (*first.examples, *starts)),
        )
    if result.status or result.gives_up:
        statement = f"It says how it ended: {'; '.join(endings(result))}."
        hopeless = [p for p in easy.HOPELESS if getattr(result, p.status) is not None]
        pool = Pool("endings", (*first.examples, *hopeless))
        yield claim("flag", statement=statement, check=_flags, pool=pool)
    if result.path:
        statement = f"{result.path.removesuffix('.T')} holds the iterates."
        yield claim("path", statement=statement, check=_returns_path, pool=first)
    if subject.takes("max_iter") and convention.reach.extra_steps is not None:
        extra = convention.reach.extra_steps
        most = "max_iter" + f" {'+' if extra > 0 else '−'} {abs(extra)}" * bool(extra)
        statement = f"It takes {most} steps if the stop rule is not met sooner."
        yield claim("step-limit", statement=statement, check=_keeps_limit, pool=first)


def _stops(run: OwnRunner, case: Any) -> Evidence:
    given = run.subject.takes("tol")
    misses = (
        stopping.misses(run.subject, case, run.task.name)
        if given
        else fixed_tol.misses(run.subject, case, run.task.name)
    )
    for miss in misses:
        if miss is None:
            yield holds("stops where the rule says")
            continue
        last, point = len(miss.path) - 1, miss.path[miss.expected][: case.n]
        own = stopping.rule_on(run.subject, case, run.task.name) if given else None
        hint = (
            own and f"It seems to stop when {stop_sentence(replace(run.convention, stop=(own,)))}."
        )
        yield Fault(
            f"With tol = {miss.tol:g}, it returns after {_steps(miss.expected, last)}.",
            f"It returned after {_steps(miss.taken, last)}.",
            f"x = solve({f'tol={miss.tol!r}' * given}).x\n"
            f"assert np.allclose(x, {source(point)}), x",
            hint or "The stop test may measure something else, or come at another moment.",
        )


def _steps(count: int, last: int) -> str:
    return f"{count} step{'s' * (count != 1)}" + " or more" * (count == last)


def _is_within_tol(run: OwnRunner, case: Line) -> Evidence:
    answer = run(case)
    miss = abs(float(answer.array("x")) - case.x[0])
    width = float(answer.array("b") - answer.array("a")) if "a" in answer.values else 0
    if case.tol < max(miss, width) < 100 * case.tol:
        yield Fault(
            f"x within {case.tol:g} of {show(case.x[0])}"
            + ", in an interval no wider." * bool(width),
            f"It is {miss:.3g} away" + (f", in an interval {width:.3g} wide." if width else "."),
            "r = solve()\n"
            + ("assert r.b - r.a <= tol" if width else f"assert abs(r.x - {case.x[0]}) <= tol"),
            "It may stop a round or two early.",
        )
    yield holds("within tol")


def _counts(run: OwnRunner, case: Any) -> Evidence:
    for problem, changes, taken in claims.counted(run.subject, case, run.task.name):
        if problem is not case:
            continue
        wanted = taken + (run.convention.result.count_offset or 0)
        if (count := run.subject.count(run.trace(case, **changes))) != wanted:
            yield Fault(
                f"The count {wanted} at {run.convention.result.count}, after {_steps(taken, -1)}.",
                with_changes(changes, f"it returned {'no count' if count is None else count}."),
                f"count = solve({keywords(changes)}).count\nassert count == {wanted}, count",
                _ROUNDS
                if isinstance(case, Line)
                else "The count may start at the wrong number, or leave out the last pass.",
            )
        yield holds("counts its steps")


def _returns_path(run: OwnRunner, case: Any) -> Evidence:
    if run.subject.convention.reach.iterates not in ("gradients", "differences", "reruns"):
        return
    seen, returned = (
        run.subject.with_(iterates=how).iterates(case, 3)
        for how in (run.subject.convention.reach.iterates, "path")
    )
    if len(seen) < 4 or run.subject.x(case) is None:
        return
    if len(returned) < 3 or not np.allclose(returned[:3], seen[:3], atol=1e-3):
        yield Fault(
            f"A path that begins {', '.join(map(show, seen[:3]))}.",
            f"It returned one that begins {', '.join(map(show, returned[:3]))}, with the start.",
            "print(solve().r)",
            "Points may be left out, or may all be one array that is updated in place.",
        )
    yield holds("returns its path")


def _flags(run: OwnRunner, case: Any) -> Evidence:
    result, ending = run.convention.result, getattr(case, "status", "converged")
    runs: list[tuple[dict[str, float], str]] = [({}, ending)]
    if run.subject.takes("max_iter") and ending == "converged":
        runs.append(({"max_iter": 2 if case.n > 2 else 1}, "max_iterations"))
    for changes, truth in runs:
        trace, error = run.trace(case, **changes), run.subject.error(case, **changes)
        # What it says must be true of this run, whatever a better solver would have reached.
        if (
            trace.cut
            or (trace.error and not (changes and result.gives_up))
            or (truth == "converged" and error > 0.01)
            or (changes and error < 0.01)
        ):
            continue
        if changes and result.gives_up:
            if run.subject.x(case) is None:
                return
            x = places.vector(trace.raw, result.x)
            if (trace.error is not None) != (result.gives_up == "raises") or x is not None:
                yield Fault(
                    f"It {result.gives_up} when its steps run out.",
                    with_changes(changes, f"it {trace.error or 'returned a point'}."),
                    f"print(solve({keywords(changes)}).r)",
                )
        wanted, said = getattr(result, truth), run.subject.said(trace)
        if (
            trace.returned
            and wanted is not None
            and str(said).lower() != str(wanted).lower()
            and said != wanted
        ):
            yield Fault(
                f"The status {wanted!r}: {_TRUTHS[truth]}.",
                with_changes(changes, f"it returned {said!r}."),
                f"status = solve({keywords(changes)}).status\nassert status == {wanted!r}, status",
                _claims_success(run, trace) if changes else None,
            )
        yield holds("says how it ended")


_ROUNDS = (
    "So many rounds bring the interval's width down to tol. The loop may test something else, or "
    "the count may be off."
)
_TRUTHS = {
    "converged": "it has the answer",
    "max_iterations": "its steps ran out",
    "infeasible": "no x meets the constraints",
    "unbounded": "the objective has no bound",
}


def _claims_success(run: OwnRunner, trace: Any) -> Bug | None:
    return ALWAYS_SUCCEEDS if run.subject.status(trace) == "converged" else None


def _keeps_limit(run: OwnRunner, case: Any) -> Evidence:
    subject, extra = run.subject, run.convention.reach.extra_steps or 0
    limit = 3 if case.n > 3 else 1
    if (x := subject.x(case, max_iter=limit)) is None:
        return
    later = subject.x(case, max_iter=limit + 1)
    ignored = later is not None and np.array_equal(x, later) and np.array_equal(x, subject.x(case))  # type: ignore[arg-type]
    taken = None
    if subject.convention.reach.iterates not in (None, "reruns"):
        path = stopping.path_of(subject, case, run.task.name, 7)
        if len(path) < limit + 3:
            return
        taken = stopping.steps_taken(path, x)
    elif (own := subject.convention.reach.extra_steps) is not None and hasattr(case, "hess"):
        taken = limit + own
    if ignored or taken not in (None, limit + extra):
        yield Fault(
            f"With max_iter = {limit} it returns after {_steps(limit + extra, -1)}.",
            "It went on to the end." if ignored else f"It returned after {_steps(taken or 0, 8)}.",
            f"print(solve(max_iter={limit}).x, solve().x)",
            "max_iter may be ignored."
            if ignored
            else "The loop may run too often, or too few times.",
        )
    yield holds("keeps the limit")
