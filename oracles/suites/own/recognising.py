"""Which task a function solves: by its name where that states one, and otherwise by behaviour."""

from contextlib import suppress

import numpy as np

from ...conventions import expressions, methods, proposing, proximal_parameters, ray_calls
from ...conventions.errors import Misfit
from ...conventions.learning import easy
from ...conventions.learning.line_search import NoSearch
from ...conventions.model import Call, Caller
from ...conventions.parameters import is_memory
from ...conventions.signature import Signature
from ..checks.proximal_steps import SPREAD, has_momentum
from ..engine import run_suite
from . import limited_memory
from .by_behaviour import by_behaviour
from .line_searches import recognise_search
from .own_task import own_task
from .recognised import NoSolver, Recognised, finds_zero, learnt_as, require_loop
from .runner import OwnRunner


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
        return by_behaviour(caller, signature, call, methods.named(file))
    try:
        task, learnt = learnt_as(caller, signature, named, call)
    except Misfit:
        if stated or methods.family_of(named) != "line":
            raise
        # A descent may be named after its line search.
        with suppress(NoSolver):
            return by_behaviour(caller, signature, call, None)
        raise
    subject = learnt.subject
    if not stated and methods.family_of(task) == "line" and finds_zero(subject):
        raise NoSolver("It finds a zero of f, and not a minimum.")
    if not stated:
        require_loop(subject, task, named=True)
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
        _, learnt = learnt_as(caller, signature, tasks[0], call)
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
                return by_behaviour(caller, signature, call, hinted)
        is_meant = ray_calls.named(signature) and not isinstance(misfit, NoSearch)
        raise (Misfit if is_meant else NoSolver)(misfit.reason, misfit.call) from None
    told = "name" if task.name == ray_calls.named(signature) else "behaviour"
    return Recognised(task, guessed, "stated" if stated else told)


def _has_memory(signature: Signature, file: str) -> bool:
    return methods.named(file) == "lbfgs" or any(map(is_memory, proposing.explicit(signature)))


def _limited(caller: Caller, signature: Signature, call: Call | None) -> Recognised:
    """L-BFGS under another name, if its second step is that of BFGS. Raises Misfit."""
    _, learnt = learnt_as(caller, signature, "lbfgs", call)
    require_loop(learnt.subject, "lbfgs", named=False)
    task = own_task("lbfgs", learnt.subject.convention)
    if not limited_memory.begins_as_bfgs(OwnRunner(task, caller)):
        raise NoSolver("Its steps are not those of L-BFGS.")
    return Recognised(task, learnt.guessed, "behaviour")
