"""Which of the proposed calls the solver accepts, and with vectors of what shape."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from .. import expressions, iterates, proximal_parameters
from ..errors import Misfit, SolverError, SolverHang
from ..methods import family_of, states_maximum, states_search
from ..model import Call, Caller, Convention
from ..proposing import Proposal
from ..signature import Signature
from ..subject import SHORT_BUDGET, Subject, nearest
from ..textbook import first_direction
from ..watching import Trace
from . import easy, fixed_step
from .results import candidates, distance

_SOLVED = 0.02
# After so many different points the call has plainly been understood, however the run ends.
_UNDER_WAY = 25
_NUMERICAL = (
    r"\binfs?\b|\bnans?\b|singular|positive definite|overflow|by zero|domain error|converge"
)
_FORMS = {
    "python": (
        ("flat", "like x"),
        ("column", "like x"),
        ("list", "like x"),
        ("row", "like x"),
        ("column", "flat"),
        ("flat", "column"),
        ("flat", "flat"),
    ),
    "octave": (("flat", "like x"), ("row", "like x"), ("row", "column"), ("flat", "row")),
}
_LOSSES = ("1/2", "1", "1/(2m)", "1/m")
_CONSTRAINTS = ("Ax = b, x ≥ 0", "Ax ≤ b, x ≥ 0", "Ax ≤ b", "Ax ≥ b, x ≥ 0")


@dataclass(frozen=True)
class _Trial:
    subject: Subject
    proposal: Proposal
    error: float | None
    """How near it came to the answer. None if the call was refused."""
    trace: Trace
    problem: Any


def fitted(
    caller: Caller, signature: Signature, task: str, proposals: Sequence[Proposal]
) -> tuple[Subject, Proposal]:
    """The first reading that solves an easy problem, or else the one that comes nearest."""
    trials: list[_Trial] = []
    traces: dict[Any, Any] = {}
    for proposal in proposals:
        start = Subject(caller, Convention(proposal.call), traces)
        for trial in _trials(_prepared(start, signature, task), proposal, signature, task):
            if trial.error is not None and trial.error < _SOLVED:
                return _widened(_unaided(trial), task), proposal
            trials.append(trial)
    # One that arrives and then fails, as in drawing its path, was not wrong under another reading.
    if late := next(filter(_fails_on_arrival, trials), None):
        raise _refused(late)
    best = _least_bad(trials, family_of(task))
    if best is None:
        raise _refused(trials[0])
    return _widened(best.subject, task), best.proposal


def _unaided(trial: _Trial) -> Subject:
    """Replacing a global must not mend a solver that ignores the function it is given."""
    call = trial.subject.convention.call
    given = expressions.names(Call(call.source)) & expressions.EVALUATED
    kept = {own: ours for own, ours in call.replaced.items() if ours not in given}
    if kept == call.replaced:
        return trial.subject
    plain = trial.subject.with_(replaced=kept)
    trace = plain.trace(trial.problem, budget=SHORT_BUDGET)
    return plain if trace.returned and not trace.visited else trial.subject


def _least_bad(trials: Sequence[_Trial], family: str) -> _Trial | None:
    """Nothing was solved. A far-fetched reading must not turn a refused call into wrong answers."""
    accepted = [(t.error, t) for t in trials if t.error is not None]
    least = min((error for error, _ in accepted), default=np.inf)
    if least < (0.1 if family in ("program", "lasso", "proximal") else 0.3):
        return next(trial for error, trial in accepted if error <= 2 * least)
    plain = [(e, t) for e, t in accepted if t.subject.convention.call.vectors != "number"]
    gaining = [trial for error, trial in plain if error < 1 and trial.trace.visited]
    usual = [
        trial
        for _, trial in plain
        if trial.proposal is trials[0].proposal or _moves(trial)
        if trial.subject.convention.variant == trials[0].subject.convention.variant
    ]
    return next(iter(gaining + usual), None)


def _fails_on_arrival(trial: _Trial) -> bool:
    if trial.error is not None or not trial.subject.takes("x0") or not trial.trace.visited:
        return False
    numerical = re.search(_NUMERICAL, str(trial.trace.error).lower())
    return not numerical and distance(trial.problem, trial.trace.visited[-1]) < _SOLVED


def _sets_out(trial: _Trial) -> bool:
    """Whether its first step is the method's. It is then slow or wrong, but understood."""
    path = iterates.from_gradients(trial.trace.points("grad"), 1, complete=True)
    if len(path) < 2 or len(path[0]) < 2:
        return False
    newton = trial.subject.convention.variant.newton
    d = first_direction(easy.bowl(trial.subject), path[0], newton=newton)
    return iterates.on_line(path[0], path[0] + d, path[1])


def _moves(trial: _Trial) -> bool:
    return len({x.tobytes() for x in trial.trace.visited}) > 2


def _prepared(subject: Subject, signature: Signature, task: str) -> Subject:
    family = family_of(task)
    if family == "smooth":
        # The exact step for a quadratic is the only use that these methods have for a Hessian.
        quadratic = subject.takes("A", "matvec") or (subject.takes("hess") and task != "newton")
        return subject.with_(
            maximises=states_maximum(signature) and not quadratic,
            newton=task == "newton",
            quadratics_only=quadratic,
            tol=1e-4,
            max_iter=1000 if subject.takes("tol") else 50,
        )
    if family in ("line", "bracket"):
        # Fibonacci's numbers are often computed by a recursion that is hopeless beyond this.
        few = task == "fibonacci" or (family == "line" and not subject.takes("tol"))
        return subject.with_(
            maximises=states_maximum(signature), tol=1e-3, max_iter=22 if few else 200
        )
    return subject.with_(max_iter=200 if family == "program" else 1000)


def _trials(
    subject: Subject, proposal: Proposal, signature: Signature, task: str
) -> Iterator[_Trial]:
    moves = False
    for form in _forms(subject, signature, family_of(task)):
        # A mistake with vectors must not pass for having been written for numbers.
        if moves and form.convention.call.vectors == "number":
            return
        gains = False
        for variant in _variants(form, signature, task):
            trial = _trial(variant, proposal, task)
            yield trial
            moves |= trial.error is not None and _moves(trial)
            gains |= trial.error is not None and _sets_out(trial)
            if trial.error is None and family_of(task) != "program":
                break
        if gains:
            return


def _forms(subject: Subject, signature: Signature, family: str) -> Iterator[Subject]:
    forms = _FORMS[signature.language]
    if family in ("line", "bracket"):
        yield subject
    elif family != "smooth":
        shapes = ("flat", "column", "list") + ("row",) * (family != "pair")
        yield from (subject.with_(vectors=shape) for shape in shapes)
    else:
        for n, (vectors, gradients) in (*product([2], forms), *product([3], forms[:2])):
            if gradients == "like x" or subject.takes("grad", "fg", "fgh"):
                yield subject.with_(vectors=vectors, gradients=gradients, variables=n)
        # Given f and f′ alone, Newton's method in one variable is a root finder.
        finds_roots = subject.convention.variant.newton and not subject.takes("hess", "fgh")
        # One step solves a system in one variable, so a broken loop would seem written for that.
        if not finds_roots and not subject.takes("A", "matvec"):
            yield subject.with_(vectors="number", variables=1)


def _variants(subject: Subject, signature: Signature, task: str) -> Iterator[Subject]:
    family = family_of(task)
    if family == "program":
        for constraints, maximises in product(_CONSTRAINTS, (False, True)):
            yield subject.with_(constraints=constraints, maximises=maximises)
        return
    if family == "proximal":
        # A search that never shortens its step must not pass for a step that is written in.
        multiple = None if states_search(signature) else fixed_step.fixed_multiple(subject)
        ours = proximal_parameters.gives_gradient(subject.convention.call.source)
        for intercept, loss in [(False, "1/2")] if ours else product((False, True), _LOSSES):
            yield fixed_step.with_step(subject.with_(loss=loss, intercept=intercept), multiple)
        return
    yield subject
    if family == "lasso":
        yield from (subject.with_(loss=loss) for loss in _LOSSES[1:])
    elif family == "line" and subject.takes("tol") and task == "dichotomy":
        # Its probes may be a fixed distance apart, below which the interval cannot shrink.
        yield from (subject.with_(tol=tol) for tol in (0.03, 0.3))
    elif family == "smooth":
        # From a fixed start at 0, a wrong sign in the residual would look the same.
        if subject.takes("b") and (subject.takes("x0") or task != "conjugate-gradients"):
            factors = (-1,) if task == "conjugate-gradients" else (-1, -2, 2)
            yield from (subject.with_(b_factor=factor) for factor in factors)
        if subject.takes("max_iter") and not subject.takes("tol"):
            yield subject.with_(max_iter=subject.convention.reach.variables)


def _trial(subject: Subject, proposal: Proposal, task: str) -> _Trial:
    problem = easy.both(subject, family_of(task))[0]
    trace = subject.trace(problem, budget=SHORT_BUDGET)
    outputs = subject.convention.call.outputs
    if outputs > 1 and "undefined" in str(trace.error) and trace.error and not trace.error.lines:
        # Octave refuses a whole call for one output that was never set.
        return _trial(subject.with_(outputs=outputs - 1), proposal, task)
    return _Trial(subject, proposal, _nearness(problem, trace, family_of(task)), trace, problem)


def _nearness(problem: Any, trace: Trace, family: str) -> float | None:
    seen = [distance(problem, x) for x in trace.visited[-50:]]
    if trace.returned:
        found = [distance(problem, x) for x in candidates(trace.raw, problem).values()]
        if family in ("bracket", "pair"):
            return 0.0 if family == "bracket" else min(found, default=0.0)
        best = [distance(problem, nearest(problem, trace))] if trace.visited else []
        return min([*found, *best], default=None)
    if trace.cut or isinstance(trace.error, SolverHang):
        return max(min(seen, default=np.inf), _SOLVED)
    # An exception on the way is the solver's. One at the end is more likely about our shapes.
    under_way = len({x.tobytes() for x in trace.visited}) >= _UNDER_WAY
    singular = re.search(_NUMERICAL, str(trace.error).lower())
    return np.inf if (under_way and min(seen) > 0.1) or (singular and not seen) else None


def _widened(subject: Subject, task: str) -> Subject:
    """Lift the limit on the variables, unless three of them show that it was written for two."""
    if family_of(task) != "smooth" or subject.convention.reach.variables != 2:
        return subject
    wide = subject.with_(variables=None)
    for n in (3, 4):
        problem = easy.bowl(wide, n)
        trial = wide.with_(max_iter=n) if wide.convention.reach.max_iter == 2 else wide
        trace = trial.trace(problem, budget=SHORT_BUDGET)
        if _nearness(problem, trace, "smooth") is None or _leaves_alone(problem, trace):
            return subject
    return wide


def _leaves_alone(problem: Any, trace: Trace) -> bool:
    """Whether the third variable is never touched, or is missing from the answer."""
    if trace.visited:
        points = np.array(trace.visited)
        return bool(np.ptp(points[:, 2]) == 0 and np.ptp(points[:, 0]) > 0)
    return trace.returned and not candidates(trace.raw, problem)


def _refused(trial: _Trial) -> Misfit:
    call = expressions.written(trial.subject.convention.call)
    error = trial.trace.error or SolverError("returned nothing that could be the answer")
    where = "".join(f"\n  {line}" for line in error.lines[-1:])
    return Misfit(
        f"Called as {call} on an easy problem, it {str(error).rstrip('.')}. "
        f"Vectors of other shapes did no better.{where}",
        call,
    )
