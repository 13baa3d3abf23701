"""The classic functions, for a smooth solver on its own terms."""

from dataclasses import dataclass

from ..._arrays import Array
from ...conventions.problems import Smooth
from ...conventions.subject import SHORT_BUDGET, Subject
from ...generators.classic import ClassicProblem
from ...verdict import Measure
from ..families import known_functions as known
from ..model import Aspect, Evidence, Fault, Pool, Property
from ..snippet import show
from . import answers
from .runner import OwnRunner

# Each minimum is over 1 away from its start and from every other.
_NEAR = 0.1


@dataclass(frozen=True, eq=False)
class _Classic(Smooth):
    """Any local minimum will do."""

    def error(self, x: Array) -> float:
        return known.distance_to_minimum(self.grad(x), self.hess(x))


def properties(subject: Subject, task: str) -> list[Property]:
    """A constant step suits one curvature, and these functions have curvatures from 0 to 1000."""
    variant, reach = subject.convention.variant, subject.convention.reach
    adapts = variant.newton or variant.steps not in ("constant", None)
    takes_any = subject.takes("x0") and not reach.quadratics_only and reach.variables in (None, 2)
    if not (adapts and takes_any):
        return []
    problems: tuple[ClassicProblem, ...] = known.FOR_MEMORY
    if variant.newton:
        problems = known.FOR_NEWTON
    elif task in ("gradient-descent", "steepest-descent"):
        problems = known.FOR_GRADIENT_STEPS
    pool = Pool(known.NAME, [_Classic(p.f, p.grad, p.hess, p.x0, p.x) for p in problems])
    return [Property(known.NAME, Aspect.ADVICE, known.statement(problems), _arrives, pool)]


def _arrives(run: OwnRunner, case: _Classic) -> Evidence:
    """It gets advice only if it crashes or ends higher than it began.

    One that stops on the way may have met its own stop rule, or its own limit on the steps.
    """
    if not answers.is_sound(run):
        return
    trace = run.trace(case, budget=SHORT_BUDGET)
    if trace.cut:
        return
    if trace.error and not run.convention.result.gives_up:
        raise trace.error
    if (x := answers.reached(run, case, trace)) is None:
        return
    if case.error(x) <= _NEAR:
        yield Measure("distance from a minimum", case.error(x), _NEAR)
    elif not case.f(x) < case.f(case.x0):
        yield Fault(
            f"A local minimum, such as {show(case.x)}.",
            f"It returned x = {show(x)}, where f is {show(case.f(x))} and no lower than at x0.",
            "x = solve().x\nassert f(x) < f(x0), x",
            known.NOT_CONVEX,
        )
