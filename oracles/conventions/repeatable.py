"""Functions whose values a solver in another process may be left to remember.

Two evaluations in three repeat an earlier one: a line search asks for f(x) at every trial, and a
run with a finer tol retraces the last one. Each would otherwise be a round trip between processes.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Repeatable:
    """Such a function has this as its attribute `repeatable`."""

    identity: Hashable
    """Functions with the same identity give the same value for the same arguments."""
    note: Callable[..., Any]
    """Does all that a call with these arguments does, except to find the value."""


def marked(
    function: Callable[..., Any], identity: Hashable, note: Callable[..., Any]
) -> Callable[..., Any]:
    vars(function)["repeatable"] = Repeatable(identity, note)
    return function


def repeatable(function: Any) -> Repeatable | None:
    return getattr(function, "repeatable", None)


def together(*functions: Callable[..., Any]) -> Callable[..., Any]:
    """The function that returns the values of all these at one point."""

    def evaluate(*point: Any) -> tuple[Any, ...]:
        return tuple(function(*point) for function in functions)

    parts = [part for part in map(repeatable, functions) if part]
    if len(parts) < len(functions):
        return evaluate
    identity = tuple(part.identity for part in parts)
    return marked(evaluate, identity, lambda *point: [part.note(*point) for part in parts])
