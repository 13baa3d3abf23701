"""Which task a function solves, when its name does not say: going by the steps that it takes."""

from collections.abc import Iterator

from ...conventions import expressions, methods, proposing
from ...conventions.errors import Misfit
from ...conventions.learning import Learnt, easy
from ...conventions.learning.steps import first_step
from ...conventions.model import Call, Caller
from ...conventions.signature import Signature
from ...conventions.subject import Subject
from ..engine import run_suite
from ..families.sections import SHORT
from . import one_variable, smooth_methods
from .answers import is_accurate
from .own_task import own_task
from .recognised import NoSolver, Recognised, finds_zero, learnt_as, proposals_for, require_loop


def by_behaviour(
    caller: Caller, signature: Signature, call: Call | None, hinted: str | None
) -> Recognised:
    misfits = []
    # A call that suits several families is tried as the one that asks for the most.
    for family in ("program", "lasso", "line", "smooth", "pair"):
        tasks = methods.FAMILIES[family]
        try:
            proposals_for(signature, "gradient-descent" if family == "smooth" else tasks[0], call)
        except Misfit as misfit:
            misfits.append(misfit)
            continue
        hinted = hinted if hinted in tasks else None
        try:
            readings = list(_readings(caller, signature, call, family))
        except Misfit as misfit:
            raise NoSolver(misfit.reason, misfit.call) from None
        return _within_family(caller, readings, hinted)
    if hinted and hinted != methods.OTHER and not call:
        try:
            proposing.propose(signature, hinted)
        except Misfit as misfit:
            raise NoSolver(misfit.reason, misfit.call) from None
    likeliest = min(reversed(misfits), key=lambda m: m.reason.split(" could")[0].count(","))
    raise NoSolver(likeliest.reason, likeliest.call)


def _within_family(
    caller: Caller, readings: list[tuple[str, Learnt]], hinted: str | None
) -> Recognised:
    unseen, tried = [], []
    family = methods.family_of(readings[0][0])
    subject = readings[0][1].subject
    require_loop(subject, readings[0][0], named=False)
    if family == "line" and finds_zero(subject):
        raise NoSolver("It finds a zero of f, and not a minimum.")
    if subject.convention.reach.variables == 1 and not (
        subject.takes("x0") and is_accurate(subject.convention)
    ):
        # In one variable every move lies along the gradient's line, so none tells the method.
        raise NoSolver("It works in one variable, but not as any of the tasks' solvers does.")
    for task, learnt in readings:
        found = Recognised(
            own_task(task, learnt.subject.convention, stated=False), learnt.guessed, "behaviour"
        )
        tried.append((found, learnt.subject))
        telling = [
            p.name
            for p in found.task.properties
            if p.name in (*smooth_methods.DIRECTIONS, *one_variable.DIRECTIONS)
        ]
        suite = run_suite(found.task, caller, only=telling, shrink=False)
        if not suite.failed and any(result.passed for result in suite.results):
            return found
        unseen += [found] * (not suite.failed)
    sound = [
        found for found in unseen if found.task.convention and is_accurate(found.task.convention)
    ]
    if len(unseen) == len(tried) and sound:
        return next((found for found in sound if found.task.name == hinted), sound[0])
    for found, subject in tried:
        if found.task.name == hinted or _begins_as(subject, found.task.name):
            return found
    if any(is_accurate(subject.convention) for _, subject in tried):
        raise Misfit(
            "It solves an easy problem, but its steps are those of no method that has a task. "
            "If it is meant to be one, name that task: optcheck check TASK PATH --own-terms."
        )
    raise NoSolver("It does not behave like any of the tasks' solvers.")


def _readings(
    caller: Caller, signature: Signature, call: Call | None, family: str
) -> Iterator[tuple[str, Learnt]]:
    """The convention is learnt once for the family, or for Newton's method apart."""
    tasks = methods.FAMILIES[family]
    if family != "smooth":
        names = [p.name for p in signature.parameters]
        counted = "tol" not in expressions.names(proposals_for(signature, tasks[0], call)[0].call)
        _, learnt = learnt_as(
            caller,
            signature,
            "fibonacci" if counted and family == "line" and names else tasks[0],
            call,
        )
        yield from ((task, learnt) for task in tasks if task != "brent")
        return
    task, learnt = learnt_as(caller, signature, "gradient-descent", call)
    subject = learnt.subject
    if first_step(subject, easy.bowl(subject)) is None and not subject.takes("A", "matvec"):
        yield learnt_as(caller, signature, "newton", call)
    exact = subject.convention.variant.steps == "exact"
    if subject.takes("b") and not subject.convention.reach.iterates:
        yield learnt_as(caller, signature, "nonlinear-cg", call)
        yield learnt_as(caller, signature, "steepest-descent", call)
        return
    yield "steepest-descent" if exact else task, learnt
    later = ("bfgs-general", "nonlinear-cg")
    if subject.takes("b"):
        later = ("bfgs",) if subject.convention.result.hess_inv else ("conjugate-gradients",)  # type: ignore[assignment]
    yield from ((task, learnt) for task in later)


def _begins_as(subject: Subject, task: str) -> bool:
    """Whether a function that fails the easy problems at least sets out as this method does."""
    family = methods.family_of(task)
    if family == "line":
        problem = easy.LINES[0]
        shares = [
            (x[0] - problem.a) / (problem.b - problem.a) for x in subject.trace(problem).visited[:4]
        ]
        return task == "golden-section" and any(abs(share - SHORT) < 1e-3 for share in shares)
    if family != "smooth" or is_accurate(subject.convention):
        return family == "program"
    return first_step(subject, easy.bowl(subject)) is not None
