"""The answer and the status of a solver whose contract has a stop rule."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import SolverError, SolverHang
from ..model import Aspect, Bug, Evidence, Fault, Harm, Hint, Pool, Property, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes
from .stop_rule import (
    ALWAYS_CONVERGED,
    BARE_POINT,
    IGNORES_TOL,
    NO_FIRST_TEST,
    OTHER_QUANTITY,
    PREVIOUS_ITERATE,
    STALE_TEST,
    StopRule,
    just_above,
    just_below,
    stopping_mistake,
)

NAN_PASSES = Bug(
    "It reports success on NaN",
    "A NaN may have passed a negated test: `while error > tol` and `if not error > tol` "
    "both take NaN for success.",
    Harm.FALSE_SUCCESS,
)
OTHER_EXIT = Bug(
    "It reports success before the stop rule holds",
    "The loop may end for another reason (a short step, a failed search, a wrongly computed "
    "error) and call that convergence. Test the stop rule itself at the point that is returned.",
    Harm.FALSE_SUCCESS,
    is_symptom=True,
)
# The other mistakes of a stop test only delay success, so they cannot explain a false one.
_HASTY = (ALWAYS_CONVERGED, BARE_POINT, IGNORES_TOL, PREVIOUS_ITERATE, STALE_TEST)
# A stop test that misses tol by less than this factor is loose. Beyond it, the answer is short.
_NARROW_MISS = 10
# Nobody writes a larger tolerance than this into a solver.
_COARSE_TOL = 1e-2
Check = Callable[[Runner, Any], Evidence]


def solves(rule: StopRule, hint: Hint = None, *, patience: int = 0) -> Check:
    """The stop rule holds at the returned point. `hint` serves if the stop test looks right.

    A solver that runs out of steps while it still gains gets `patience` steps instead. So a slow
    choice of constants is no fault, and a solver that is stuck is not waited for.
    """

    def check(run: Runner, case: Any) -> Evidence:
        if _starts_solved(rule, case):
            return  # This asks nothing of the iteration, and has a check of its own.
        changes = {"max_iter": patience} if patience and _is_slow(rule, run, case, patience) else {}
        answer, x = run(case, **changes), run.x(case, **changes)
        measure = rule.measure(case, x, case.tol)
        if not measure.failed:
            yield measure
            return
        actual = f"it returned the status {answer.status!r} and {_point(rule, x, measure.value)}."
        cause, harm = _why_unsolved(rule, run, case, changes, patience)
        yield Fault(
            f"At the returned point, {rule.name} ≤ {show(case.tol)}.",
            with_changes(changes, actual),
            f"{rule.source}\nr = solve({keywords(changes)})\nassert error(r.x) <= tol, error(r.x)",
            cause or hint,
            harm,
        )

    return check


def _starts_solved(rule: StopRule, case: Any) -> bool:
    start = getattr(case, "x0", None)
    return start is not None and rule.error(case, np.asarray(start, float)) == 0


def _why_unsolved(
    rule: StopRule, run: Runner, case: Any, changes: dict[str, int], patience: int
) -> tuple[Bug | None, Harm | None]:
    """What the stop test has to do with a wrong answer, if anything."""
    answer, x = run(case, **changes), run.x(case, **changes)
    mistake, error = stopping_mistake(run, rule), rule.measure(case, x, case.tol).value
    if mistake == STALE_TEST and not np.isfinite(x).all():
        # A stale test lets it take one more step from the exact solution, and that is 0/0.
        points = (run.x(case, max_iter=steps) for steps in range(case.n + 1))
        if any(rule.measure(case, point, case.tol).passed for point in points):
            return mistake, Harm.LOOSE_STOP
    by_other_rule = mistake is not None and mistake.title in (STALE_TEST.title, OTHER_QUANTITY)
    helps = partial(_smaller_tol_helps, rule, run, case, error, max(patience, case.max_iter))
    if by_other_rule and helps():
        return mistake, Harm.LOOSE_STOP
    if not answer.converged:
        return None, None
    bug = _status_bug(run, rule, x, claimed=True)
    named = None if bug == OTHER_EXIT and not answer.has_status else bug
    if (
        bug == PREVIOUS_ITERATE
        or (by_other_rule and np.isfinite(error))
        or (bug == IGNORES_TOL and error < _COARSE_TOL)
    ):
        return named, Harm.STOPS_SHORT
    if helps():
        return named, Harm.LOOSE_STOP if error < _NARROW_MISS * case.tol else Harm.STOPS_SHORT
    return named, Harm.FALSE_SUCCESS


def _smaller_tol_helps(rule: StopRule, run: Runner, case: Any, error: float, steps: int) -> bool:
    """If so, the iteration is right, and only the stop test is not."""
    for tighter in ({"max_iter": steps, "tol": case.tol / 1000**k} for k in (1, 2, 3)):
        if not np.isfinite(error) or not run.returns(case, **tighter):
            break
        measure = rule.measure(case, run.x(case, **tighter), case.tol)
        if not measure.failed:
            return True
        error = measure.value if measure.value <= error else np.inf
    return False


def _is_slow(rule: StopRule, run: Runner, case: Any, patience: int) -> bool:
    try:
        end = rule.measure(case, run.x(case), case.tol)
    except SolverHang:
        raise
    except SolverError:
        # It may be one that gives no point when its steps run out.
        return run.returns(case, max_iter=patience)
    if not (end.failed and np.isfinite(end.value)):
        return False
    return end.value < 0.99 * rule.error(case, run.x(case, max_iter=case.max_iter // 2))


def true_status(rule: StopRule, run: Runner, case: Any, **changes: float) -> Evidence:
    """The status of one run agrees with the stop rule, recomputed at the returned point."""
    answer, x = run(case, **changes), run.x(case, **changes)
    tol = changes.get("tol", case.tol)
    measure = rule.measure(case, x, tol)
    start = f"{rule.source}\nr = solve({keywords(changes)})\n"
    actual = with_changes(
        changes, f"it returned the status {answer.status!r} and {_point(rule, x, measure.value)}."
    )
    if answer.status in ("infeasible", "unbounded"):
        yield Fault(
            f"Any status but {answer.status!r}: this problem has a minimiser.",
            actual,
            f"{start}assert r.status != {answer.status!r}",
        )
    elif not (measure.passed or measure.failed):
        yield measure
    elif answer.converged == measure.passed:
        yield measure if answer.converged else holds("does not claim convergence")
    else:
        yield Fault(
            f"'converged' exactly when {rule.name} ≤ {show(tol)} at the returned point.",
            actual,
            f"{start}assert (r.status == 'converged') == (error(r.x) <= {tol!r}), "
            "(r.status, error(r.x))",
            _bug_at_start(run, rule, case, x, claimed=answer.converged)
            if _starts_solved(rule, case)
            else _status_bug(run, rule, x, claimed=answer.converged),
            Harm.FALSE_SUCCESS if answer.converged else None,
        )


def status_properties(rule: StopRule, ordinary: Pool, short: Pool) -> tuple[Property, ...]:
    """The claims of every contract with a stop rule. `short` cases are run for a few steps only."""
    return (
        Property(
            "status",
            Aspect.CLAIM,
            f"The status is 'converged' exactly when {rule.name} ≤ tol at the returned point.",
            partial(true_status, rule),
            ordinary,
        ),
        Property(
            "out-of-steps",
            Aspect.CLAIM,
            "With max_iter = 0, 1 or 2 it returns the point it reached, and a true status.",
            partial(_out_of_steps, rule),
            short,
        ),
        Property(
            "last-step",
            Aspect.CLAIM,
            "The status is true when the last permitted step just meets tol, or just misses it.",
            partial(_last_step, rule),
            short,
        ),
    )


def starts_at_optimum(rule: StopRule, pool: Pool) -> Property:
    def check(run: Runner, case: Any) -> Evidence:
        for changes in ({}, {"max_iter": 0}):
            answer, x = run(case, **changes), run.x(case, **changes)
            measure = rule.measure(case, x, case.tol)
            if answer.converged and not measure.failed:
                yield measure
                continue
            actual = f"it returned the status {answer.status!r} and x = {show(x)}."
            yield Fault(
                f"x0 and the status 'converged', since x0 has {rule.name} ≤ tol already.",
                with_changes(changes, actual),
                f"{rule.source}\nr = solve({keywords(changes)})\n"
                "assert r.status == 'converged' and error(r.x) <= tol, (r.status, r.x)",
                _bug_at_start(run, rule, case, x, claimed=answer.converged),
                Harm.FALSE_SUCCESS if answer.converged else None,
            )

    statement = "Started at the solution, it stays there and reports 'converged'."
    blamed = blaming(NO_FIRST_TEST, "x0 and the status 'converged'.", rule, check)
    return Property("start-at-optimum", Aspect.CLAIM, statement, blamed, pool)


def _bug_at_start(run: Runner, rule: StopRule, case: Any, x: Array, *, claimed: bool) -> Bug | None:
    """Why it fails on a case that starts at the solution."""
    bug = _status_bug(run, rule, x, claimed=claimed)
    divided_by_zero = not np.isfinite(x).all() and bug != STALE_TEST
    if divided_by_zero or (not bug and np.array_equal(x, case.x0)):
        return NO_FIRST_TEST if _works(rule, run) else None
    return bug


def _works(rule: StopRule, run: Runner) -> bool:
    """Whether it gets anywhere on a plain case. If not, a special case tells nothing new."""
    case = rule.witness
    return run.returns(case) and not np.array_equal(run.x(case), case.x0)


def blaming(bug: Bug, expected: str, rule: StopRule, check: Check) -> Check:
    """For a check on a special case. No result there, but one on a plain case, shows this bug."""

    def blamed(run: Runner, case: Any) -> Evidence:
        try:
            yield from check(run, case)
        except SolverError as error:
            fault = run.explain(case, error, Aspect.CLAIM)
            special = fault.bug.harm is Harm.NO_RESULT and _works(rule, run)
            yield replace(fault, expected=expected, hint=bug) if special else fault

    return blamed


def stops_promptly(rule: StopRule) -> Property:
    """Going on does no harm to the answer or the status, so this is only advice."""

    def check(run: Runner, case: Any) -> Evidence:
        early, late = (rule.error(case, run.x(case, max_iter=steps)) for steps in (1, 4))
        if not 0 < late < early / 2 < np.inf:
            return
        tol = float(f"{2 * early:.1g}")
        if np.array_equal(run.x(case, tol=tol, max_iter=4), run.x(case, max_iter=4)):
            yield Fault(
                f"With tol = {show(tol)} it stops once {rule.name} = {show(early)}.",
                "It took all four steps that it was allowed.",
                f"assert not np.array_equal(solve(tol={tol!r}, max_iter=4).x, solve(max_iter=4).x)",
                stopping_mistake(run, rule) or "The loop may not test the stop rule.",
            )
        yield holds("stops once the rule holds")

    statement = "It takes no more steps once the stop rule holds."
    return Property("stops-promptly", Aspect.ADVICE, statement, check, Pool("", (rule.witness,)))


def never_falsely_converged(rule: StopRule) -> Check:
    """For problems that it need not solve. Raising an error is an honest way to give up."""

    def check(run: Runner, case: Any) -> Evidence:
        try:
            claimed = run(case).converged
        except SolverHang:
            return
        except SolverError:
            if not run.returns(rule.witness):
                return  # One that raises on every problem has given up on nothing.
            claimed = False
        if claimed:
            yield from true_status(rule, run, case)
        else:
            yield holds("does not claim convergence")

    return check


def _out_of_steps(rule: StopRule, run: Runner, case: Any) -> Evidence:
    for steps in range(3):
        yield from true_status(rule, run, case, max_iter=steps)


def _last_step(rule: StopRule, run: Runner, case: Any) -> Evidence:
    for steps in (1, 2):
        reached = rule.measure(case, run.x(case, max_iter=steps), case.tol)
        if reached.passed:
            yield from true_status(rule, run, case, max_iter=steps)
        if not case.tol < reached.value < np.inf:
            return
        above, below = just_above(reached.value), just_below(reached.value)
        yield from true_status(rule, run, case, tol=above, max_iter=steps)
        yield from true_status(rule, run, case, tol=below, max_iter=steps)
        yield from true_status(rule, run, case, tol=below, max_iter=steps + 2)


def _point(rule: StopRule, x: Array, error: float) -> str:
    return f"x = {show(x)}" + f", where {rule.name} = {show(error)}" * bool(np.isfinite(x).all())


def _status_bug(run: Runner, rule: StopRule, x: Array, *, claimed: bool) -> Bug | None:
    """Why the status does not fit x. `claimed` says which way it is wrong."""
    mistake = stopping_mistake(run, rule)
    if not claimed:
        return mistake
    if not np.isfinite(x).all():
        return mistake if mistake in (ALWAYS_CONVERGED, BARE_POINT, STALE_TEST) else NAN_PASSES
    hasty = mistake is not None and (mistake in _HASTY or mistake.title == OTHER_QUANTITY)
    return mistake if hasty else OTHER_EXIT
