"""The suite for a smooth solver on its own terms."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...conventions.expressions import EVALUATED
from ...conventions.learning import easy
from ...conventions.learning.steps import FirstStep, first_step
from ...conventions.subject import SHORT_BUDGET, Subject
from ...conventions.textbook import first_direction
from ...conventions.watching import Trace
from ..checks.path import steps, unit
from ..checks.stop_rule import NO_FIRST_TEST
from ..families.hints import ASSUMES_POSITIVE, ASSUMES_SCALE, RELATIVE_TO_X
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..snippet import show
from . import answers, known_functions, smooth_methods
from . import smooth_cases as cases
from .answers import plain_row, row
from .runner import OwnRunner, ending

_ANY_COMPONENT = (
    "The loop may stop as soon as any one component is small, or look at one component only. "
    "Test a norm, such as ‖∇f‖ or max|∇f|. In MATLAB, `while abs(g) > tol` goes on only while "
    "all components are large."
)
_SIGNED = (
    "The stop test may add or compare components with their signs, so that a large negative one "
    "counts as small. Take absolute values first."
)
_ORIGIN = (
    "The previous point or the last step may start out as zeros or as x0, so that from x0 = 0 it "
    "seems to have stopped moving. Or a step may be taken relative to the size of x."
)
_LEVEL = "The stop test may compare f itself with tol, or with a previous value that starts as 0."
_ONE_MORE = (
    "It may take one more step after reaching the exact solution, which is 0/0. Test the residual "
    "before each step."
)
_UPHILL = (
    "After an inexact step, −∇f + β·d may point uphill, and no step along it lowers f. "
    "Start again from −∇f whenever ∇fᵀd ≥ 0."
)
_SHRINKS = (
    "The line search may shorten a step that is too short already, as when it shrinks the step "
    "because Wolfe's curvature condition fails. That condition asks for a longer step."
)


def properties(subject: Subject, task: str) -> list[Property]:
    ordinary, variant = cases.ordinary(subject), subject.convention.variant
    evaluates = subject.takes(*EVALUATED)
    statement = "It gets on also where f is very flat."
    flat = cases.pool(subject, "flat", cases.shape(subject, 2), factor=0.01)
    return [
        Property(
            "starts",
            Aspect.ANSWER,
            "It does not take a start with a special gradient, or x0 = 0, for the solution.",
            _from_special_start,
            _special_starts(subject),
        ),
        *[Property("flat", Aspect.ANSWER, statement, _gets_on, flat)]
        * (evaluates and not variant.newton),
        row(
            # Only for a linear system is an exact solution on the way an everyday event.
            Aspect.ADVICE if evaluates else Aspect.ANSWER,
            "identity",
            "It copes when a step lands exactly on the solution, as with the identity matrix.",
            _ONE_MORE,
            Pool("identity", (easy.placed(subject, cases.identity(subject)),)),
        ),
        plain_row(
            Aspect.ANSWER,
            "solves",
            "It reaches the minimiser of a convex function.",
            _first_trial,
            ordinary,
        ),
        *_recovers(subject, task),
        *answers.common(subject, "smooth", ordinary, within=7e-4),
        *[_notices_divergence(subject)]
        * (variant.steps == "constant" and bool(subject.convention.result.status)),
        *smooth_methods.properties(subject, task),
        *_invariances(subject),
        *_advice(subject, ordinary),
        *known_functions.properties(subject, task),
    ]


def _recovers(subject: Subject, task: str) -> list[Property]:
    """On a round bowl, Polak and Ribière's direction points uphill after any such step."""
    variant = subject.convention.variant
    if task != "nonlinear-cg" or variant.steps != "backtracking" or not variant.longest_step:
        return []
    plain = cases.shape(subject, 2)
    bowl = replace(plain, A=np.eye(len(plain.x)))
    factor = float(f"{1.1 / variant.longest_step:.2g}") / easy.scale(subject)
    statement = "It recovers when a step goes a little past the minimiser."
    pool = cases.pool(subject, "overshot", bowl, factor=factor)
    return [row(Aspect.ANSWER, "overshoot", statement, _UPHILL, pool)]


def _special_starts(subject: Subject) -> Pool:
    shapes = [cases.from_origin(subject), cases.level_zero(subject)]
    if subject.convention.reach.variables != 1:
        gradients = ((0, 2.2, -3.1), (1.7, -2.9, 0), (-2.5, -1.5, -3.5))
        cancelling = (2.5, -2.5, 1) if subject.convention.reach.variables == 2 else (3, -1, -2)
        shapes = [*(cases.with_gradient(subject, g) for g in (*gradients, cancelling)), *shapes]
    if subject.convention.variant.newton:
        # On a quadratic its first step ends the matter, before a stop test can go wrong.
        shapes += [replace(shape, kind="quartic") for shape in shapes[:3]]
    return cases.pool(subject, "starts", *shapes)


def _from_special_start(run: OwnRunner, case: Any) -> Evidence:
    # Some of these starts lead to the exact solution, and a 0/0 there is another fault.
    exact = easy.placed(run.subject, cases.identity(run.subject))
    # One that is poor on other functions may still solve this one from an ordinary start.
    plain = easy.placed(run.subject, cases.shape(run.subject, 3))
    able = answers.is_sound(run) or run.subject.error(plain) < answers.ACCURATE
    if able and (run.subject.error(case) < np.inf or run.subject.error(exact) < 1):
        yield from answers.solves(_start_hint)(run, case)


def _start_hint(run: OwnRunner, case: Any) -> str | None:
    g, x = case.gradient(case.x0), run.subject.x(case)
    if x is None or not np.isfinite(x).all():
        return None
    if abs(g).min() < 1e-9 * abs(g).max():
        return _ANY_COMPONENT
    if abs(case.f(case.x0)) < 1e-9:
        return _LEVEL
    special = g.max() < 0 or abs(g.sum()) < 1e-9 * abs(g).max()
    return _SIGNED if special else _ORIGIN


def _first_trial(run: OwnRunner, case: Any) -> str | None:
    """A solver that takes no step shows its direction only by the points that it tries."""
    visited = run.trace(case).visited
    if len(run.subject.iterates(case, 1)) > 1 or run.differences or not visited:
        return None
    if any(_steps_astray(run, other) for other in cases.wide(run.subject).examples):
        return None  # A whole step in a wrong direction is better evidence, and explains this too.
    d = first_direction(case, visited[0], newton=run.convention.variant.newton)
    moves = (x - visited[0] for x in visited if not np.array_equal(x, visited[0]))
    if (move := next(moves, None)) is None:
        return "It stops before its first step: look at the test that ends the loop."
    if move @ case.grad(visited[0]) > 0:
        return "The first point that it tries lies uphill: the direction may have the wrong sign."
    if unit(move) @ unit(d) < 0.999:
        return "The first point that it tries is not in the method's direction."
    x = run.subject.x(case)
    if x is not None and case.f(x) < case.f(case.x0):
        return (
            "It stops after its first step. If it compares x with the previous point, that may be "
            "another name for the same array, which is then updated in place."
        )
    return "Its line search finds no step: the test that accepts one may be the wrong way round."


def _steps_astray(run: OwnRunner, case: Any) -> bool:
    newton = run.convention.variant.newton
    first = steps(run, case, 1)
    return any(
        step.angle(first_direction(case, step.start, newton=newton)).failed for step in first
    )


def _gets_on(run: OwnRunner, case: Any) -> Evidence:
    """A right solver may be slow here, or find its gradient small enough. It may not be stuck."""
    changes = {"tol": 1e-8} if run.subject.takes("tol") else {}
    changes |= {"max_iter": 30} if run.subject.takes("max_iter") else {}
    trace = run.trace(case, budget=SHORT_BUDGET, **changes)
    step = first_step(run.subject, case, **changes)
    tried = max((t for t in step.trials if t < step.exact / 2), default=0) if step else 0
    if step and step.multiple < 0.3 * tried and step.multiple < 0.1 * step.exact:
        actual = (
            f"It tried the step length {show(tried)}, where f still falls steeply, and then took "
            f"{show(step.multiple)}."
        )
    elif trace.cut and not step and run.subject.convention.reach.iterates == "gradients":
        actual = f"It {ending(trace)}, without finishing its first step."
    else:
        if (
            answers.is_sound(run)
            and trace.error
            and not trace.cut
            and not run.convention.result.gives_up
        ):
            raise trace.error
        if trace.returned or step:
            yield holds("gets on")
        return
    yield Fault(
        "A step that is as long as the first that it tries, or longer.",
        actual,
        f"x = solve({', '.join(f'{k}={v}' for k, v in changes.items())}).x  # may not return\n"
        "assert f(x) < 0.99 * f(x0), x",
        _SHRINKS if _backs_off(step, trace, case) else None,
    )


def _backs_off(step: FirstStep | None, trace: Trace, case: Any) -> bool:
    """Whether its first search lowered f, and went on to points nearer the start."""
    if step:
        return step.trials[0] == max(step.trials) and bool((np.diff(step.trials[:4]) < 0).all())
    lower = [x for x in trace.visited[:60] if case.f(x) < case.f(case.x0)]
    return len(lower) > 1 and bool(case.error(lower[-1]) > case.error(lower[0]))


def _notices_divergence(subject: Subject) -> Property:
    def check(run: OwnRunner, case: Any) -> Evidence:
        trace = run.trace(case)
        if run.subject.status(trace) == "converged" and not run.subject.error(case) < 0.5:
            yield answers.false_claim(run, case, {})
        if trace.returned:
            yield holds("does not claim success")

    statement = "When too long a constant step overflows, it does not report success."
    pool = cases.pool(subject, "diverging", cases.shape(subject, 2), factor=100)
    return Property("divergence", Aspect.CLAIM, statement, check, pool)


def _invariances(subject: Subject) -> list[Property]:
    plain = cases.shape(subject, 3, "hyperbola", 0.3)
    moved = replace(plain, x=plain.x + 20, x0=plain.x0 + 20)
    found = [
        row(
            Aspect.INVARIANCE,
            "shift-x",
            "It works as well when the minimiser lies far from the origin.",
            RELATIVE_TO_X,
            cases.pool(subject, "moved", moved),
        )
    ]
    if subject.takes("f", "fg", "fgh", "oracle"):
        raised = (replace(plain, offset=offset) for offset in (-50, 50))
        statement = "It works as well when a constant is added to f."
        pool = cases.pool(subject, "raised", *raised)
        found.append(row(Aspect.INVARIANCE, "shift-f", statement, ASSUMES_POSITIVE, pool))
    if subject.convention.variant.steps not in ("constant", None) or not subject.takes(*EVALUATED):
        statement = "It works as well when f is multiplied by a constant."
        pool = cases.pool(subject, "scaled", plain, factor=3)
        found.append(row(Aspect.INVARIANCE, "scale", statement, ASSUMES_SCALE, pool))
    return found


def _advice(subject: Subject, ordinary: Pool) -> list[Property]:
    found, plain = [], cases.shape(subject, 2)
    if subject.takes("x0"):
        pool = cases.pool(
            subject, "solved", replace(plain, x=np.round(plain.x), x0=np.round(plain.x))
        )
        statement = "Started at the solution, it stays there."
        found.append(Property("start-at-optimum", Aspect.ADVICE, statement, _returns_start, pool))
    if not subject.convention.reach.variables:
        pool = cases.pool(subject, "one", cases.shape(subject, 1))
        found.append(row(Aspect.ADVICE, "one-variable", "It works in one variable too.", pool=pool))
    if subject.takes("max_iter"):
        statement = "It takes max_iter steps at most, and none for max_iter = 0."
        pool = Pool("limit", ordinary.examples[1:2])
        found.append(Property("step-limit", Aspect.ADVICE, statement, _keeps_limit, pool))
    return [*found, answers.leaves_inputs(Pool("first", ordinary.examples[:1]))]


def _returns_start(run: OwnRunner, case: Any) -> Evidence:
    if not answers.is_sound(run):
        return
    if (trace := run.trace(case, budget=SHORT_BUDGET)).cut and run.subject.takes("tol"):
        raise ending(trace)
    yield from answers.solves(NO_FIRST_TEST)(run, case)


def _keeps_limit(run: OwnRunner, case: Any) -> Evidence:
    extra = run.subject.convention.reach.extra_steps
    if extra is None or not answers.is_sound(run):
        return
    if extra:
        yield Fault(
            "With max_iter = 3 it takes three steps.",
            f"It takes {3 + extra}.",
            "print(solve(max_iter=3).x)",
            f"The loop may run too {'often' if extra > 0 else 'few times'}.",
        )
    if not run.convention.result.gives_up and not np.allclose(
        x := run.x(case, max_iter=0), case.x0
    ):
        yield Fault(
            "With max_iter = 0 it returns its start.",
            f"It returned x = {show(x)}.",
            "assert np.allclose(solve(max_iter=0).x, x0)",
            "max_iter = 0 may be taken to mean no limit.",
        )
    yield holds("max_iter counts steps")
