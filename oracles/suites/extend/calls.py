"""Reading a call such as `dogleg(g, B, radius) -> p[n]`."""

import ast
import dataclasses
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .case import Case

_FORM = "such as 'solve(A, b, tol) -> x[n], status'"
_TYPED = re.compile(r"(\w+)\s*:\s*(bool|int|str)\b")
ANY_SIZE = -1


@dataclass(frozen=True)
class Call:
    function: str
    parameters: tuple[str, ...]
    shapes: Mapping[str, str]
    """For each field of the result, the source of its sizes: none for one value or the status."""
    types: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """The fields that are a bool, an int or a str."""
    indices: tuple[str, ...] = ()
    """The parameters that hold integers."""

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(self.shapes)

    def __str__(self) -> str:
        fields = (
            name
            + f"[{sizes}]" * bool(sizes)
            + (f": {self.types[name]}" if name in self.types else "")
            for name, sizes in self.shapes.items()
        )
        parameters = (name + ": int" * (name in self.indices) for name in self.parameters)
        return f"{self.function}({', '.join(parameters)}) -> {', '.join(fields)}"

    def require(self, case: Any, *given: str) -> None:
        if lacking := [n for n in self.parameters if n not in given and not hasattr(case, n)]:
            raise TypeError(f"{self.function} takes {lacking[0]}, which a case does not have")
        for name in self.parameters if isinstance(case, Case) else ():
            self._require_usable(name, getattr(case, name, None))

    def _require_usable(self, name: str, value: Any) -> None:
        """Right solvers would crash on these, by no fault of theirs."""
        if isinstance(value, list | tuple) and any(map(callable, value)):
            raise TypeError(f"{name} is a list of functions; give one that returns a vector")
        kind = np.asarray(value).dtype.kind if isinstance(value, np.ndarray | float) else ""
        if name in self.indices and kind == "f":
            raise TypeError(f"{name} is to hold integers; write it as 2 or as np.array([0, 2])")
        if name not in self.indices and kind == "i":
            raise TypeError(
                f"{name} is an array of integers, on which `{name} -= 0.5` fails; give it "
                f"dtype=float, or write `{name}: int` in the call if it holds indices"
            )

    def shape(self, field: str, case: Any) -> tuple[int, ...]:
        """A size may use the case's attributes, as in `y[len(b)]`. A colon is ANY_SIZE."""
        source = f"[{self.shapes[field]}]"
        code = compile(re.sub(r"(?<=[\[ ]):(?=, [^]]*]$|]$)", "...", source), "<shape>", "eval")
        sizes = eval(code, {n: getattr(case, n) for n in code.co_names if hasattr(case, n)})
        if sizes.count(...) > 1:
            raise ValueError(f"only one size of {field}{source} may be left open")
        if not all(size is ... or isinstance(size, int) for size in sizes):
            raise ValueError(f"the size of {field}{source} is {sizes} on this case")
        return tuple(ANY_SIZE if size is ... else size for size in sizes)


def parse(text: str) -> Call:
    head, _, returns = text.replace("→", "->").partition("->")
    taken, types = (dict(_TYPED.findall(part)) for part in (head, returns))
    head, returns = (_TYPED.sub(r"\1", part) for part in (head, returns))
    if set(taken.values()) - {"int"} or "status" in types:
        raise ValueError(
            f"in {text!r}, a parameter may only be marked int, and the status not at all"
        )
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
    return Call(
        names[0], tuple(names[1:]), dict(zip(returned, sizes, strict=True)), types, (*taken,)
    )
