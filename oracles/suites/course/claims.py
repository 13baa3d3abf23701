"""What every solver of the template claims by its message.

The template does not say what max_iter = 0 means, so no claim is tested with it.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from ..checks.claims import NAN_PASSES, starts_at_optimum, status_properties, true_status
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.stop_rule import StopRule
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import show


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


def reports(rule: StopRule, message: str, hint: str) -> Callable[[Runner, Any], Evidence]:
    """For cases on which the method must break down."""

    def check(run: Runner, case: Any) -> Evidence:
        answer, x = run(case), run.x(case) if run(case).values["x"] is not None else None
        if x is not None and rule.measure(case, x, case.tol).passed:
            return  # It took other steps than it was asked to, which is not judged here.
        said = answer.details["message"]
        if said.lower() != message:
            yield Fault(
                f"The message {message!r}.",
                f"It returned {said!r}" + ("." if x is None else f" and x = {show(x)}."),
                f"r = solve()\nassert r.message == {message!r}, (r.message, r.x)",
                NAN_PASSES if answer.converged else hint,
            )
        yield holds(f"reports {message}")

    return check


def notices_divergence(rule: StopRule, case: Any) -> Property:
    return Property(
        "divergence",
        Aspect.CLAIM,
        "When too long a constant step overflows, the message is 'computational_error'.",
        reports(rule, "computational_error", "Test x, f and ∇f with np.isfinite after every step."),
        Pool("diverging", (case,)),
    )
