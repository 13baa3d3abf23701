"""What recognising a solver gives, and the trials that it takes whether or not its name helps."""

from dataclasses import dataclass, replace

import numpy as np

from ...conventions import expressions, methods, places, proposing
from ...conventions.errors import Misfit
from ...conventions.learning import Learnt, easy, learn
from ...conventions.model import Call, Caller
from ...conventions.problems import Line
from ...conventions.proposing import Proposal
from ...conventions.replacing import with_globals
from ...conventions.signature import Signature
from ...conventions.subject import Subject
from ...generators.unimodal import UnimodalProblem
from ..model import Task
from .answers import is_accurate


class NoSolver(Misfit):
    """The function does something else, or is a method for which there is no task."""


@dataclass(frozen=True)
class Recognised:
    task: Task
    """With the learnt convention."""
    guessed: tuple[str, ...]
    by: str
    """How the method was told: `stated`, `name` or `behaviour`."""


def learnt_as(
    caller: Caller, signature: Signature, task: str, call: Call | None
) -> tuple[str, Learnt]:
    """A method has one task if it is given f, and another if it is given A and b."""
    task = methods.on_functions(task)
    proposals = proposals_for(signature, task, call)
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


def proposals_for(signature: Signature, task: str, call: Call | None) -> list[Proposal]:
    if call is None:
        return proposing.propose(signature, task)
    call = replace(with_globals(call, signature, task), outputs=proposing.asked_outputs(signature))
    if not proposing.is_complete(call, task):
        raise Misfit(f"The call {call.source} does not give it a whole problem of {task}.")
    return [Proposal(call)]


def require_loop(subject: Subject, task: str, *, named: bool) -> None:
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


def finds_zero(subject: Subject) -> bool:
    x = subject.x(Line(UnimodalProblem("parabola", 3.1, 5.0, 3.3, offset=-0.25)))
    return x is not None and bool(np.isclose(x[0], 3.8, atol=0.02))
