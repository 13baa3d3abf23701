"""An interior-point method for linear programs, with any start, centring and step rule."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._arrays import Array
from ...generators.draw import Draw
from ...verdict import Measure
from ..checks.claims import NAN_PASSES
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.stop_rule import ALWAYS_CONVERGED, BARE_POINT, LAST_STEP_UNTESTED, PREVIOUS_ITERATE
from ..errors import BadReturn, SolverError
from ..families import linear_program as lp
from ..families.linear_program import LpCase, drawn, meeting, program
from ..model import Aspect, Evidence, Fault, Pool, Property, Task, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes

_THRESHOLD = (
    "Infeasibility or unboundedness may be declared when x or y passes a fixed size, "
    "which depends on the units."
)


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
        )


def _optimality_hint(run: Runner, case: LpCase, **changes: float) -> str | None:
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
    case = _SMALL[0]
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
            for case in _SMALL
            for check in (_solves(None, run, case), _stays_interior(run, case))
        )
        return not any(isinstance(found, Fault) for check in checks for found in check)
    except SolverError:
        return False


def _solves(hint: str | None, run: Runner, case: LpCase) -> Evidence:
    answer = run(case)
    if answer.converged and not answer.has_status and answer.values["y"] is None:
        raise BadReturn("returned a bare x, without the multipliers y")
    if answer.status != case.status:
        yield _wrong_status(run, case, hint)
    if answer.converged:
        yield from _optimal(run, case, hint)
    yield holds("the right status")


def _wrong_status(run: Runner, case: LpCase, hint: str | None) -> Fault:
    answer = run(case)
    if hint is None and case.status != "converged" and _is_sound(run):
        hint = (
            BARE_POINT
            if not answer.has_status
            else "The loop may report 'converged' however it ends."
            if answer.converged
            else "Infeasible and unbounded may be confused: y grows without limit on an "
            "infeasible problem, and x on an unbounded one."
            if answer.status in ("infeasible", "unbounded")
            else "Nothing may detect that x or y grows without limit."
        )
    truth = "has an optimum" if case.status == "converged" else f"is {case.status}"
    return Fault(
        f"The status {case.status!r}: this problem {truth}.",
        f"It returned the status {answer.status!r}.",
        f"status = solve().status\nassert status == {case.status!r}, status",
        hint,
    )


def _claims_truly(run: Runner, case: LpCase) -> Evidence:
    if run(case).converged:
        yield from _optimal(run, case, None)
    yield holds("claims no more than it has")


def _out_of_steps(run: Runner, case: LpCase) -> Evidence:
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


def _last_step(run: Runner, case: LpCase) -> Evidence:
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
            f"{LAST_STEP_UNTESTED} Or the returned point may be the previous iterate.",
        )
    if steps is not None:
        yield from _optimal(run, case, None, max_iter=steps)


def _stays_interior(run: Runner, case: LpCase) -> Evidence:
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


def _iterates(run: Runner, case: LpCase) -> Evidence:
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
            f"{PREVIOUS_ITERATE} Or the loop may run once too few.",
        )
    yield holds("one step for each iteration")


def _accurate(draw: Draw) -> LpCase:
    return replace(drawn(draw), tol=draw.choice((1e-6, 1e-8)))


_CORNER = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
_P, _Q = (
    [[2, 6, 5], [9, 7, 6], [5, 4, 9], [2, 4, 4]],
    [[9, 7, 3], [4, 3, 4], [6, 6, 10], [7, 2, 10]],
)
_SMALL = (
    program([1, 2], [[1, 1]], [1]),
    program([3, 2, 0, 0], [[1, 1, 1, 0], [1, 3, 0, 1]], [4, 6], tol=1e-8),
    replace(meeting(_P, _Q), tol=1e-8),
)
_UNIQUE = Pool("lp", _SMALL, _accurate, 12)
_PATHS = Pool("lp-paths", _SMALL[1:], drawn, 2)
_INFEASIBLE = (
    program([1, 2], [[1, 1]], [-1], "infeasible"),
    program([1, 2], [[-1, -1]], [1], "infeasible"),
    meeting(_CORNER, _CORNER + 2, "infeasible"),
)
# On these the gap can close while Ax is still far from b.
_UNEVEN = (
    program([-400, -900, -700, -900], [[1, 6, 4, 4], [2, 3, 3, 1]], [140, 90], tol=1e-3),
    program([-10, -40, 30], [[0.02, -0.03, 0.03]], [900], tol=1e-3),
)
_UNITS = (program([1, 2], [[1, 1]], [1e5]), program([1e5, 2e5], [[1, 1]], [1]))


def _solving(aspect: Aspect, name: str, statement: str, hint: str | None, pool: Pool) -> Property:
    return Property(name, aspect, statement, partial(_solves, hint), pool)


def _of_kind(kind: str, count: int, *examples: LpCase) -> Pool:
    return Pool(kind, examples, partial(drawn, kind=kind), count)


TASK = Task(
    "interior-point",
    "interior_point",
    ("c", "A", "b", "tol", "max_iter"),
    ("x", "y", "status"),
    "Maximises cᵀx subject to Ax = b, x ≥ 0, for A of full row rank, with Aᵀy ≥ c and residuals "
    "and gap of order tol. Tells 'infeasible' and 'unbounded'.",
    (
        _solving(
            Aspect.ANSWER,
            "solves",
            "It returns x and y that prove each other optimal: Ax = b, x ≥ 0, Aᵀy ≥ c, cᵀx = bᵀy.",
            None,
            _UNIQUE,
        ),
        _solving(
            Aspect.ANSWER,
            "degenerate",
            "It solves problems whose x or y is not unique.",
            None,
            _of_kind("degenerate", 6, program([1, 1], [[1, 1]], [1]), meeting(_CORNER, _CORNER)),
        ),
        _solving(
            Aspect.CLAIM,
            "infeasible",
            "It reports 'infeasible' when no x meets the constraints.",
            None,
            _of_kind("infeasible", 6, *_INFEASIBLE),
        ),
        _solving(
            Aspect.CLAIM,
            "unbounded",
            "It reports 'unbounded' when cᵀx can grow without limit.",
            None,
            _of_kind("unbounded", 6, program([1, 1], [[1, -1]], [1], "unbounded")),
        ),
        Property(
            "out-of-steps",
            Aspect.CLAIM,
            "With max_iter = 0 to 3 it returns the point it reached, and a true status.",
            _out_of_steps,
            _PATHS,
        ),
        Property(
            "last-step",
            Aspect.CLAIM,
            "With exactly enough steps it reports 'converged'.",
            _last_step,
            Pool("lp-last", _SMALL[:2]),
        ),
        leaves_inputs_unchanged(_UNIQUE),
        Property(
            "step-count",
            Aspect.METHOD,
            "One iteration is one Newton step, and max_iter bounds them.",
            _iterates,
            Pool("lp-steps", _SMALL[1:]),
        ),
        Property(
            "interior",
            Aspect.METHOD,
            "Its iterates stay strictly inside x > 0.",
            _stays_interior,
            _UNIQUE,
        ),
        _solving(
            Aspect.INVARIANCE,
            "reorder",
            "It works as well when rows and columns are reordered, and rows change sign.",
            "The code may assume that b ≥ 0, or that the last columns are slack variables.",
            Pool("reordered", (), lp.reordered, 4),
        ),
        _solving(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when c, b and the rows are multiplied by moderate constants.",
            _THRESHOLD,
            Pool(
                "rescaled",
                (program([1, 2], [[1, 1]], [200]), program([100, 200], [[1, 1]], [1])),
                lp.rescaled,
                4,
            ),
        ),
        _solving(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes when x or y is as large as 100,000.",
            _THRESHOLD,
            Pool("units", _UNITS),
        ),
        Property(
            "uneven-scales",
            Aspect.ADVICE,
            "Its 'converged' is true also when c, A and b differ much in size.",
            _claims_truly,
            Pool("uneven", _UNEVEN),
        ),
        _solving(
            Aspect.ADVICE,
            "dependent-rows",
            "It copes with a constraint that repeats the others.",
            "The Newton system is singular then. Drop dependent rows, or solve by least squares.",
            _of_kind("dependent_rows", 3, program([1, 2], [[1, 1], [2, 2]], [1, 2])),
        ),
        _solving(
            Aspect.ADVICE,
            "no-interior",
            "It copes when some variables are zero at every feasible point.",
            "y can grow without limit then, though the problem is feasible.",
            _of_kind("no_interior", 3),
        ),
        _solving(
            Aspect.ADVICE,
            "both-infeasible",
            "It reports 'infeasible' also when the dual is infeasible too.",
            "A direction that improves for ever means 'unbounded' only if some x is feasible.",
            _of_kind("both_infeasible", 4),
        ),
    ),
)
