"""What every solver of the template claims by its message.

The template does not say what max_iter = 0 means, so no claim is tested with it.
"""

from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ..checks.claims import (
    NAN_PASSES,
    Check,
    blaming,
    starts_at_optimum,
    status_properties,
    true_status,
)
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.stop_rule import OTHER_QUANTITY, StopRule, stopping_mistake
from ..model import Aspect, Bug, Evidence, Fault, Harm, Pool, Property, holds
from ..runner import Runner
from ..snippet import show

_OVERFLOW_UNNOTICED = Bug(
    "An overflow is not reported as 'computational_error'",
    "Test x, f and ∇f with np.isfinite after every step.",
)
_ABSOLUTE = Bug(
    "A small gradient at the start is taken for success",
    "The start may be tested against tol alone. The rule is relative to ‖∇f(x0)‖², so it holds at "
    "the start only if ∇f is 0 there.",
)
# The square of a larger number overflows, so a solver may rightly stop here.
_HUGE = 1e150


def claims(rule: StopRule, ordinary: Pool, short: Pool, solved: Pool) -> tuple[Property, ...]:
    shared = {prop.name: prop for prop in status_properties(rule, ordinary, short)}
    at_optimum = starts_at_optimum(rule, solved)

    def out_of_steps(run: Runner, case: Any) -> Evidence:
        for steps in (1, 2):
            yield from true_status(rule, run, case, max_iter=steps)

    return (
        replace(shared["status"], name="success"),
        replace(
            shared["out-of-steps"],
            statement="With max_iter = 1 or 2 it returns the point it reached, and a true status.",
            check=out_of_steps,
        ),
        shared["last-step"],
        replace(
            at_optimum,
            statement="Started at the solution, it reports 'converged'.",
            check=lambda run, case: islice(at_optimum.check(run, case), 1),
        ),
        leaves_inputs_unchanged(ordinary),
    )


def relative_at_start(rule: StopRule, plain: Any) -> Property:
    """`plain` is a quadratic with its minimum at 0. A start nearer to that changes only units."""
    case = replace(plain, x0=plain.x0 / 1e10)

    def check(run: Runner, case: Any) -> Evidence:
        # A crash, or a stop test that is wrong at any scale, has a finding of its own.
        if not all(run.returns(each) for each in (plain, case)):
            return
        if run(case).converged and rule.measure(case, run.x(case), case.tol).failed:
            mistake = stopping_mistake(run, rule)
            is_other = mistake is not None and mistake.title == OTHER_QUANTITY
            if is_other or not rule.measure(plain, run.x(plain), plain.tol).passed:
                return
            for found in true_status(rule, run, case):
                yield replace(found, hint=_ABSOLUTE) if isinstance(found, Fault) else found
        yield holds("does not take a small gradient for success")

    statement = "It does not report 'converged' merely because ∇f is small at the start."
    return Property("small-gradient", Aspect.CLAIM, statement, check, Pool("small", (case,)))


def notices_divergence(rule: StopRule, case: Any) -> Property:
    def check(run: Runner, case: Any) -> Evidence:
        answer = run(case)
        overflowed = answer.values["x"] is None or not abs(run.x(case)).max() < _HUGE
        # Otherwise it took other steps than it was asked to, which is not judged here.
        if overflowed or "error" in answer.details["message"].lower():
            yield from _says("computational_error", _OVERFLOW_UNNOTICED, run, case)

    return Property(
        "divergence",
        Aspect.CLAIM,
        "When too long a constant step overflows, the message is 'computational_error'.",
        blaming(_OVERFLOW_UNNOTICED, "The message 'computational_error'.", rule, check),
        Pool("diverging", (case,)),
    )


def notices_singular_hessian(rule: StopRule) -> Check:
    crash = Bug("A singular Hessian crashes it")
    says = partial(_says, "newton_direction_error", None)
    blamed = blaming(crash, "The message 'newton_direction_error'.", rule, says)

    def check(run: Runner, case: Any) -> Evidence:
        for found in blamed(run, case):
            if isinstance(found, Fault) and found.hint == crash and "LinAlgError" in found.actual:
                found = replace(found, hint=replace(crash, hint="Catch this LinAlgError."))
            yield found

    return check


def _says(message: str, unnoticed: Bug | None, run: Runner, case: Any) -> Evidence:
    """For a case on which the method must break down."""
    answer, x = run(case), run.x(case) if run(case).values["x"] is not None else None
    if (said := answer.details["message"]).lower() != message:
        bug = None if answer.converged or "computational" in said.lower() else unnoticed
        if answer.converged and x is not None and not np.isfinite(x).all():
            bug = NAN_PASSES
        yield Fault(
            f"The message {message!r}.",
            f"It returned {said!r}" + ("." if x is None else f" and x = {show(x)}."),
            f"r = solve()\nassert r.message == {message!r}, (r.message, r.x)",
            bug,
            Harm.FALSE_SUCCESS if answer.converged else None,
        )
    yield holds(f"reports {message}")
