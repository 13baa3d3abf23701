"""The answer and the status of a solver whose contract has a stop rule."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import SolverError, SolverHang
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes
from .stop_rule import NO_FIRST_TEST, StopRule, just_above, just_below, stopping_mistake

NAN_PASSES = (
    "A NaN may have passed a negated test: `while error > tol` and `if not error > tol` "
    "both take NaN for success."
)
OTHER_EXIT = (
    "The loop may end for another reason (a short step, a failed search, a wrongly computed "
    "error) and call that convergence. Test the stop rule itself at the point that is returned."
)
Check = Callable[[Runner, Any], Evidence]


def solves(rule: StopRule, hint: str | None = None, *, patience: int = 0) -> Check:
    """The stop rule holds at the returned point. `hint` serves if the stop test looks right.

    A solver that runs out of steps while it still gains gets `patience` steps instead. So a slow
    choice of constants is no fault, and a solver that is stuck is not waited for.
    """

    def check(run: Runner, case: Any) -> Evidence:
        changes = {"max_iter": patience} if patience and _still_gains(rule, run, case) else {}
        answer, x = run(case, **changes), run.x(case, **changes)
        measure = rule.measure(case, x, case.tol)
        if not measure.failed:
            yield measure
            return
        actual = f"it returned the status {answer.status!r} and {_point(rule, x, measure.value)}."
        yield Fault(
            f"{rule.name} ≤ {show(case.tol)} at the returned point.",
            with_changes(changes, actual),
            f"{rule.source}\nr = solve({keywords(changes)})\nassert error(r.x) <= tol, error(r.x)",
            _hint(run, rule, x, claimed=answer.has_status) if answer.converged else hint,
        )

    return check


def _still_gains(rule: StopRule, run: Runner, case: Any) -> bool:
    end = rule.measure(case, run.x(case), case.tol)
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
            _hint(run, rule, x, claimed=answer.converged),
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
            stuck = np.array_equal(x, case.x0) or not np.isfinite(x).all()
            yield Fault(
                f"The status 'converged', since x0 has {rule.name} ≤ tol already.",
                with_changes(changes, actual),
                f"{rule.source}\nr = solve({keywords(changes)})\n"
                "assert r.status == 'converged' and error(r.x) <= tol, (r.status, r.x)",
                stopping_mistake(run, rule) or (NO_FIRST_TEST if stuck else None),
            )

    statement = "Started at the solution, it stays there and reports 'converged'."
    return Property("start-at-optimum", Aspect.CLAIM, statement, check, pool)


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


def _hint(run: Runner, rule: StopRule, x: Array, *, claimed: bool) -> str | None:
    if mistake := stopping_mistake(run, rule):
        return mistake
    if not np.isfinite(x).all():
        return NAN_PASSES
    return OTHER_EXIT if claimed else None
