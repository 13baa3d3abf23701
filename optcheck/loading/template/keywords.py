"""Fitting the template's parameters to a function that has renamed or dropped some."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from inspect import Parameter
from typing import Any

from ..names import meaning

_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
# The names by which `meaning` knows them.
_USUAL = {"tol": "tolerance", "max_iter": "max_iter", "x0": "x_0", "lam": "reg_coef"}


@dataclass(frozen=True)
class Fitting:
    wrapper: str = ""
    """A function with the template's parameters that calls `submitted_NAME`, if one is needed."""
    deviations: tuple[str, ...] = ()


def fit(function: Callable[..., Any], signature: str) -> Fitting:
    name, _, rest = signature.partition("(")
    template = list(inspect.signature(eval(f"lambda {rest[:-1]}: None")).parameters.values())
    try:
        own = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return Fitting()
    named = [p for p in own if p.kind not in _VARIADIC]
    names = _matched(template, named)
    required = [p.name for p in template if p.default is Parameter.empty]
    if any(wanted not in names for wanted in required):
        return Fitting()
    optional = [p.name for p in template if p.name not in required]
    if any(p.kind is Parameter.VAR_KEYWORD for p in own):
        names = {keyword: keyword for keyword in optional} | names
    in_place = [names[wanted] for wanted in required] == [p.name for p in named[: len(required)]]
    renamed = [f"{ours} as {names[ours]}" for ours in optional if names.get(ours, ours) != ours]
    deviations = [f"{name} takes no {keyword}." for keyword in optional if keyword not in names]
    deviations += [f"{name} takes {', '.join(renamed)}."] if renamed else []
    deviations += [] if in_place else [f"{name} takes {', '.join(required)} in other places."]
    if not deviations:
        return Fitting()
    passed = required if in_place else [f"{names[wanted]}={wanted}" for wanted in required]
    wrapper = (
        f"def {name}({', '.join(required)}, **options):\n"
        f"    own = { {k: names[k] for k in optional if k in names}!r}\n"
        "    options = {own[key]: value for key, value in options.items() if key in own}\n"
        f"    return submitted_{name}({', '.join(passed)}, **options)"
    )
    return Fitting(wrapper, tuple(deviations))


def _matched(template: list[Parameter], own: list[Parameter]) -> dict[str, str]:
    """The function's name for each of the template's, by the surest evidence first."""
    places = dict(zip((p.name for p in template), own, strict=False))
    tests: tuple[Callable[[Parameter, Parameter], bool], ...] = (
        lambda ours, theirs: ours.name == theirs.name,
        lambda ours, theirs: meaning(theirs.name, (ours.name,)) is not None,
        lambda ours, theirs: _USUAL.get(meaning(theirs.name, tuple(_USUAL)) or "") == ours.name,
        # In the same place but with another default, it is a setting of the student's own.
        lambda ours, theirs: places.get(ours.name) is theirs and _same_default(ours, theirs),
    )
    names: dict[str, str] = {}
    for test in tests:
        for ours in template:
            free = (p.name for p in own if p.name not in names.values() and test(ours, p))
            if ours.name not in names and (found := next(free, None)):
                names[ours.name] = found
    return names


def _same_default(ours: Parameter, theirs: Parameter) -> bool:
    if theirs.default is Parameter.empty or ours.default is Parameter.empty:
        return True
    if ours.name == "lasso_duality_gap" and callable(theirs.default):
        return True
    return isinstance(theirs.default, int | float | None) and theirs.default == ours.default
