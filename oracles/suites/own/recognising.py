"""Which task a function solves: by its name where that states one, and otherwise by behaviour."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...conventions import expressions, methods, places, proposing, proximal_parameters, ray_calls
from ...conventions.errors import Misfit
from ...conventions.learning import Learnt, easy, learn
from ...conventions.learning.line_search import NoSearch
from ...conventions.learning.steps import first_step
from ...conventions.model import Call, Caller
from ...conventions.parameters import is_memory
from ...conventions.problems import Line
from ...conventions.proposing import Proposal
from ...conventions.replacing import with_globals
from ...conventions.signature import Signature
from ...conventions.subject import Subject
from ...generators.unimodal import UnimodalProblem
from ..checks.proximal_steps import SPREAD, has_momentum
from ..engine import run_suite
from ..families.sections import SHORT
from ..model import Task
from . import limited_memory, line, smooth_methods
from .answers import is_accurate
from .line_searches import recognise_search
from .runner import OwnRunner
from .task import own_task


class NoSolver(Misfit):
    """The function does something else, or is a method for which there is no task."""


@dataclass(frozen=True)
class Recognised:
    task: Task
    """With the learnt convention."""
    guessed: tuple[str, ...]
    by: str
    """How the method was told: `stated`, `name` or `behaviour`."""


def recognise(
    caller: Caller,
    signature: Signature,
    *,
    stated: str | None = None,
    call: Call | None = None,
    file: str = "",
) -> Recognised:
    """Raises Misfit. The name of the `file` is the last resort."""
    named = stated or methods.named(signature.method, signature.name)
    if stated in methods.FAMILIES["ray"] or (named is None and _may_search(signature, call)):
        return _as_search(caller, signature, stated, call, methods.named(file))
    if named in (None, "bfgs-general") and not stated and _has_memory(signature, file):
        with suppress(Misfit):
            return _limited(caller, signature, call)
    if named == methods.OTHER:
        raise NoSolver("Its name states a method for which there is no task.")
    if not stated and (
        proximal := _as_proximal(caller, signature, call, named, methods.named(file))
    ):
        return proximal
    if named is None:
        return _by_behaviour(caller, signature, call, methods.named(file))
    try:
        task, learnt = _learnt(caller, signature, named, call)
    except Misfit:
        if stated or methods.family_of(named) != "line":
            raise
        # A descent may be named after its line search.
        with suppress(NoSolver):
            return _by_behaviour(caller, signature, call, None)
        raise
    subject = learnt.subject
    if not stated and methods.family_of(task) == "line" and _finds_zero(subject):
        raise NoSolver("It finds a zero of f, and not a minimum.")
    if not stated:
        _require_loop(subject, task, named=True)
    if not stated and task in ("steepest-descent", "gradient-descent"):
        rule = subject.convention.variant.steps
        plain = rule in ("constant", "backtracking") or (
            task != "steepest-descent" and rule != "exact"
        )
        task = "gradient-descent" if plain else "steepest-descent"
    barrier = task != "lasso" or "barrier" in signature.title.lower()
    found = own_task(task, subject.convention, stated=barrier)
    return Recognised(found, learnt.guessed, "stated" if stated else "name")


def _as_proximal(
    caller: Caller, signature: Signature, call: Call | None, named: str | None, hinted: str | None
) -> Recognised | None:
    """For a name that leaves open whether there is momentum, such as `prox_grad` or `lasso`."""
    tasks = methods.FAMILIES["proximal"]
    suggested = hinted in tasks or proximal_parameters.is_suggested(signature)
    is_general = named == tasks[0] and "ista" not in methods.words(signature.title).split()
    if not (is_general or (suggested and named in (None, "lasso"))):
        return None
    try:
        _, learnt = _learnt(caller, signature, tasks[0], call)
    except Misfit:
        if is_general:
            raise
        return None
    convention = learnt.subject.convention
    run = OwnRunner(own_task("fista", convention), caller)
    with np.errstate(all="ignore"):
        momentum = has_momentum(run, easy.stable(learnt.subject, SPREAD))
    task = own_task(tasks[momentum], convention)
    if is_general:
        return Recognised(task, learnt.guessed, "behaviour" if momentum else "name")
    if run_suite(task, caller, only=["proximal-steps"], shrink=False)["proximal-steps"]:
        return Recognised(task, learnt.guessed, "behaviour")
    # Its steps are wrong or unseen, so only the name of its file tells what was meant.
    if hinted in tasks and not named:
        return Recognised(own_task(hinted, convention), learnt.guessed, "name")
    return None


def _may_search(signature: Signature, call: Call | None) -> bool:
    has_direction = call is not None and "d" in expressions.given(call)
    return has_direction or ray_calls.named(signature) is not None


def _as_search(
    caller: Caller, signature: Signature, stated: str | None, call: Call | None, hinted: str | None
) -> Recognised:
    try:
        task, guessed = recognise_search(caller, signature, stated, call)
    except Misfit as misfit:
        if stated:
            raise
        # A whole descent may be named after its line search.
        if call or methods.may_be_solver(signature):
            with suppress(NoSolver):
                return _by_behaviour(caller, signature, call, hinted)
        is_meant = ray_calls.named(signature) and not isinstance(misfit, NoSearch)
        raise (Misfit if is_meant else NoSolver)(misfit.reason, misfit.call) from None
    told = "name" if task.name == ray_calls.named(signature) else "behaviour"
    return Recognised(task, guessed, "stated" if stated else told)


def _has_memory(signature: Signature, file: str) -> bool:
    return methods.named(file) == "lbfgs" or any(map(is_memory, proposing.explicit(signature)))


def _limited(caller: Caller, signature: Signature, call: Call | None) -> Recognised:
    """L-BFGS under another name, if its second step is that of BFGS. Raises Misfit."""
    _, learnt = _learnt(caller, signature, "lbfgs", call)
    _require_loop(learnt.subject, "lbfgs", named=False)
    task = own_task("lbfgs", learnt.subject.convention)
    if not limited_memory.begins_as_bfgs(OwnRunner(task, caller)):
        raise NoSolver("Its steps are not those of L-BFGS.")
    return Recognised(task, learnt.guessed, "behaviour")


def _learnt(
    caller: Caller, signature: Signature, task: str, call: Call | None
) -> tuple[str, Learnt]:
    """A method has one task if it is given f, and another if it is given A and b."""
    task = methods.on_functions(task)
    proposals = _proposals(signature, task, call)
    used = expressions.names(proposals[0].call)
    if used & {"A", "matvec"} and (task != "nonlinear-cg" or "b" in used):
        task = methods.ON_MATRICES.get(task, task)
    learnt = learn(caller, signature, task, proposals)
    if methods.family_of(task) == "proximal":
        _require_lasso(learnt.subject, signature)
    return task, learnt


def _require_lasso(subject: Subject, signature: Signature) -> None:
    """Proximal methods serve many problems, and a right one for another must not fail."""
    if is_accurate(subject.convention):
        return
    if methods.states_other_problem(signature):
        raise NoSolver("It does not solve the LASSO, and its comments speak of another problem.")
    problem = easy.both(subject, "proximal")[0]
    x = places.vector(subject.trace(problem).raw, subject.convention.result.x)
    if x is not None and len(x) == problem.n + 1:
        raise Misfit("It returns one number more than A has columns, perhaps for an intercept.")


def _proposals(signature: Signature, task: str, call: Call | None) -> list[Proposal]:
    if call is None:
        return proposing.propose(signature, task)
    call = replace(with_globals(call, signature, task), outputs=proposing.asked_outputs(signature))
    if not proposing.is_complete(call, task):
        raise Misfit(f"The call {call.source} does not give it a whole problem of {task}.")
    return [Proposal(call)]


def _by_behaviour(
    caller: Caller, signature: Signature, call: Call | None, hinted: str | None
) -> Recognised:
    misfits = []
    # A call that suits several families is tried as the one that asks for the most.
    for family in ("program", "lasso", "line", "smooth", "pair"):
        tasks = methods.FAMILIES[family]
        try:
            _proposals(signature, "gradient-descent" if family == "smooth" else tasks[0], call)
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
    _require_loop(subject, readings[0][0], named=False)
    if family == "line" and _finds_zero(subject):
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
            if p.name in (*smooth_methods.DIRECTIONS, *line.DIRECTIONS)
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
        counted = "tol" not in expressions.names(_proposals(signature, tasks[0], call)[0].call)
        _, learnt = _learnt(
            caller,
            signature,
            "fibonacci" if counted and family == "line" and names else tasks[0],
            call,
        )
        yield from ((task, learnt) for task in tasks if task != "brent")
        return
    task, learnt = _learnt(caller, signature, "gradient-descent", call)
    subject = learnt.subject
    if first_step(subject, easy.bowl(subject)) is None and not subject.takes("A", "matvec"):
        yield _learnt(caller, signature, "newton", call)
    exact = subject.convention.variant.steps == "exact"
    if subject.takes("b") and not subject.convention.reach.iterates:
        yield _learnt(caller, signature, "nonlinear-cg", call)
        yield _learnt(caller, signature, "steepest-descent", call)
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


def _require_loop(subject: Subject, task: str, *, named: bool) -> None:
    """A function that takes one step, or finds its length, is a part of a solver."""
    if methods.family_of(task) != "smooth" or (
        is_accurate(subject.convention) and subject.convention.result.x
    ):
        return
    problem = easy.bowl(subject, curved=True)
    trace = subject.trace(problem)
    # Differences, as for a Hessian, may look like many tiny steps.
    stays = bool(trace.visited) and bool(np.ptp(trace.visited, axis=0).max() < 0.01)
    few = trace.returned and (stays or len(subject.iterates(problem, 3)) < 3)
    if few and not (named and subject.takes("tol", "max_iter", "b")):
        raise NoSolver("It takes one step at most, so it seems to be a part of a solver.")


def _finds_zero(subject: Subject) -> bool:
    x = subject.x(Line(UnimodalProblem("parabola", 3.1, 5.0, 3.3, offset=-0.25)))
    return x is not None and bool(np.isclose(x[0], 3.8, atol=0.02))
