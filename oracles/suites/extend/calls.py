"""Reading a call such as `dogleg(g, B, radius) -> p[n]`."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

_FORM = "such as 'solve(A, b, tol) -> x[n], status'"


@dataclass(frozen=True)
class Call:
    function: str
    parameters: tuple[str, ...]
    shapes: Mapping[str, str]
    """For each field of the result, the source of its sizes: none for a number or the status."""

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(self.shapes)

    def __str__(self) -> str:
        fields = (f"{name}[{sizes}]" if sizes else name for name, sizes in self.shapes.items())
        return f"{self.function}({', '.join(self.parameters)}) -> {', '.join(fields)}"

    def require(self, case: Any, *given: str) -> None:
        if lacking := [n for n in self.parameters if n not in given and not hasattr(case, n)]:
            raise TypeError(f"{self.function} takes {lacking[0]}, which a case does not have")

    def shape(self, field: str, case: Any) -> tuple[int, ...]:
        """A size may use the case's attributes, as in `y[len(b)]`."""
        source = f"[{self.shapes[field]}]"
        names = compile(source, "<shape>", "eval").co_names
        sizes = eval(source, {name: getattr(case, name) for name in names if hasattr(case, name)})
        if not all(isinstance(size, int) for size in sizes):
            raise ValueError(f"the size of {field}{source} is {sizes} on this case")
        return tuple(sizes)


def parse(text: str) -> Call:
    head, _, returns = text.replace("→", "->").partition("->")
    try:
        call, result = (ast.parse(part.strip(), mode="eval").body for part in (head, returns))
    except SyntaxError:
        raise ValueError(f"{text!r} should be a call and what it returns, {_FORM}") from None
    parts = result.elts if isinstance(result, ast.Tuple) else [result]
    fields = [part.value if isinstance(part, ast.Subscript) else part for part in parts]
    named = [call.func, *call.args] if isinstance(call, ast.Call) and not call.keywords else [call]
    names, returned = ([n.id for n in ns if isinstance(n, ast.Name)] for ns in (named, fields))
    if not isinstance(call, ast.Call) or len(names + returned) < len(named + fields):
        raise ValueError(f"{text!r} should have plain names without defaults, {_FORM}")
    if len(set(names)) < len(names) or len(set(returned)) < len(returned):
        raise ValueError(f"{text!r} has the same name twice")
    if returned[0] == "status":
        raise ValueError(f"{text!r} should return the answer first, and the status after it")
    sizes = (ast.unparse(p).partition("[")[2][:-1] for p in parts)
    return Call(names[0], tuple(names[1:]), dict(zip(returned, sizes, strict=True)))
