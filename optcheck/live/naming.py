"""What to call the thing that `check` was given. A name matters, since it may state a method."""

import inspect
import keyword
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from types import MethodType, ModuleType
from typing import Any

from .check_request import MODULE
from .ownership import is_own


@dataclass(frozen=True)
class Given:
    title: str
    solvers: dict[str, Any]
    """By the names under which they are called."""
    setup: dict[str, str]
    """For each of those, the source with which a snippet in the notebook gets at it."""
    others: dict[str, Any] = field(default_factory=dict)
    """The caller's variables that its `call` names."""
    advice: str = ""


def require_solver(solver: Any) -> None:
    """Raises TypeError."""
    if isinstance(solver, ModuleType):
        return
    if isinstance(solver, list | tuple) and solver and all(map(callable, solver)):
        return
    if not callable(solver):
        raise TypeError(_not_callable(solver))
    owner, _, method = _qualified(solver).rpartition(".")
    if inspect.isfunction(solver) and owner and solver.__code__.co_varnames[:1] == ("self",):
        raise TypeError(
            f"{owner}.{method} needs an object. Give the class, as in optcheck.check({owner}), "
            f"or an object's method, as in optcheck.check({owner}().{method})."
        )


def named(solver: Any, variables: Mapping[str, Any], call: str | None) -> Given:
    """`variables` are those of whoever called `check`."""
    if isinstance(solver, ModuleType):
        return Given(solver.__name__, {MODULE: solver}, {MODULE: solver.__name__})
    if isinstance(solver, list | tuple):
        each = [_one(function, variables) for function in solver]
        return Given(
            " and ".join(given.title for given in each),
            {name: value for given in each for name, value in given.solvers.items()},
            {name: line for given in each for name, line in given.setup.items()},
        )
    given = _one(solver, variables)
    return given if call is None else _in_call(given, solver, variables, call)


def _one(solver: Any, variables: Mapping[str, Any]) -> Given:
    aliases, inner = _aliases(solver, variables), solver
    while isinstance(inner, partial):
        inner = inner.func
    own = _identifier(getattr(inner, "__name__", None))
    advice = ""
    if isinstance(inner, MethodType) or not hasattr(inner, "__name__"):
        holder = getattr(inner, "__self__", inner)
        owner = holder.__name__ if isinstance(holder, type) else type(holder).__name__
        title, own = ".".join(filter(None, (owner, own))), f"{owner}_{own}".rstrip("_")
        advice = f"If the problem goes to the constructor, check the class: optcheck.check({owner})"
    elif inner is not solver:
        title = f"partial({own or 'lambda'}, …)"
    elif own and (own in aliases or not (aliases and "<locals>" in _qualified(solver))):
        return Given(own, {own: solver}, {own: _setup(own, solver, aliases)}, advice=advice)
    elif aliases:
        return Given(aliases[0], {aliases[0]: solver}, {aliases[0]: ""})
    else:
        title = "lambda"
    # A snippet must not take the name of the function within, which the notebook still needs.
    name = _identifier(f"checked_{own or 'solver'}") or "checked_solver"
    setup = {name: _setup(name, solver, aliases)}
    return Given(aliases[0] if aliases else title, {name: solver}, setup, advice=advice)


def _in_call(given: Given, solver: Any, variables: Mapping[str, Any], call: str) -> Given:
    words = set(re.findall(r"[^\W\d]\w*", call))
    inner = getattr(solver, "func", None) if isinstance(solver, partial) else solver
    names = [*given.solvers, *_aliases(solver, variables), getattr(inner, "__name__", "")]
    name = next((name for name in names if name in words), None)
    if name is None:
        raise ValueError(f"call must call the solver by its name, as in {names[0]}(grad, x0, tol).")
    others = {word: variables[word] for word in sorted(words & variables.keys() - {name})}
    setup = given.setup.get(name, "")
    return replace(given, solvers={name: solver}, setup={name: setup}, others=others)


def _aliases(solver: Any, variables: Mapping[str, Any]) -> list[str]:
    """IPython keeps earlier outputs under `_`, `__` and `_3`."""
    return [
        name
        for name, value in variables.items()
        if value is solver and _identifier(name) and not re.fullmatch(r"_+\d*", name)
    ]


def _setup(name: str, solver: Any, aliases: list[str]) -> str:
    if name in aliases:
        return ""
    module = getattr(solver, "__module__", None)
    if _qualified(solver) == name and module and module != "__main__":
        return f"from {module} import {name}"
    return f"{name} = {aliases[0]}" if aliases else f"{name} = ...  # what you gave to check"


def _qualified(solver: Any) -> str:
    return str(getattr(solver, "__qualname__", ""))


def _identifier(name: Any) -> str:
    plain = isinstance(name, str) and name.isidentifier() and not keyword.iskeyword(name)
    return name if plain else ""


def _not_callable(solver: Any) -> str:
    kind = type(solver)
    if isinstance(solver, str | PathLike):
        return (
            f"The solver must come first, and be the function itself, not the text {solver!r}: "
            'optcheck.check(newton, task="newton"). For a file, run: optcheck check PATH'
        )
    methods = [n for n, v in vars(kind).items() if inspect.isfunction(v) and n[0] != "_"]
    home = sys.modules.get(kind.__module__)
    if methods and home and is_own(home):
        return (
            f"A {kind.__name__} cannot be called. Give its class, or its method: "
            f"optcheck.check({kind.__name__}), or optcheck.check(solver.{methods[-1]})."
        )
    what = "None" if solver is None else f"of the type {kind.__name__}"
    return (
        f"The solver must be a function, but is {what}. Give it without calling it: "
        "optcheck.check(newton), not optcheck.check(newton(f, x0))."
    )
