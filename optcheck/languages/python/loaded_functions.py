"""The functions that a worker says it has loaded.

The submission may have written the whole message, and names from it end up in calls and reports.
So each part is checked, and its size is bounded.
"""

import ast
import keyword
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, TypeVar

from oracles.conventions.signature import Global, Parameter, Signature

from ...isolation.link import clean
from .snippet import import_line

_MOST_FUNCTIONS, _MOST_PARTS = 500, 200
_LONGEST_NAME, _LONGEST_REMARKS, _LONGEST_SOURCE = 200, 2000, 20_000
_T = TypeVar("_T")


@dataclass(frozen=True)
class Function:
    role: str
    """The name by which it was asked for."""
    signature: Signature
    file: str | None
    """None if the adapter defines it."""
    is_notebook: bool

    def import_line(self, alias: str) -> str:
        return import_line(self.file, self.is_notebook, self.signature.name, alias)


@dataclass(frozen=True)
class Found:
    functions: tuple[Function, ...]
    preamble: str
    """The source that a snippet needs before it imports them."""
    missing: Mapping[str, str]
    """Why a function that was asked for is not among them, or is only a stub."""
    gap_takes_functions: bool
    broken: tuple[str, ...]
    """Those of the missing functions that are written, but could not be loaded."""


def read_found(offer: Any) -> Found:
    """Raises ValueError for anything that an honest worker does not send."""
    match offer:
        case {"functions": functions, "preamble": preamble, "missing": dict(missing)}:
            return Found(
                _each(_function, functions, _MOST_FUNCTIONS),
                clean(preamble, _LONGEST_SOURCE),
                {_name(name): clean(missing[name]) for name in list(missing)[:_MOST_PARTS]},
                offer.get("gap_takes_functions") is True,
                _each(_name, offer.get("broken", [])),
            )
    raise ValueError("not an account of functions")


def _function(part: Any) -> Function:
    given = _attributes(part)
    file = None if given.get("file") is None else clean(given["file"])
    signature = read_signature(given.get("signature"))
    return Function(_name(given.get("role")), signature, file, given.get("is_notebook") is True)


def read_signature(part: Any) -> Signature:
    given = _attributes(part)
    method, constructor = given.get("method"), given.get("constructor")
    return Signature(
        _name(given.get("name")),
        _each(_parameter, given.get("parameters")),
        None if method is None else _name(method),
        None if constructor is None or method is None else _each(_parameter, constructor),
        _each(_name_or_nothing, given.get("outputs", [])),
        remarks=clean(given.get("remarks"), _LONGEST_REMARKS),
        loops=given.get("loops") is not False,
        globals=_each(_global, given.get("globals", [])),
    )


def _parameter(part: Any) -> Parameter:
    given = _attributes(part)
    match given.get("kind"):
        case "either" | "position" | "keyword" | "rest" | "options" as kind:
            required, called = given.get("required") is True, given.get("called") is True
            default = _literal(given.get("default"))
            methods = _each(_name, given.get("methods", []))
            return Parameter(_name(given.get("name")), required, default, kind, called, methods)
    raise ValueError("not a parameter")


def _global(part: Any) -> Global:
    given = _attributes(part)
    match given.get("kind"):
        case "function" | "data" | "undefined" as kind:
            parameters, uses = (_each(_name, given.get(key, [])) for key in ("parameters", "uses"))
            return Global(
                _name(given.get("name")), kind, parameters, uses, given.get("loops") is True
            )
    raise ValueError("not a global")


def _literal(source: Any) -> str | None:
    if not (isinstance(source, str) and len(source) <= _LONGEST_NAME and source.isprintable()):
        return None
    try:
        value = ast.literal_eval(source)
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        return None
    return source if isinstance(value, int | float | str | None) else None


def _attributes(part: Any) -> dict[str, Any]:
    if not isinstance(part, SimpleNamespace):
        raise ValueError("not a description")
    # An array would be compared entry by entry, which gives no yes or no.
    plain = (str, bool, list, SimpleNamespace)
    return {key: value for key, value in vars(part).items() if isinstance(value, plain)}


def _each(read: Callable[[Any], _T], parts: Any, most: int = _MOST_PARTS) -> tuple[_T, ...]:
    if not isinstance(parts, list):
        raise ValueError("not a list")
    return tuple(map(read, parts[:most]))


def _name(name: Any) -> str:
    if not _name_or_nothing(name):
        raise ValueError("not a name")
    return name


def _name_or_nothing(name: Any) -> str:
    plain = isinstance(name, str) and len(name) <= _LONGEST_NAME and name.isidentifier()
    return name if plain and not keyword.iskeyword(name) else ""
