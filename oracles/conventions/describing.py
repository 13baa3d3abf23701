"""A convention in a few plain lines."""

import re
from collections.abc import Iterable, Iterator, Sequence

from . import expressions, stop_rules
from .methods import FAMILIES
from .model import Convention, Result

_VECTORS = {
    "column": "vectors are columns",
    "row": "vectors are rows",
    "list": "vectors are lists",
    "number": "x is a plain number",
}
_SEEN = {
    "gradients": "where it evaluates the gradient",
    "differences": "where it takes finite differences of f",
    "path": "in the path that it returns",
    "reruns": "by running it again with max_iter = 1, 2, 3…",
}
_ROLES = {
    "step": "is the step length",
    "shrink": "multiplies a step that is refused",
    "armijo": "is Armijo's constant",
    "matters": "changes the steps",
}


def described(
    convention: Convention, task: str, outputs: Sequence[str] = ()
) -> list[tuple[str, str]]:
    """Each line with its label. The names of Octave's `outputs` stand for r[0], r[1] and so on."""
    lines = {
        "Call": _call(convention),
        "Result": _by_name(_result(convention.result, task), outputs),
        "Problem": _problem(convention, task),
        "Stops": _stops(convention, task),
        "Steps": _steps(convention),
    }
    if task in FAMILIES["ray"]:
        lines = {
            "Call": _call(convention),
            "Result": _by_name(_step(convention.result), outputs),
            "Accepts": _conditions(convention, task),
            "Tries": _trials(convention),
        }
    return [(label, text) for label, parts in lines.items() if (text := "; ".join(parts))]


def _call(convention: Convention) -> Iterator[str]:
    call = convention.call
    yield call.source
    yield from (f"{name} = {value:g}" for name, value in call.parameters.items())
    yield from (
        f"our {ours} takes the place of its own {own}" for own, ours in call.replaced.items()
    )
    if call.vectors in _VECTORS:
        yield _VECTORS[call.vectors]
    if call.gradients != "like x":
        yield f"the gradient is {'flat' if call.gradients == 'flat' else 'a ' + call.gradients}"


def _by_name(parts: Iterable[str], outputs: Sequence[str]) -> Iterator[str]:
    for part in parts:
        if len(outputs) > 1:
            part = re.sub(r"\br\[(\d+)\]", lambda place: f"`{outputs[int(place[1])]}`", part)
        yield part.removeprefix("of the result r, " * (len(outputs) > 1))


def _result(result: Result, task: str) -> Iterator[str]:
    where = " and ".join(result.x)
    if result.interval:
        yield f"of the result r, {where} are the ends of an interval"
    elif result.x == ("r",):
        yield "it returns x"
    elif result.x:
        yield f"of the result r, x is {where}"
    elif task != "tetrahedra":
        yield "no x is returned, so the best point that it evaluated is taken"
    for name, place in (("y", result.y), ("H", result.hess_inv), ("the path", result.path)):
        if place and result.x != (f"{place}[-1]",):
            yield f"{name} is {place.removesuffix('.T')}"
    if result.count:
        offset = result.count_offset
        plus = f", {'plus' if offset > 0 else 'less'} {abs(offset)}" if offset else ""
        yield f"{result.count} counts the steps{plus}"
    yield from endings(result, pair=task == "tetrahedra")


def endings(result: Result, *, pair: bool = False) -> Iterator[str]:
    """How it tells the outcome. For a `pair` of tetrahedra that is whether they meet."""
    good, bad = ("they meet", "they do not") if pair else ("it succeeds", "its steps run out")
    meanings = {
        good: result.converged,
        bad: result.max_iterations,
        "the problem is infeasible": result.infeasible,
        "it is unbounded": result.unbounded,
    }
    if result.status:
        words = (f"{word!r} if {what}" for what, word in meanings.items() if word is not None)
        yield f"{result.status} is {', '.join(words)}"
    if result.gives_up:
        yield f"it {result.gives_up} if {bad}"


def stop_sentence(convention: Convention) -> str:
    given = expressions.names(convention.call)
    rules = (stop_rules.sentence(s, linear=bool(given & {"A", "matvec"})) for s in convention.stop)
    text = (" and " if convention.needs_both else " or ").join(rules)
    return text if "tol" in given else text.replace("tol", f"{convention.reach.tol:g}")


def _problem(convention: Convention, task: str) -> Iterator[str]:
    variant, reach = convention.variant, convention.reach
    if task == "interior-point":
        aim = "maximises" if variant.maximises else "minimises"
        yield f"it {aim} cᵀx with {variant.constraints}"
        if convention.result.y:
            yield f"bᵀy = {'−' * variant.negated_y}cᵀx"
    elif task in ("lasso", "proximal-gradient", "fista"):
        yield f"it minimises {variant.loss}·‖Ax − b‖² + lam·‖x‖₁".replace(" 1·", " ")
        if variant.intercept:
            yield "it also fits an intercept, so it is tried on centred data"
    elif variant.maximises:
        yield "it maximises f, as its name or its comments say"
    if variant.b_factor != 1:
        sign, half = "+" if variant.b_factor < 0 else "−", "½" * (abs(variant.b_factor) == 1)
        yield f"it minimises {half}xᵀAx {sign} bᵀx"
    if reach.variables:
        yield f"it is written for {reach.variables} variable{'s' * (reach.variables > 1)} only"
    if reach.quadratics_only and "b" not in expressions.names(convention.call):
        yield "it is tried on quadratics only"


def _stops(convention: Convention, task: str) -> Iterator[str]:
    if task in ("bracket", "tetrahedra"):
        return
    given, extra = expressions.names(convention.call), convention.reach.extra_steps
    if convention.stop:
        yield f"when {stop_sentence(convention)}"
    elif "tol" in given:
        yield "by a rule that was not recognised, so its answers are judged as tol is tightened"
    else:
        yield "by a rule of its own, since it takes no tol"
    if "max_iter" in given and extra:
        yield f"at the latest after max_iter {'+' if extra > 0 else '−'} {abs(extra)} steps"


def _steps(convention: Convention) -> Iterator[str]:
    variant, seen = convention.variant, convention.reach.iterates
    step = f"{variant.longest_step:g}" if variant.longest_step else ""
    if variant.steps == "constant":
        direction = "Newton's step" if variant.newton else "the direction"
        yield f"constant, {step} times {direction}, so it is tried where that is stable"
    elif variant.steps == "backtracking":
        yield "by backtracking" + f" from {step}" * bool(step)
        if variant.keeps_step is not None:
            yield (
                "a shortened step is "
                + ("kept" if variant.keeps_step else "not kept")
                + " for the next search"
            )
    elif variant.steps:
        rule = "to the minimum along each ray" if variant.steps == "exact" else "by a line search"
        yield rule + f", up to a length of {step}" * bool(step)
    yield from (f"{name} {_ROLES[role]}" for name, role in variant.roles.items())
    if seen:
        yield f"seen {_SEEN[seen]}"


def _step(result: Result) -> Iterator[str]:
    what, place = ("t", result.step) if result.step else ("x + t·d", next(iter(result.x), None))
    if place is None:
        yield "it returns a count, so t is taken to be the last step that it tried"
    else:
        yield f"it returns {what}" if place == "r" else f"of the result r, {what} is {place}"


def _conditions(convention: Convention, task: str) -> Iterator[str]:
    variant, given = convention.variant, expressions.given(convention.call)
    wolfe = f"the {variant.curvature} Wolfe conditions"
    yield (
        f"a step that meets {wolfe}" if task == "wolfe" else "a step that meets Armijo's condition"
    )
    for name, value in (("c1", variant.c1), ("c2", variant.c2))[: 1 + (task == "wolfe")]:
        if name not in given:
            seen = "could not be measured" if value is None else f"is about {value:g}"
            yield f"its own {name} {seen}"


def _trials(convention: Convention) -> Iterator[str]:
    variant, shortest = convention.variant, convention.reach.shortest_step
    if variant.first_step:
        yield f"t = {variant.first_step:g} first"
    if "d" not in expressions.given(convention.call):
        yield "along d = −∇f(x)"
    if shortest:
        yield f"nothing below {shortest:g}"
    if variant.longest_step:
        yield f"nothing above {variant.longest_step:g}"
