"""Fitting the contract's arguments to the solver's own parameters.

The result is Python source, so that a snippet can show exactly the call that was made. Names
decide, never the outcome of a trial. Where they do not, the contract's call is made unchanged,
and the student sees the error that it gives.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from inspect import Parameter
from typing import Any

from .names import is_setting, meaning
from .order import Order

# A solver without one of these still has the whole problem. The suite sees what that costs it.
_DISPENSABLE = ("tol", "max_iter", "x0", "step")
_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


@dataclass(frozen=True)
class Call:
    body: tuple[str, ...] = ()
    """The lines of a function that calls `submitted`; none if that is called as it stands."""
    deviations: tuple[str, ...] = ()


def function_call(function: Callable[..., Any], order: Order, callee: str = "submitted") -> Call:
    parameters = _parameters(function)
    bound = None if _fits(parameters, order.parameters) else _bind(parameters, order.parameters)
    if bound is None or _lost(bound, order):
        plain = f"return {callee}({', '.join(order.parameters)})"
        return Call(() if callee == "submitted" else (plain,))
    return Call((f"return {callee}({_arguments(parameters, bound)})",), _differences(bound, order))


def method_call(owner: type, method: str, order: Order) -> Call:
    """The arguments are shared between the constructor and the method by their names."""
    if isinstance(inspect.getattr_static(owner, method), staticmethod | classmethod):
        return function_call(getattr(owner, method), order, f"submitted.{method}")
    setup, run = _parameters(owner), _parameters(getattr(owner, method))[1:]
    to_setup = _bind(setup, order.parameters, by_position=not run) or {}
    to_run = _bind(run, order.parameters, by_position=not to_setup)
    differences: tuple[str, ...] = ()
    if (
        to_run is None
        or _lost(to_setup | to_run, order)
        or (not to_setup and _fits(run, order.parameters))
    ):
        first, second = "", ", ".join(order.parameters)
    else:
        first, second = _arguments(setup, to_setup), _arguments(run, to_run)
        differences = _dropped({*to_setup.values(), *to_run.values()}, order)
    body = (
        f"solver = submitted({first})",
        f"result = solver.{method}({second})",
        # None is an answer to a task whose result is not kept in a field of that name.
        f"return solver if result is None and hasattr(solver, {order.fields[0]!r}) else result",
    )
    return Call(body, differences)


def source_of(call: Call, order: Order) -> str:
    """The definition of the contract's function, or nothing if `submitted` is that function."""
    names = ", ".join(order.parameters)
    body = list(call.body or [f"return submitted({names})"] * order.columns)
    if order.columns:
        body.insert(
            0, f"{names}, = (v[:, None] if getattr(v, 'ndim', 0) == 1 else v for v in ({names},))"
        )
    return "\n    ".join([f"def {order.name}({names}):", *body]) if body else ""


def _parameters(function: Callable[..., Any]) -> list[Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return [Parameter("arguments", Parameter.VAR_POSITIONAL)]


def _meanings(parameters: Sequence[Parameter], contract: tuple[str, ...]) -> dict[str, str]:
    """A contract's own name beats another word for it, and two other words settle nothing."""
    names = [p.name for p in parameters if p.kind not in _VARIADIC]
    guessed = {name: meaning(name, contract) for name in names}
    return {
        name: meant
        for name, meant in guessed.items()
        if meant and (name == meant or list(guessed.values()).count(meant) == 1)
    }


def _fits(parameters: Sequence[Parameter], contract: tuple[str, ...]) -> bool:
    """Whether the contract's positional call puts each argument where its name says."""
    positional = [p for p in parameters if p.kind in _POSITIONAL]
    meanings = _meanings(parameters, contract)
    places = {p.name: name for p, name in zip(positional, contract, strict=False)}
    for name, meant in meanings.items():
        # An optional `eps` after the contract's own parameters may well mean something else.
        if places.get(name) != meant and (name in places or name == meant):
            return False
    if any(_is_own(p, name) for p, name in zip(positional, contract, strict=False)):
        return False
    return len(positional) >= len(contract) or any(
        p.kind is Parameter.VAR_POSITIONAL for p in parameters
    )


def _is_own(parameter: Parameter, place: str) -> bool:
    """Whether a setting such as `lr=0.1` stands where the contract has a tolerance or a cap."""
    optional = parameter.default is not Parameter.empty
    return optional and place in ("tol", "max_iter") and is_setting(parameter.name)


def _bind(
    parameters: Sequence[Parameter], contract: tuple[str, ...], by_position: bool = True
) -> dict[str, str] | None:
    """For each of the solver's parameters, the argument it gets; None if one would go without."""
    bound = _meanings(parameters, contract)
    for parameter, name in zip(parameters, contract if by_position else (), strict=False):
        free = parameter.name not in bound and name not in bound.values()
        if free and parameter.kind in _POSITIONAL and not _is_own(parameter, name):
            bound[parameter.name] = name
    for parameter in parameters:
        required = parameter.default is Parameter.empty and parameter.kind not in _VARIADIC
        if parameter.name not in bound and (
            required or parameter.kind is Parameter.POSITIONAL_ONLY
        ):
            return None
    ordered = {p.name: bound[p.name] for p in parameters if p.name in bound}
    if any(p.kind is Parameter.VAR_KEYWORD for p in parameters):
        ordered |= {
            name: name for name in contract if name in _DISPENSABLE and name not in bound.values()
        }
    return ordered


def _lost(bound: dict[str, str], order: Order) -> bool:
    return any(name not in (*bound.values(), *_DISPENSABLE) for name in order.parameters)


def _arguments(parameters: Sequence[Parameter], bound: dict[str, str]) -> str:
    """By position as far as possible, which also suits a decorator that takes only *args."""
    leading = []
    for parameter in parameters:
        if parameter.kind not in _POSITIONAL or parameter.name not in bound:
            break
        leading.append(parameter.name)
    named = (f"{own}={name}" for own, name in bound.items() if own not in leading)
    return ", ".join([*(bound[own] for own in leading), *named])


def _differences(bound: dict[str, str], order: Order) -> tuple[str, ...]:
    given = list(bound.values())
    dropped = _dropped(set(given), order)
    renamed = [f"{name} as {own}" for own, name in bound.items() if own != name]
    if dropped and not renamed and given == [name for name in order.parameters if name in given]:
        return dropped
    how = f"The parameters are not ({', '.join(order.parameters)}), so they were passed by name"
    return (f"{how}: {', '.join(renamed)}." if renamed else f"{how}.", *dropped)


def _dropped(given: set[str], order: Order) -> tuple[str, ...]:
    return tuple(f"The solver takes no {name}." for name in order.parameters if name not in given)
