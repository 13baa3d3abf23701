"""LASSO by the proximal gradient method and by FISTA, with any start and any sound step length."""

from dataclasses import replace
from functools import partial

from ..._arrays import EPS
from ...conventions.problems import Regression, lasso_objective
from ..checks.claims import solves, stops_promptly
from ..checks.path import keeps_moving
from ..checks.proximal_fit import Step, plain_fit
from ..checks.proximal_steps import TOO_LONG
from ..checks.rows import each
from ..extend import new_task
from ..families import lasso
from ..families.lasso import RULE, LassoCase, Slips, given
from ..families.proximal import LATE_STEEP, method_properties
from ..model import Aspect, Bug, Evidence, Fault, Pool, Property, Task
from ..runner import Runner

# Several times what the plain cases take, with steps of the right length.
_STEPS = 1000
# Backtracking compares values of the objective, which rounding stops well before a barrier's tol.
_COARSER = 100
_SLIPS = Slips(
    {"The threshold has the wrong sign": 4.5},
    Bug("It cannot make an entry of x negative", "Soft thresholding may lose the sign."),
    max_iter=_STEPS,
)
# Cases that every seed has, on which a guess at L that is too small makes the steps diverge.
_STEEP = {
    "lasso": (given(LATE_STEEP.A, LATE_STEEP.b, LATE_STEEP.lam),),
    "correlated": (given([[4, 2, 3], [3, 4, 2], [2, 3, 4]], [9, 9, 7], 4),),
    "scale": (given([[48, 16], [16, -32], [0, 16]], [3, -2, 1], 16),),
}


def _suited(case: LassoCase) -> LassoCase:
    return replace(case, tol=float(f"{_COARSER * case.tol:.3g}"), max_iter=_STEPS)


_EASY = _suited(lasso.COUPLED)


def _prepared(pool: Pool) -> Pool:
    return each(_suited)(replace(pool, examples=(*pool.examples, *_STEEP.get(pool.name, ()))))


def _planted(problem: Regression) -> LassoCase:
    return LassoCase(problem.A, problem.b, problem.lam, 1e-3, _STEPS, problem.x)


def _objective(run: Runner, case: LassoCase, steps: int) -> float:
    return lasso_objective(case, run.x(case, max_iter=steps))


def _gives_no_point_out_of_steps(run: Runner) -> bool:
    """That is a fault of its claims, and is found where those are checked."""
    return run.returns(_EASY) and not run.returns(_EASY, max_iter=1)


def _solves(run: Runner, case: LassoCase) -> Evidence:
    """On an ill-conditioned case a right solver may need far more steps than we can wait for.

    So one that is still gaining when they run out is undecided there. Its speed has its own check.
    """
    if not run.returns(case) and _gives_no_point_out_of_steps(run):
        return
    if run(case).converged or RULE.measure(case, run.x(case), case.tol).passed:
        yield from solves(RULE)(run, case)
        return
    start, last = _objective(run, case, 0), _objective(run, case, _STEPS)
    if not last <= 10 * start:
        for found in solves(RULE)(run, case):
            yield replace(found, hint=TOO_LONG) if isinstance(found, Fault) else found
    # With momentum the objective swings, so one earlier value might be a lucky one.
    elif all(_objective(run, case, _STEPS // k) <= last * (1 + 1e4 * EPS) for k in (7, 5, 3)):
        yield from solves(RULE)(run, case)


def _counts_steps(run: Runner, case: LassoCase) -> Evidence:
    start = run.x(case, max_iter=0)
    stepped = start.any() and plain_fit(case, Step(0, 0 * start, 0 * start, start)).miss.passed
    if stepped or RULE.error(case, start) <= case.tol:
        yield lasso.moves_without_steps(run, case)
    yield from lasso.moves_at_once(run, case, "takes one step")
    yield from keeps_moving(RULE, run, case)


def _task(name: str, method: str, *, accelerated: bool) -> Task:
    task = new_task(
        name,
        f"{name.replace('-', '_')}(A, b, lam, tol, max_iter) -> x[n], status",
        promise=f"Minimises ½‖Ax − b‖² + lam·‖x‖₁ to a duality gap of tol, by {method}.",
    )
    rows = method_properties(accelerated=accelerated, as_case=_planted)
    statement = "One iteration is one step: max_iter = 0 returns the start, max_iter = 1 moves."
    counts = Property("step-count", Aspect.METHOD, statement, _counts_steps, rows[0].pool)
    solved = partial(lasso.diagnosed, _solves, _SLIPS)
    task.include(*lasso.properties(solved, (counts, *rows), _prepared), stops_promptly(RULE))
    return task.build()


PLAIN = _task(
    "proximal-gradient", "fixed or backtracked proximal gradient steps", accelerated=False
)
ACCELERATED = _task("fista", "proximal gradient steps with momentum", accelerated=True)
