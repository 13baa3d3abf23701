"""The shared checks speak of tol, x0 and a status. The template has other names for them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..model import Evidence, Fault, Property
from ..runner import Runner

_WORDS = {
    r"\btol\b": "tolerance",
    r"\bx0\b": "x_0",
    r"\blam\b": "reg_coef",
    r"\bstatus\b": "message",
    r"'converged'": "'success'",
    r"'max_iterations'": "'iterations_exceeded'",
}
_ORACLE = {r"(?<![\w.])f\(": "oracle.func(", r"(?<![\w.])(grad|hess)\(": r"oracle.\1("}


def about(function: str, properties: Iterable[Property]) -> tuple[Property, ...]:
    """The properties of one function, named `function.property` and in the template's words."""
    return tuple(_reworded(function, prop) for prop in properties)


def reworded(text: str) -> str:
    return _substituted(text, _WORDS)


def _reworded(function: str, prop: Property) -> Property:
    def check(run: Runner, case: Any) -> Evidence:
        code = _WORDS | (_ORACLE if "oracle" in case.arguments else {})
        for found in prop.check(run, case):
            if isinstance(found, Fault):
                hint = found.hint and reworded(found.hint)
                replay = _substituted(found.replay, code)
                yield Fault(reworded(found.expected), reworded(found.actual), replay, hint)
            else:
                yield found

    name = f"{function}.{prop.name}"
    return replace(prop, name=name, statement=reworded(prop.statement), check=check)


def _substituted(text: str, words: dict[str, str]) -> str:
    for pattern, word in words.items():
        text = re.sub(pattern, word, text)
    return text
