"""Whether a solver arrives, whatever its stop rule and the units of its tol.

It is first run at the tol that served on the easy problems. If it stops short, it is run once more
with a much finer tol and more steps, since every stop rule on the list must then do better.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import BadReturn, SolverHang
from ...conventions.learning.stopping import long_runs
from ...conventions.model import Convention
from ...conventions.problems import Line, Program, Regression
from ...conventions.subject import Subject, nearest
from ...conventions.watching import Trace
from ...generators.formula import literal
from ...verdict import Measure
from ..checks.claims import NAN_PASSES
from ..checks.rows import Rows
from ..checks.stop_rule import ALWAYS_CONVERGED
from ..model import Aspect, Bug, Evidence, Fault, Harm, Pool, Property, holds
from ..snippet import keywords, show, source, with_changes
from .runner import OwnRunner, ending

Check = Callable[[OwnRunner, Any], Evidence]
Hint = Bug | str | Callable[[OwnRunner, Any], str | None] | None
ALWAYS_SUCCEEDS = replace(
    ALWAYS_CONVERGED,
    hint="It may report success however the loop ends, also when the steps run out.",
)
_PROVES_NOTHING = "This problem has an optimum. Running out of steps proves nothing."
FINER = 1e-4
# Fewer steps than this are no sign that a solver is merely slow.
_MANY_POINTS = 30
ACCURATE = 0.05
"""An easy problem counts as solved once the error is this share of what it was at the start."""


def limit(run: OwnRunner, case: Any) -> float:
    """Thirty times its error on an easy problem, but never so much as to pass for no answer."""
    least, most = (1e-3, 0.05) if isinstance(case, Line | Program) else (1e-2, 0.2)
    return float(np.clip(30 * run.convention.reach.accuracy, least, most))


def is_sound(run: OwnRunner) -> bool:
    """Whether it solved the easy problems. If not, no hint about a harder one is to be trusted."""
    return is_accurate(run.convention)


def is_accurate(convention: Convention) -> bool:
    return convention.reach.accuracy < ACCURATE


def _attempts(run: OwnRunner) -> Iterator[dict[str, float]]:
    reach, takes = run.convention.reach, run.subject.takes
    yield {}
    # For a search by Fibonacci's numbers the limit is a plan, and not a safeguard.
    more: dict[str, float] = (
        {"max_iter": 20 * reach.max_iter} if takes("max_iter") and not takes("a") else {}
    )
    if takes("tol"):
        yield {"tol": float(f"{reach.tol * FINER:.1g}"), **more}
    elif more:
        # Without a tol it cannot know when to stop, so any number of steps may be the right one.
        for steps in (more["max_iter"], 3, 2, 1):
            yield {"max_iter": steps}


def reached(run: OwnRunner, case: Any, trace: Trace) -> Array | None:
    """Where it got to: its answer, or the last point evaluated if it had to be stopped."""
    if trace.cut and trace.visited:
        return nearest(case, Trace(log=trace.log[-200:]))
    if not trace.returned:
        return None
    try:
        return run.subject.point(case, trace)
    except BadReturn:
        if run.convention.result.gives_up:
            return None
        raise


def _error(case: Any, x: Array | None) -> float:
    return case.error(x) if x is not None and np.isfinite(x).all() else np.inf


def solves(hint: Hint = None, *, within: float | None = None) -> Check:
    def check(run: OwnRunner, case: Any) -> Evidence:
        most, runs = within or limit(run, case), []
        for changes in _attempts(run):
            trace = run.trace(case, **changes)
            error = _error(case, reached(run, case, trace))
            if error <= most:
                # One that never returns at all has not given an answer, however near it came.
                if trace.returned or is_sound(run):
                    yield Measure("relative error", error, most)
                elif run.subject.takes("tol") and not run.subject.takes("max_iter"):
                    yield _never_stops(run, case)
                return
            runs.append((error, changes, trace))
            if run.subject.takes("tol") and not _may_improve(run, error, trace):
                break
        if _is_spoilt_by_rounding(run, case, most):
            return
        if not _is_slow(run, case, runs):
            changes = min(runs, key=lambda found: found[0])[1] if run.subject.takes("tol") else {}
            yield wrong_answer(run, case, changes, most, hint)

    return check


def _is_spoilt_by_rounding(run: OwnRunner, case: Any, most: float) -> bool:
    """Near its vertex a program's equations are nearly singular, and a fine tol may be unreachable.

    So a solver that has the answer at a coarser tol was ruined by going on, and is not at fault.
    """
    if not (isinstance(case, Program) and run.subject.takes("tol") and is_sound(run)):
        return False
    return run.subject.error(case, tol=float(f"{30 * run.convention.reach.tol:.1g}")) <= most


def _never_stops(run: OwnRunner, case: Any) -> Fault:
    return Fault(
        "It returns once it is near the solution.",
        f"It came near, but {ending(run.trace(case))}.",
        "solve()  # does not return",
        "The stop test may never be met: it may not use tol, or its measure may stop shrinking.",
    )


def _may_improve(run: OwnRunner, error: float, trace: Trace) -> bool:
    gave_up = run.convention.result.gives_up and not isinstance(trace.error, SolverHang)
    ran_out = run.subject.status(trace) == "max_iterations" or len(trace.visited) > 1000
    return not trace.cut and bool(error < 0.5 or (ran_out and error < 1) or (gave_up and error > 1))


def _is_slow(run: OwnRunner, case: Any, runs: list[tuple[float, Any, Trace]]) -> bool:
    """Whether it was still closing in when its steps, or our patience, ran out."""
    error, _, trace = runs[-1]
    if not error < 1 or isinstance(case, Line):
        return False
    if not trace.visited:
        return len(runs) > 1 and error < runs[0][0] / 3
    least, points = case.f(case.x), run.subject.gradient_points(trace) or trace.visited
    best = np.fmin.accumulate([case.f(x) - least for x in points[:: len(points) // 2000 + 1]])
    late = len(set(best[len(best) // 2 :]))
    gains = best[-1] < 0.995 * best[len(best) // 2] and late >= _MANY_POINTS / (
        5 if trace.cut else 2
    )
    return bool(gains and (trace.cut or error < 1.5 * case.error(trace.visited[-1])))


def wrong_answer(
    run: OwnRunner, case: Any, changes: Mapping[str, float], most: float, hint: Hint
) -> Fault:
    trace = run.trace(case, **changes)
    if trace.error and not trace.cut:
        raise trace.error
    x = reached(run, case, trace)
    if trace.cut:
        place = "".join(f" It was at {line}" for line in ending(trace).lines[-1:])
        actual = f"it {ending(trace)}, and no nearer than x = {_shown(x)}.{place}"
    elif x is None:
        actual = "it gave up."
    else:
        said = run.subject.said(trace)
        actual = f"it returned x = {_shown(x)}" + f" and the status {said!r}" * (said is not None)
        actual += f"{_miss(case, x)}."
    cause = hint(run, case) if callable(hint) else hint if is_sound(run) else None
    run.last_changes = dict(changes)
    return Fault(_wanted(case), with_changes(changes, actual), _replay(case, changes, most), cause)


def _shown(x: Array | None) -> str:
    return show(x[0] if x is not None and len(x) == 1 else x)


def _wanted(case: Any) -> str:
    if isinstance(case, Program):
        optimum = f", as at x = {show(case.x[: case.n])}" if case.x is not None else ""
        return f"A feasible x with |cᵀx| = {show(abs(case.value or 0))}{optimum}."
    return f"x near the solution {_shown(case.x)}."


def _miss(case: Any, x: Array) -> str:
    if not isinstance(case, Program) or not np.isfinite(x).all():
        return ""
    violations = case.violations(x)
    return f", which misses {max(violations, key=lambda name: violations[name])}"


def _replay(case: Any, changes: Mapping[str, float], most: float) -> str:
    start = f"x = solve({keywords(changes)}).x\n"
    if isinstance(case, Program):
        c, A = source(case.c[: case.n]), source(case.A[:, : case.n], 5)
        rows = f"(G @ x - {source(case.b)})"
        return (
            f"{start}G = {A}\nmisses = [{'' if case.slacks else 'abs'}{rows}.max(), -x.min()]\n"
            f"misses.append(abs({c} @ x - {literal(case.value or 0)}))\n"
            f"assert all(miss <= {most:.2g} for miss in misses), (x, misses)"
        )
    if isinstance(case, Line):
        return f"{start}assert abs(x - {literal(case.x[0])}) <= {most * (case.b - case.a):.2g}, x"
    if isinstance(case, Regression):
        # Its objective cannot be that far off unless x is.
        slope = np.linalg.norm(case.A, 2) * np.sqrt(2 * case.f(case.x)) + case.lam * case.n
        size = most * case.f(case.x) / slope
    else:
        size = float(np.linalg.norm(case.x0 - case.x)) or 1
    return f"{start}assert np.linalg.norm(x - {source(case.x)}) <= {most * size:.2g}, x"


def _solves_if_sound(hint: Hint) -> Check:
    def check(run: OwnRunner, case: Any) -> Evidence:
        if is_sound(run):
            yield from solves(hint)(run, case)

    return check


plain_row, row = Rows(solves), Rows(_solves_if_sound)
"""Only the plain cases are put to a solver that has failed the easy ones."""


def tightens(pool: Pool, *, within: float) -> Property:
    """`within` is about what rounding an answer to two decimals would cost."""

    def check(run: OwnRunner, case: Any) -> Evidence:
        if _error(case, run.subject.x(case)) > limit(run, case):
            return
        # Its own estimate of the gradient has its zero a little way off.
        most = 10 * within if run.differences and hasattr(case, "hess") else within
        if run.trace(case, tol=max(0.05, run.convention.reach.tol)).cut and not run.subject.takes(
            "max_iter"
        ):
            yield _never_stops(run, case)
        ignored = np.array_equal(run.subject.x(case, tol=100), run.subject.x(case))  # type: ignore[arg-type]
        x = run.x(case)
        hint = "The answer may be rounded." if np.array_equal(x, x.round(3)) else None
        if ignored and not hint:
            hint = "The stop test may not use tol: a far larger one gives the very same answer."
        planned = isinstance(case, Line) and run.subject.takes("max_iter")
        yield from solves(hint, within=most / 30 if ignored and not planned else most)(run, case)

    statement = "Its answers approach the solution as tol is tightened."
    return Property("tightens", Aspect.CLAIM, statement, check, pool)


def true_status(pool: Pool) -> Property:
    def check(run: OwnRunner, case: Any) -> Evidence:
        limits = [{"max_iter": k} for k in (1, 2, 3) if run.subject.takes("max_iter")]
        for changes in ({}, *limits):
            trace = run.trace(case, **changes)
            if run.subject.status(trace) == "converged":
                error = _error(case, reached(run, case, trace))
                # Where it stops with steps to spare, its own rule is met, however coarse that is.
                x, unlimited = run.subject.x(case, **changes), run.subject.x(case)
                cut_short = not np.array_equal(x, unlimited)  # type: ignore[arg-type]
                if error == np.inf or (cut_short and error > 3 * limit(run, case)):
                    yield false_claim(run, case, changes)
            elif run.subject.status(trace) in ("infeasible", "unbounded"):
                yield replace(false_claim(run, case, changes), hint=_PROVES_NOTHING)
            if trace.returned:
                yield holds("claims no more than it has")

    statement = "When it reports success, it has the answer."
    return Property("status", Aspect.CLAIM, statement, check, pool)


def false_claim(run: OwnRunner, case: Any, changes: Mapping[str, float]) -> Fault:
    trace = run.trace(case, **changes)
    x, said = reached(run, case, trace), run.subject.said(trace)
    hint: Bug | str = ALWAYS_SUCCEEDS
    if x is not None and not np.isfinite(x).all():
        hint = NAN_PASSES
    elif run.subject.status(run.trace(case)) == "max_iterations":
        hint = "The status may be the wrong way round."
    return Fault(
        f"Any status but {said!r}, since that is not the solution.",
        with_changes(changes, f"it returned x = {_shown(x)} and the status {said!r}."),
        f"status = solve({keywords(changes)}).status\nassert status != {said!r}, status",
        hint,
        Harm.FALSE_SUCCESS,
    )


def leaves_inputs(pool: Pool) -> Property:
    def check(run: OwnRunner, case: Any) -> Evidence:
        for name in run.trace(case).changed:
            yield Fault(
                f"{name} is the same after the call.",
                f"The call changed {name}.",
                f"solve()  # and then look at the copy of {name} that it was given",
                f"{name} may be updated in place. np.array({name}, dtype=float) makes a copy.",
            )
        yield holds("inputs unchanged")

    statement = "The caller's arrays are left unchanged."
    return Property("inputs-unchanged", Aspect.ADVICE, statement, check, pool)


def common(subject: Subject, family: str, pool: Pool, *, within: float) -> list[Property]:
    """The claims that the solver makes, and no others."""
    few = Pool(pool.name, pool.examples[:2])
    return [
        *[tightens(few, within=within)] * subject.takes("tol"),
        *[true_status(Pool("long", (*few.examples[:1], *long_runs(subject, family)[:1])))]
        * bool(subject.convention.result.status),
    ]
