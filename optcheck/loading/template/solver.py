"""The solver that a course task calls: it hands each call to the function of that name."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from . import gap
from .keywords import Fitting, fit
from .oracle import BASE, base_seen_by, oracle_class

Import = Callable[[str], str]
"""The line with which a snippet imports a function under a given name."""


class TemplateSolver:
    def __init__(
        self,
        signatures: Sequence[str],
        found: Mapping[str, tuple[Callable[..., Any], Import]],
        reasons: Mapping[str, str],
    ) -> None:
        """`reasons` say why a function is not among those `found`."""
        self.deviations: list[str] = []
        self._lines: list[str] = []
        self._reasons = dict(reasons)
        self._submitted = {name: function for name, (function, _) in found.items()}
        self._fitted: dict[str, Any] = {"np": np}
        for signature in signatures:
            name = signature.partition("(")[0]
            if name in found:
                self._add(name, signature, *found[name])
        self._takes_gap = {s.partition("(")[0] for s in signatures if f"{gap.NAME}=" in s}
        self._takes_oracle = {s.partition("(")[0] for s in signatures if "(oracle," in s}
        if self._takes_gap and gap.NAME not in self._submitted:
            self._define(gap.FORMULA)

    @property
    def setup(self) -> str:
        """The source with which a snippet gets at the functions."""
        takers = (f for name, f in self._submitted.items() if name in self._takes_oracle)
        base = next(filter(None, map(base_seen_by, takers)), None)
        home = base.__module__.rpartition(".")[2] if base else ""
        return "\n".join([f"from {home} import {BASE}"] * bool(base) + self._lines)

    def __call__(self, name: str, *arguments: Any) -> Any:
        """The last argument holds the keywords."""
        if name not in self._submitted:
            reason = self._reasons.get(name, f"There is no function {name}.")
            return {"missing": True, "message": reason}
        *positional, keywords = arguments
        if name in self._takes_oracle:
            positional[0] = oracle_class(base_seen_by(self._submitted[name]))(positional[0])
        if name in self._takes_gap:
            keywords = {**keywords, gap.NAME: self._submitted.get(gap.NAME) or self._fitted["gap"]}
        result = self._fitted[name](*positional, **keywords)
        return tuple(map(_with_lists, result)) if isinstance(result, tuple | list) else result

    def _add(self, name: str, signature: str, function: Callable[..., Any], line: Import) -> None:
        fitting = fit(function, signature)
        if name == gap.NAME:
            form = gap.form_of(function)
            if form == "stub":
                del self._submitted[name]
                self._reasons[name] = f"{name} is still to be written."
            elif form == "functions":
                fitting = Fitting(gap.WITH_FUNCTIONS, (gap.TAKES_FUNCTIONS,))
        alias = f"submitted_{name}" if fitting.wrapper else name
        self._fitted[alias] = function
        self._lines.append(line(alias))
        self.deviations += fitting.deviations
        if fitting.wrapper:
            self._define(fitting.wrapper + f"\ngap = {alias}" * (name == gap.NAME))

    def _define(self, source: str) -> None:
        exec(compile(source, "<call>", "exec"), self._fitted)
        self._lines.append(f"\n{source}\n")


def from_namespaces(
    signatures: Sequence[str], namespaces: Sequence[Mapping[str, Any]]
) -> TemplateSolver:
    """The solver for modules that are loaded already. The first to have a function gives it."""
    found = {}
    for name in (signature.partition("(")[0] for signature in signatures):
        for space in namespaces:
            if name not in found and callable(space.get(name)):
                found[name] = space[name], _import_from(space.get("__name__", "solution"), name)
    if not found:
        raise LookupError(f"none of these is defined: {'; '.join(signatures)}")
    return TemplateSolver(signatures, found, {})


def _import_from(module: str, name: str) -> Import:
    return lambda alias: f"from {module} import {name}" + f" as {alias}" * (alias != name)


def _with_lists(item: Any) -> Any:
    """A history as a plain dictionary, since a deque of times cannot leave the worker."""
    if not isinstance(item, Mapping):
        return item
    return {key: list(value) if isinstance(value, deque) else value for key, value in item.items()}
