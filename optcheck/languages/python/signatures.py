"""Describing a loaded function, with the attributes of `oracles.conventions.signature`."""

import ast
import inspect
import math
from collections.abc import Collection
from inspect import Parameter
from types import FunctionType, SimpleNamespace
from typing import Any

from .bodies import Bodies, undecorated
from .needed_statements import outside_functions
from .sources import Source

_LOOSE = ("rest", "options")
_KINDS = {
    Parameter.POSITIONAL_OR_KEYWORD: "either",
    Parameter.POSITIONAL_ONLY: "position",
    Parameter.KEYWORD_ONLY: "keyword",
    Parameter.VAR_POSITIONAL: "rest",
    Parameter.VAR_KEYWORD: "options",
}


def defined_names(source: Source) -> list[str]:
    """A file's functions and classes, each at the place of its last definition."""
    names = []
    for node in (n for _, statement in source.statements for n in outside_functions(statement)):
        match node:
            case ast.FunctionDef(name) | ast.ClassDef(name):
                names.append(name)
            case ast.Assign(targets, ast.Lambda()):
                names += [target.id for target in targets if isinstance(target, ast.Name)]
            case ast.AnnAssign(ast.Name(name), _, ast.Lambda()):
                names.append(name)
    return list(dict.fromkeys(reversed(names)))[::-1]


def public_methods(owner: type, bodies: Bodies) -> list[str | None]:
    return [name for name in bodies.methods(owner) if name == "__call__" or name[0] != "_"]


def describe(
    name: str, value: Any, method: str | None = None, bodies: Bodies | None = None
) -> SimpleNamespace:
    """A function, or a method of the class `value`. With `bodies`, its source is read as well."""
    owner = value if method else None
    function = getattr(value, method) if method else value
    held = inspect.getattr_static(value, method) if method else None
    needs_instance = method is not None and not isinstance(held, staticmethod | classmethod)
    inner = undecorated(function)
    called = bodies.called(inner, owner) if bodies else set()
    parameters = _parameters(function, called)
    signature = SimpleNamespace(name=name, method=method, parameters=parameters, constructor=None)
    if needs_instance:
        signature.parameters = [p for i, p in enumerate(parameters) if i or p.kind == "rest"]
        if bodies and isinstance(start := undecorated(value.__init__), FunctionType):
            called = bodies.called(start, owner, also=called)
        signature.constructor = _constructor(value, called)
    if bodies:
        vars(signature).update(bodies.facts(inner, owner))
    return signature


def _constructor(owner: type, called: Collection[str]) -> list[SimpleNamespace]:
    """A constructor that only hands *args on has the parameters of its base class."""
    own = _parameters(owner, called)
    if not own or _has_names(own):
        return own
    inherited = (_parameters(base, called) for base in owner.__mro__[1:-1])
    return next(filter(_has_names, inherited), own)


def _has_names(parameters: list[SimpleNamespace]) -> bool:
    return any(p.kind not in _LOOSE for p in parameters)


def _parameters(function: Any, called: Collection[str]) -> list[SimpleNamespace]:
    try:
        found = list(inspect.signature(function).parameters.values())
        if all(_KINDS[p.kind] in _LOOSE for p in found):
            found = list(inspect.signature(undecorated(function)).parameters.values())
            found = found[1:] if inspect.ismethod(function) and found else found
    except (TypeError, ValueError):
        found = [Parameter("arguments", Parameter.VAR_POSITIONAL)]
    return [
        SimpleNamespace(
            name=p.name,
            required=p.default is p.empty and _KINDS[p.kind] not in _LOOSE,
            default=_literal(p.default),
            kind=_KINDS[p.kind],
            called=p.name in called or f"self.{p.name}" in called,
            methods=_methods(p.name, called),
        )
        for p in found
    ]


def _methods(name: str, called: Collection[str]) -> list[str]:
    parts = (callee.rpartition(".") for callee in called)
    return sorted({last for first, _, last in parts if first == name and last.isidentifier()})


def _literal(value: Any) -> str | None:
    if isinstance(value, float):
        return repr(float(value)) if math.isfinite(value) else None
    small = type(value) is int and abs(value) < 10**18
    return repr(value) if small or value is None or type(value) in (bool, str) else None
