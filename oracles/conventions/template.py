"""The solver that a task of the course template calls: it leads to each of a student's functions.

The template adds three things to a call. The oracle is an object of the student's own class. The
barrier method is given the student's own duality gap, since the two may have agreed on a form that
is not the template's. And an oracle of the student's is questioned by a script, since it cannot
leave their process. Whoever makes the calls provides `oracle_for(function, formulas)`, `gap` and
`perform(script, names)`.
"""

import ast
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .binding import KeywordBinding, bind_keywords
from .errors import SolverError, Unwritten
from .model import Call, Caller
from .signature import Parameter, Signature

GAP = "lasso_duality_gap"
_AS_FUNCTIONS = {"Ax_b": "lambda _: Ax_b", "ATAx_b": "lambda _: ATAx_b"}
_TAKES_FUNCTIONS = f"{GAP} takes Ax_b and ATAx_b as functions of x, where the template has arrays."


@dataclass(frozen=True)
class Written:
    """What a student has written of the template's functions, by their names in it."""

    signatures: Mapping[str, Signature]
    import_line: Callable[[str, str], str]
    """How a snippet gets at the function of the first name, under the second."""
    missing: Mapping[str, str] = field(default_factory=dict)
    """Why a function is not there, or is only a stub."""
    gap_takes_functions: bool = False
    preamble: str = ""
    """What a snippet needs first: the oracle's base class, or the gap if none was written."""
    broken: Collection[str] = ()
    """Those of the missing functions that are written, but could not be loaded."""


class TemplateSolver:
    def __init__(
        self, templates: Sequence[str], written: Written, caller_of: Callable[[str], Caller]
    ) -> None:
        """`templates` are the functions as they stand in the template, such as `f(x, tol=1)`."""
        self._written, self._caller_of = written, caller_of
        self._bindings = {
            template.name: self._bind(template)
            for template in map(_parsed, templates)
            if template.name in written.signatures
        }
        self.deviations = [text for bound in self._bindings.values() for text in bound.deviations]

    def __call__(self, name: str, *arguments: Any) -> Any:
        """The last argument holds the keywords. A lone string is a script to be run instead."""
        if name in self._written.missing or name not in self._bindings:
            reason = self._written.missing.get(name, f"There is no function {name}.")
            return {"missing": True, "message": reason, "broken": name in self._written.broken}
        if isinstance(arguments[0], str):
            return self._perform(name, arguments[0])
        binding, (*positional, keywords) = self._bindings[name], arguments
        values = dict(zip(binding.required, positional, strict=True)) | keywords
        sources = {key: key for key in values} | self._changed(name) | {GAP: "gap"}
        if "oracle" in values:
            sources["oracle"] = f"oracle_for({name}, oracle)"
        return self._caller_of(name)(Call(f"{name}({binding.arguments(sources)})"), values)

    @property
    def setup(self) -> str:
        """The source with which a snippet gets at the functions, under the template's names."""
        lines = [self._written.preamble]
        for name, binding in self._bindings.items():
            alias = f"submitted_{name}" if binding.deviations else name
            imports = self._written.import_line(name, alias).split("\n")
            lines += [line for line in imports if line not in lines or line[:7] != "import "]
            if binding.deviations:
                gap = f"\ngap = {alias}" * (name == GAP)
                lines.append(f"\n{self._wrapper(name, binding)}{gap}\n")
        return "\n".join(lines).strip()

    def _perform(self, name: str, script: str) -> Any:
        if (binding := self._bindings[name]).deviations:
            script = f"submitted_{name} = {name}\n{self._wrapper(name, binding)}\n{script}"
        return self._caller_of(name)(Call("perform(script, globals())"), {"script": script})

    def _bind(self, template: Signature) -> KeywordBinding:
        if self._changed(template.name):
            required = tuple(p.name for p in template.parameters)
            return KeywordBinding(required, {}, deviations=(_TAKES_FUNCTIONS,))
        return bind_keywords(self._written.signatures[template.name], template)

    def _changed(self, name: str) -> dict[str, str]:
        return _AS_FUNCTIONS if name == GAP and self._written.gap_takes_functions else {}

    def _wrapper(self, name: str, binding: KeywordBinding) -> str:
        first = ", ".join(binding.required)
        passed = binding.arguments({key: key for key in binding.required} | self._changed(name))
        if name == GAP:
            return f"def {name}({first}):\n    return submitted_{name}({passed})"
        return (
            f"def {name}({first}, **options):\n"
            f"    own = {dict(binding.keywords)!r}\n"
            "    options = {own[key]: value for key, value in options.items() if key in own}\n"
            f"    return submitted_{name}({passed}, **options)"
        )


def require_written(returned: Any, function: str) -> None:
    """Raises the error that a `TemplateSolver` reports in place of a missing function's result."""
    if isinstance(returned, Mapping) and "missing" in returned:
        reason = str(returned.get("message"))[:1000]
        if returned.get("broken"):
            raise SolverError(f"could not be loaded. {reason}")
        raise Unwritten(function, reason)


def _parsed(template: str) -> Signature:
    (function,) = ast.parse(f"def {template}: pass").body
    assert isinstance(function, ast.FunctionDef)
    names, defaults = [a.arg for a in function.args.args], function.args.defaults
    required = len(names) - len(defaults)
    optional = zip(names[required:], map(ast.unparse, defaults), strict=True)
    parameters = [*map(Parameter, names[:required]), *(Parameter(n, False, d) for n, d in optional)]
    return Signature(function.name, tuple(parameters))
