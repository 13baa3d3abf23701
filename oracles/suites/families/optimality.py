"""The answer, the status and the iterates of a solver of linear programs."""

from dataclasses import replace

import numpy as np

from ..._arrays import Array
from ...conventions.errors import BadReturn, SolverError
from ...verdict import Measure
from ..checks.claims import NAN_PASSES
from ..checks.miscount import TOO_FEW
from ..checks.stop_rule import ALWAYS_CONVERGED, BARE_POINT, LAST_STEP_UNTESTED, PREVIOUS_ITERATE
from ..model import Evidence, Fault, Harm, Hint, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes
from . import linear_program as lp
from .hints import CONFUSES_STATUSES
from .linear_program import SMALL, LpCase


def _measures(run: Runner, case: LpCase, **changes: float) -> list[Measure]:
    answer = run(case, **changes)
    return lp.optimality(case, answer.array("x", case.n), answer.array("y", len(case.b)))


def _optimal(run: Runner, case: LpCase, hint: str | None, **changes: float) -> Evidence:
    answer = run(case, **changes)
    for measure in _measures(run, case, **changes):
        if not measure.failed:
            yield measure
            continue
        x, y = answer.array("x", case.n), answer.array("y", len(case.b))
        actual = (
            f"it returned the status {answer.status!r}, x = {show(x)} and y = {show(y)}, "
            f"which miss that by {measure.value:.3g}."
        )
        yield Fault(
            f"{measure.name}, to within {measure.limit:.2g}.",
            with_changes(changes, actual),
            f"r = solve({keywords(changes)})\nx, y = r.x, r.y\n{lp.assertion(measure.name)}",
            _optimality_hint(run, case, **changes) or hint,
            Harm.FALSE_SUCCESS if answer.converged else None,
        )


def _optimality_hint(run: Runner, case: LpCase, **changes: float) -> Hint:
    answer = run(case, **changes)
    x, y = answer.array("x", case.n), answer.array("y", len(case.b))
    if not answer.converged:
        return None
    if not np.isfinite([*x, *y]).all():
        return NAN_PASSES
    if mistake := _sign_mistake(run):
        return mistake
    if "max_iter" in changes and run(case, max_iter=1).converged:
        return ALWAYS_CONVERGED
    return "The stop test may leave out a residual or the gap, or not use tol."


def _sign_mistake(run: Runner) -> str | None:
    case = SMALL[0]
    x, y = run.x(case), run(case).array("y", 1)

    def optimal(problem: LpCase, y: Array) -> bool:
        return all(measure.passed for measure in lp.optimality(problem, x, y))

    if optimal(case, -y):
        return "y has the opposite sign: the contract asks for Aᵀy ≥ c, with bᵀy = cᵀx."
    if any(optimal(replace(case, c=-case.c), sign * y) for sign in (1, -1)):
        return "It may minimise cᵀx, where the contract maximises it."
    return None


def _is_sound(run: Runner) -> bool:
    """Whether it solves plain problems by interior steps. If not, that explains the rest."""
    try:
        checks = (
            check
            for case in SMALL
            for check in (solves(None, run, case), stays_interior(run, case))
        )
        return not any(isinstance(found, Fault) for check in checks for found in check)
    except SolverError:
        return False


def solves(hint: str | None, run: Runner, case: LpCase) -> Evidence:
    answer = run(case)
    if answer.converged and not answer.has_status and answer.values["y"] is None:
        raise BadReturn("returned a bare x, without the multipliers y")
    if answer.status != case.status:
        yield _wrong_status(run, case, hint)
    if answer.converged:
        yield from _optimal(run, case, hint)
    yield holds("the right status")


def _wrong_status(run: Runner, case: LpCase, hint: Hint) -> Fault:
    answer = run(case)
    if hint is None and case.status != "converged" and _is_sound(run):
        hint = (
            BARE_POINT
            if not answer.has_status
            else "The loop may report 'converged' however it ends."
            if answer.converged
            else CONFUSES_STATUSES
            if answer.status in ("infeasible", "unbounded")
            else "Nothing may detect that x or y grows without limit, or the Newton system may "
            "break down before they reach the bound."
        )
    truth = "has an optimum" if case.status == "converged" else f"is {case.status}"
    return Fault(
        f"The status {case.status!r}: this problem {truth}.",
        f"It returned the status {answer.status!r}.",
        f"status = solve().status\nassert status == {case.status!r}, status",
        hint,
        Harm.FALSE_SUCCESS if answer.converged else None,
    )


def claims_truly(run: Runner, case: LpCase) -> Evidence:
    if run(case).converged:
        yield from _optimal(run, case, None)
    yield holds("claims no more than it has")


def out_of_steps(run: Runner, case: LpCase) -> Evidence:
    for steps in range(4):
        answer = run(case, max_iter=steps)
        if answer.converged:
            yield from _optimal(run, case, None, max_iter=steps)
        elif answer.status in ("infeasible", "unbounded"):
            yield Fault(
                f"Any status but {answer.status!r}: this problem has an optimum.",
                f"With max_iter = {steps}, it returned the status {answer.status!r}.",
                f"assert solve(max_iter={steps}).status != {answer.status!r}",
                "Running out of steps proves nothing, and should be reported as 'max_iterations'.",
            )
        else:
            answer.array("x", case.n)
            yield holds("does not claim convergence")


def last_step(run: Runner, case: LpCase) -> Evidence:
    """Its own stop rule may be stricter than ours, so the solver is compared with itself."""
    if not run(case).converged:
        return

    def arrived(steps: int) -> bool:
        return np.array_equal(run.x(case, max_iter=steps), run.x(case))

    steps = next((k for k in range(1, 200) if run(case, max_iter=k).converged or arrived(k)), None)
    if steps is not None and not run(case, max_iter=steps).converged:
        yield Fault(
            "The status 'converged': given more steps, it stops at this very point and says so.",
            f"With max_iter = {steps}, it returned {run(case, max_iter=steps).status!r}.",
            f"short, full = solve(max_iter={steps}), solve()\n"
            "assert short.status == full.status or not np.array_equal(short.x, full.x)",
            f"{LAST_STEP_UNTESTED.hint} Or the returned point may be the previous iterate.",
        )
    if steps is not None:
        yield from _optimal(run, case, None, max_iter=steps)


def stays_interior(run: Runner, case: LpCase) -> Evidence:
    for steps in range(1, 6):
        answer = run(case, max_iter=steps)
        if answer.status != "max_iterations":
            return
        x = answer.array("x", case.n)
        if not x.min() > 1e-14 * abs(x).max():
            yield Fault(
                "Every entry of x is positive.",
                f"With max_iter = {steps}, it returned x = {show(x)}.",
                f"x = solve(max_iter={steps}).x\nassert x.min() > 1e-14 * abs(x).max(), x",
                "A step may go all the way to the boundary, or past it. Go a fraction of the "
                "way, such as 0.99, with one ratio test for x and another for z.",
            )
        yield holds("x > 0")


def iterates(run: Runner, case: LpCase) -> Evidence:
    answer = run(case, max_iter=1)
    if answer.converged and all(m.passed for m in _measures(run, case, max_iter=1)):
        yield Fault(
            "One Newton step from an interior start is still far from the optimum.",
            "With max_iter = 1, it returned the optimum.",
            "assert solve(max_iter=1).status != 'converged'",
            "max_iter may be ignored, or count whole centrings, or another method may do the work.",
        )
    if np.array_equal(run.x(case, max_iter=0), run.x(case, max_iter=1)):
        yield Fault(
            "With max_iter = 1 it takes one step.",
            "It returned the same x as with max_iter = 0.",
            "assert not np.array_equal(solve(max_iter=0).x, solve(max_iter=1).x)",
            replace(TOO_FEW, hint=f"{PREVIOUS_ITERATE.hint} Or the loop may run once too few."),
        )
    yield holds("one step for each iteration")
