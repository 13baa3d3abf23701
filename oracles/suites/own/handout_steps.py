"""Whether a solver takes its steps as a handout says, and heeds the parameters that it is given."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...conventions.learning import easy, stopping
from ...conventions.learning.steps import FirstStep, first_step, keeps_step, overshooting
from ...conventions.subject import Subject
from ...conventions.textbook import first_direction
from ..checks.step_length import minimises_along_ray
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..snippet import keywords, show, with_changes
from . import smooth_cases as cases
from .runner import OwnRunner

# Finite differences give a direction to this accuracy, and so the multiple of it.
_SAME = 0.02
# A parameter matters if the model's iterates move this much with it.
_MOVED = 1e-3


def properties(subject: Subject, family: str) -> Iterator[Property]:
    variant = subject.convention.variant
    method = partial(Property, aspect=Aspect.METHOD)
    if family == "smooth" and variant.steps and variant.steps != "searched":
        statement, check, pool = _RULES[variant.steps](subject)
        yield method("step-rule", statement=statement, check=check, pool=pool)
    if family == "smooth" and variant.keeps_step is not None:
        start = "the length of the step before" if variant.keeps_step else "the same length"
        yield method(
            "next-search",
            statement=f"Each search starts from {start}.",
            check=_starts_search,
            pool=refusing(subject),
        )
    for name, role in variant.roles.items():
        statement, check = _ROLES[role]
        if role == "matters":
            pool = Pool("long", stopping.long_runs(subject, family)[:1])
        else:
            pool = _flat(subject) if role == "step" else refusing(subject)
        yield method(
            f"uses-{name}", statement=statement.format(name), check=partial(check, name), pool=pool
        )


def _flat(subject: Subject) -> Pool:
    """Where the first step that is tried is accepted."""
    kind = "quartic" if subject.convention.variant.newton else "quadratic"
    shape = cases.shape(subject, 3, kind, 0.3)
    return Pool("flat", tuple(easy.placed(subject, shape, factor) for factor in (1 / 4, 1 / 8)))


def refusing(subject: Subject) -> Pool:
    """Where it must be shortened several times, to many different shares of the best length."""
    if subject.convention.variant.newton:
        return Pool("refusing", (overshooting(subject), *cases.wide(subject).examples))
    longest, shape = (
        subject.convention.variant.longest_step or 1,
        cases.shape(subject, 3, coupling=0.3),
    )
    factors = (
        float(f"{k / longest:.2g}") / easy.scale(subject) for k in (2.3, 3.1, 4.3, 5.3, 7.1, 9)
    )
    return Pool("refusing", tuple(easy.placed(subject, shape, factor) for factor in factors))


def _constant(subject: Subject) -> tuple[str, Any, Pool]:
    variant = subject.convention.variant
    hard = (overshooting(subject),) if variant.newton else cases.steep(subject).examples[:1]
    pool = Pool("constant", (*cases.wide(subject).examples[:1], *hard))
    return "Every step is the same multiple of its direction, even if f rises.", _is_constant, pool


def _is_constant(run: OwnRunner, case: Any) -> Evidence:
    variant = run.convention.variant
    path = run.subject.iterates(case, 3 if case.n > 2 else 1)
    for number, (x, new) in enumerate(pairwise(path), start=1):
        d = first_direction(case, x, newton=variant.newton)
        multiple, wanted = float((new - x) @ d / (d @ d)), variant.longest_step
        if wanted is None or case.error(x) < 0.02:
            return
        if not abs(multiple / wanted - 1) < (_SAME if run.angle > 1e-3 else 1e-5):
            yield Fault(
                f"Step {number} is {wanted:g} times its direction, to {show(x + wanted * d)}.",
                f"It went from {show(x)} to {show(new)}, which is {multiple:.4g} times.",
                f"new = solve(max_iter={number}).x\n"
                f"assert np.allclose(new, {(x + wanted * d).tolist()}, 1e-2), new",
                _IGNORED
                if number == 1 and case.f(x + wanted * d) < case.f(x)
                else "The step may be shortened or searched for, where it should be constant.",
            )
        yield holds("a constant step")


def _backtracking(subject: Subject) -> tuple[str, Any, Pool]:
    return (
        "The search starts from a fixed length, and only ever shortens it.",
        _backtracks,
        _flat(subject),
    )


def _backtracks(run: OwnRunner, case: Any) -> Evidence:
    if (step := first_step(run.subject, case)) is None:
        return
    if step.trials and not step.shrinks:
        yield Fault(
            "Each length that is tried is shorter than the one before, and the last is taken.",
            f"It tried {show(step.trials)} and took {show(step.multiple)}.",
            "solve()\nprint(points[:10])",
            "This is another line search than the handout's.",
        )
    yield holds("backtracks")


def _starts_search(run: OwnRunner, case: Any) -> Evidence:
    if (kept := keeps_step(run.subject, case)) is None:
        return
    if kept != run.convention.variant.keeps_step:
        starts = ("where the first one began", "from the length that the first one took")
        yield Fault(
            f"The second search starts {starts[not kept]}.",
            f"It starts {starts[kept]}.",
            "solve()\nprint(points[:20])",
        )
    yield holds("starts its search as asked")


def _exact(subject: Subject) -> tuple[str, Any, Pool]:
    check = partial(minimises_along_ray, count=2, accuracy=0.05)
    return "Every step ends where f is least along its ray.", check, cases.quadratics(subject)


_RULES = {"constant": _constant, "backtracking": _backtracking, "exact": _exact}
_IGNORED = "The step length that it is given may be ignored, or changed before it is used."


def _values(run: OwnRunner, name: str, other: float) -> list[dict[str, float]]:
    return [{name: value} for value in (run.convention.call.parameters[name], other)]


def _longest(step: FirstStep) -> float:
    return max([step.multiple, *step.trials])


def _first_length(name: str, run: OwnRunner, case: Any) -> Evidence:
    for changes in _values(run, name, float(f"{0.6 * run.convention.call.parameters[name]:.3g}")):
        if (step := first_step(run.subject, case, **changes)) is None:
            continue
        if not abs(_longest(step) / changes[name] - 1) < _SAME:
            yield Fault(
                f"The first step that it tries is {name} times its direction.",
                with_changes(changes, f"it was {_longest(step):.4g} times."),
                f"print(solve({keywords(changes)}).x)",
                _IGNORED,
            )
        yield holds(f"uses {name}")


def _factor(name: str, run: OwnRunner, case: Any) -> Evidence:
    given = run.convention.call.parameters[name]
    for changes in _values(run, name, 0.35 if given > 0.4 else 0.7):
        step = first_step(run.subject, case, **changes)
        if step is None or not step.trials:
            continue
        first, second, *_ = sorted([*step.trials, step.multiple], reverse=True)
        if not abs(second / first / changes[name] - 1) < _SAME:
            yield Fault(
                f"A step that is refused is multiplied by {name}.",
                with_changes(changes, f"it tried {show(first)} and then {show(second)}."),
                f"solve({keywords(changes)})\nprint(points[:10])",
                f"{name} may be ignored.",
            )
        yield holds(f"uses {name}")


def _armijo(name: str, run: OwnRunner, case: Any) -> Evidence:
    d = first_direction(case, case.x0, newton=run.convention.variant.newton)

    def gain(t: float) -> float:
        return float((case.f(case.x0 + t * d) - case.f(case.x0)) / (t * case.grad(case.x0) @ d))

    given = run.convention.call.parameters[name]
    for changes in _values(run, name, 0.45 if given < 0.3 else 0.05):
        step = first_step(run.subject, case, **changes)
        if step is None or not step.trials:
            continue
        refused = min(t for t in [*step.trials, np.inf] if t > step.multiple)
        c = changes[name]
        if gain(step.multiple) < c - 0.01 or (refused < np.inf and gain(refused) > c + 0.01):
            yield Fault(
                f"It takes the first step that gains {name} times what the slope predicts.",
                with_changes(
                    changes,
                    f"it took one with the share {gain(step.multiple):.3g}, after refusing one "
                    f"with {gain(refused):.3g}.",
                ),
                f"solve({keywords(changes)})\nprint(points[:10])",
                f"{name} may be ignored, or Armijo's condition written wrongly.",
            )
        yield holds(f"uses {name}")


def movement(name: str, run: OwnRunner, case: Any) -> float:
    """How far the early iterates move when the parameter changes."""
    given = run.convention.call.parameters[name]
    other = (given // 2 or 2) if isinstance(given, int) else float(f"{given / 2:.3g}")
    # A tolerance shows only when it is coarse.
    other = float(f"{given**0.2:.1g}") if 0 < given < 1e-3 else other
    early: list[dict[str, float]] = [{"max_iter": 4}] * run.subject.takes("max_iter")
    early += [{"tol": 0.03}] * run.subject.takes("tol")
    moves = [0.0]
    for changes in early or [{}]:
        x, moved = (run.subject.x(case, **changes | own) for own in _values(run, name, other))
        moves.append(np.nan if x is None or moved is None else float(abs(x - moved).max()))
    return float(np.max(moves))


def matters(name: str, run: OwnRunner, case: Any) -> bool:
    return movement(name, run, case) > _MOVED


def _is_heeded(name: str, run: OwnRunner, case: Any) -> Evidence:
    if np.isnan(moved := movement(name, run, case)):
        return
    if moved == 0:
        yield Fault(
            f"Its steps depend on {name}.",
            f"With another value of {name} they were exactly the same.",
            f"print(solve().x, solve({name}={name} / 2).x)",
            f"{name} may be ignored.",
        )
    yield holds(f"uses {name}")


_ROLES = {
    "step": ("{} is the length of the first step that it tries.", _first_length),
    "shrink": ("{} multiplies a step that is refused.", _factor),
    "armijo": ("{} is the constant in Armijo's condition.", _armijo),
    "matters": ("It uses {}.", _is_heeded),
}
