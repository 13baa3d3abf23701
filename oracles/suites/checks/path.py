"""The steps that a solver takes, and whether max_iter counts them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...verdict import Measure
from ..model import Aspect, Bug, Evidence, Fault, Harm, Hint, Pool, Property, holds
from ..runner import Runner
from ..snippet import show
from .miscount import TOO_FEW, TOO_MANY, extra_steps, too_many
from .stop_rule import PREVIOUS_ITERATE, StopRule, stopping_mistake

NEVER_MOVES = Bug(
    "It never moves from its start",
    "The direction may point uphill, or the search look the wrong way.",
)


@dataclass(frozen=True)
class Step:
    """One iteration on a case that has `x0` and `gradient`."""

    number: int
    start: Array
    end: Array
    gradient: Array
    """At the start."""
    new_gradient: Array
    slack: float = Runner.angle
    """The angle by which it may miss a direction."""

    @property
    def move(self) -> Array:
        return self.end - self.start

    @property
    def source(self) -> str:
        """Python that sets `x` and `new` to the two ends."""
        before = "x0" if self.number == 1 else f"solve(max_iter={self.number - 1}).x"
        return f"x, new = {before}, solve(max_iter={self.number}).x\n"

    def __str__(self) -> str:
        return f"Step {self.number} goes from {show(self.start)} to {show(self.end)}"

    def angle(self, direction: Array) -> Measure:
        """Between this step and a direction, in radians."""
        chord = np.linalg.norm(unit(self.move) - unit(direction))
        noise = 10 * EPS * np.linalg.norm(self.start) / np.linalg.norm(self.move)
        angle = 2 * np.arcsin(np.minimum(chord / 2, 1))
        return Measure("angle to the method's direction", float(angle), self.slack, float(noise))


def steps(run: Runner, case: Any, count: int) -> Iterator[Step]:
    """The first steps, for as long as the solver moves and is far from done."""
    path = run.iterates(case, count)
    if (x := next(path, None)) is None:
        return
    g = case.gradient(x)
    floor = max(run.early * float(np.linalg.norm(g)), 10 * case.tol)
    for number in range(1, count + 1):
        if not np.linalg.norm(g) > floor:
            return
        end = next(path, x)
        if np.array_equal(end, x):
            return
        step = Step(number, x, end, g, case.gradient(end), run.angle)
        yield step
        x, g = step.end, step.new_gradient


def along(step: Step, direction: Array, name: str, source: str, hint: Hint) -> Evidence:
    """The step follows a direction, which `source` computes as `d`."""
    angle = step.angle(direction)
    if not angle.failed:
        yield angle
        return
    yield Fault(
        f"Step {step.number} is a positive multiple of {name} = {show(direction)}.",
        f"{step}, {np.degrees(angle.value):.3g}° off that direction.",
        f"{step.source}{source}\ns = new - x\n"
        "assert np.linalg.norm(s / np.linalg.norm(s) - d / np.linalg.norm(d)) "
        f"< {step.slack}, (s, d)",
        "The direction may have the wrong sign." if angle.value > 3.1 else hint,
    )


def unit(vector: Array) -> Array:
    return vector / np.linalg.norm(vector)


def counts_steps(rule: StopRule, pool: Pool) -> Property:
    """This comes first among a method's properties: the others read its path through max_iter."""

    def check(run: Runner, case: Any) -> Evidence:
        x = run.x(case, max_iter=0)
        if not np.allclose(x, case.x0, rtol=1e-12, atol=0):
            yield Fault(
                "With max_iter = 0 it returns x0.",
                f"It returned x = {show(x)}.",
                "assert np.allclose(solve(max_iter=0).x, x0, rtol=1e-12, atol=0)",
                _why_it_moves(run, rule.witness),
            )
        if np.array_equal(run.x(case, max_iter=1), x):
            yield Fault(
                "With max_iter = 1 it takes one step.",
                f"It returned x0, and the status {run(case, max_iter=1).status!r}.",
                "assert not np.array_equal(solve(max_iter=1).x, x0)",
                _why_it_stays(run, rule, case),
            )
        yield from keeps_moving(rule, run, case)

    statement = "One iteration is one step: max_iter = 0 returns x0, and each further one moves."
    return Property("step-count", Aspect.METHOD, statement, check, pool)


def keeps_moving(rule: StopRule, run: Runner, case: Any) -> Evidence:
    """A solver that says it ran out of steps goes further when it is given one more."""
    for count in (1, 2):
        x = run.x(case, max_iter=count)
        if run(case, max_iter=count).status != "max_iterations":
            break
        far = rule.error(case, x) > max(run.early, 10 * case.tol)
        if far and np.array_equal(x, run.x(case, max_iter=count + 1)):
            if np.array_equal(x, run.x(case, max_iter=count + 3)):
                break  # it is stuck, which other properties explain better
            yield Fault(
                f"With max_iter = {count + 1} it takes one step more than with {count}.",
                f"It returned x = {show(x)} both times.",
                f"assert not np.array_equal(solve(max_iter={count}).x, "
                f"solve(max_iter={count + 1}).x)",
                replace(TOO_FEW, hint="It may count a step twice, or count a refused step as one."),
            )
    yield holds("one step for each iteration")


def _why_it_moves(run: Runner, witness: Any) -> Hint:
    if (extra := extra_steps(run, witness)) > 0:
        return too_many(extra)
    none, one = run.x(witness, max_iter=0), run.x(witness, max_iter=1)
    if not none.any():
        return Bug("It ignores the given start", "The start may not be taken from x0.")
    if np.array_equal(none, one):
        hint = "max_iter may be ignored, or the problem solved directly."
        return Bug("It gives the same answer whatever max_iter is", hint)
    if np.array_equal(none, run.x(witness)):
        hint = "max_iter = 0 may be taken for a missing value, as in `max_iter or n`."
        return Bug("It takes steps although max_iter is 0", hint, Harm.MISCOUNT)
    return TOO_MANY


def _why_it_stays(run: Runner, rule: StopRule, case: Any) -> Hint:
    if stopping_mistake(run, rule) == PREVIOUS_ITERATE:
        return PREVIOUS_ITERATE
    if np.array_equal(run.x(case, max_iter=3), case.x0):
        return NEVER_MOVES
    return TOO_FEW if extra_steps(run, rule.witness) else "The loop may count something else."
