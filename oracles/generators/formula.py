"""Functions that carry their own source, so that a report shows exactly what was run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from types import CodeType
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Definition:
    """A constant that only a statement can give its name, such as a module or a longer function."""

    value: Any
    source: str
    constants: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Formula:
    """The function `lambda variable: body`, where the body may use `np` and the constants."""

    variable: str
    body: str
    constants: Mapping[str, Any] = field(default_factory=dict)

    def __call__(self, point: Any) -> Any:
        return self._function(point)

    def __repr__(self) -> str:
        return f"lambda {self.variable}: {self.body}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.variable, self.body, self.constants)

    @cached_property
    def _function(self) -> Callable[[Any], Any]:
        values = {n: c.value if isinstance(c, Definition) else c for n, c in self.constants.items()}
        return eval(_compiled(repr(self)), {"np": np, **values})


@cache
def _compiled(source: str) -> CodeType:
    return compile(source, "<formula>", "eval")


def plus(number: float) -> str:
    """The source of adding a number: " + 2", " - 0.5", or nothing for zero."""
    if number == 0:
        return ""
    return f" {'+' if number > 0 else '-'} {literal(abs(number))}"


def times(number: float, term: str) -> str:
    """The source of a multiple of a term."""
    return term if number == 1 else f"{literal(number)} * {term}"


def literal(number: float) -> str:
    """The shortest source that reads back as exactly this number."""
    return repr(float(number)).removesuffix(".0")
