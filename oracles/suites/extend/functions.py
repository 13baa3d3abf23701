"""A teacher's own Python function as a `Formula`, so that a finding can print it."""

import ast
import copy
import inspect
import linecache
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from ...generators.formula import Definition, Formula
from .mistakes import located


@dataclass(frozen=True, eq=False, repr=False)
class Written(Formula):
    """It calls the function itself, so an error in it has a line in the teacher's file."""

    function: Any = None
    own_body: str = ""
    """A copy with another body, such as a multiple, is evaluated like any formula."""
    errors: list[str] = field(default_factory=list)
    """What it has raised in this check. The solver gets the error too, but is not to blame."""

    is_named: bool = False
    """Whether it is printed as its one constant, and so keeps its optional parameters."""

    @property
    def required(self) -> tuple[str, ...]:
        """The names of the parameters that have no default."""
        return tuple(self.variable.split(", "))

    def __repr__(self) -> str:
        is_whole = self.is_named and self.body == self.own_body
        return next(iter(self.constants)) if is_whole else super().__repr__()

    def __call__(self, *given: Any, **named: Any) -> Any:
        function = self.function if self.body == self.own_body else self._function
        try:
            if (value := function(*given, **named)) is None:
                raise TypeError("the function returns None")
            return _numbers(value)
        except OverflowError:
            # The math module raises this where numpy gives infinity, as after a long step.
            return _infinite(_numbers(function(*map(np.ones_like, given), **named)))
        except Exception as error:
            code = getattr(self.function, "__code__", None)
            where = (code.co_filename, code.co_firstlineno) if code else ("a function", None)
            self.errors.append(located(error, *where))
            raise


def formula_of(name: str, function: Callable[..., Any]) -> Formula:
    """`name` is what the case calls it."""
    if isinstance(function, Formula):
        return function
    node = definition(function.__code__) if isinstance(function, FunctionType) else None
    if node is None:
        known, variable = {f"{name}_": _printed(f"{name}_", function)}, _unbound(function)
        body = f"{name}_({variable})"
        return Written(variable, body, known, function, body)
    assert isinstance(function, FunctionType)
    names = [arg.arg for arg in node.args.posonlyargs + node.args.args]
    required = names[: len(names) - len(node.args.defaults)] or names[:1]
    if not required or len(set(required) - {"t"}) > 2:
        raise TypeError(
            f"{name} may take the point, one more vector or number, and a number named t, "
            f"but it takes ({', '.join(required)})"
        )
    variable, is_named = ", ".join(required), bool(node.args.defaults or node.args.kwonlyargs)
    if (value := _expression(node)) is not None and not is_named:
        body, constants = ast.unparse(value), _constants(function, node, {function})
    else:
        body, constants = f"{name}_({variable})", {f"{name}_": _printed(f"{name}_", function)}
    return Written(variable, body, constants, function, body, is_named=is_named)


def _unbound(function: Callable[..., Any]) -> str:
    """The parameters that a partial has left, or else the point."""
    if not (isinstance(function, partial) and isinstance(function.func, FunctionType)):
        return "x"
    left = inspect.signature(function).parameters.values()
    plain = (p for p in left if p.kind is p.POSITIONAL_OR_KEYWORD and p.default is p.empty)
    return ", ".join(p.name for p in plain) or "x"


def _numbers(value: Any) -> Any:
    """An array or a number, or a tuple of unlike ones, such as a value and its gradient."""
    if isinstance(value, tuple) and len(set(map(np.shape, value))) > 1:
        return tuple(map(_numbers, value))
    return np.array(value, dtype=float)[()]


def _infinite(like: Any) -> Any:
    if isinstance(like, tuple):
        return tuple(map(_infinite, like))
    return np.full(np.shape(like), math.inf)[()]


def of_a_number(formula: Formula) -> Formula:
    """The same function with its variable named t, which marks it as one of a plain number."""
    if formula.variable == "t":
        return formula
    body = re.sub(rf"(?<![\w.]){formula.variable}\b", "t", formula.body)
    if re.search(r"\bt\b", formula.body):
        body = f"({formula!r})(t)"
    renamed = replace(formula, variable="t", body=body)
    return replace(renamed, own_body=body) if isinstance(renamed, Written) else renamed


def _expression(node: ast.Lambda | ast.FunctionDef) -> ast.expr | None:
    """What it returns, if it does nothing else."""
    if isinstance(node, ast.Lambda):
        return node.body
    body = node.body[bool(ast.get_docstring(node)) :]
    return body[0].value if body and isinstance(body[0], ast.Return) else None


def _constants(
    function: FunctionType, node: ast.Lambda | ast.FunctionDef, seen: set[Any]
) -> dict[str, Any]:
    """What it uses from outside."""
    code, cells = function.__code__, function.__closure__ or ()
    near = dict(zip(code.co_freevars, (cell.cell_contents for cell in cells), strict=True))
    known = function.__globals__ | near
    used = (n.id for n in ast.walk(node) if isinstance(n, ast.Name))
    names = [n for n in dict.fromkeys(used) if n in known and n not in code.co_varnames]
    found = {n: known[n] for n in names}
    # In `lambda x, A=A` the default is the value that A had at the time.
    defaults = zip(node.args.defaults, function.__defaults__ or (), strict=False)
    found |= {given.id: value for given, value in defaults if isinstance(given, ast.Name)}
    return {n: _printed(n, value, seen) for n, value in found.items() if n != "np"}


def _printed(name: str, value: Any, seen: set[Any] | None = None) -> Any:
    """A value as it is, but a module or a function with the source that defines `name` as it."""
    if isinstance(value, ModuleType):
        line = f"import {value.__name__}" + f" as {name}" * (name != value.__name__)
        return Definition(value, line)
    if not callable(value) or isinstance(value, Formula):
        return value
    if isinstance(value, partial):
        given = {f"{name}{i}": each for i, each in enumerate((value.func, *value.args))}
        parts = given | {name + key: each for key, each in value.keywords.items()}
        listed = ", ".join([*given, *(f"{key}={name}{key}" for key in value.keywords)])
        source = f"from functools import partial\n{name} = partial({listed})"
        return Definition(value, source, {n: _printed(n, v, seen) for n, v in parts.items()})
    seen, home = seen or set(), getattr(value, "__module__", None) or "numpy"
    is_own = isinstance(value, FunctionType) and not home.startswith(("numpy", "scipy"))
    if not is_own or (node := definition(value.__code__)) is None:
        own = getattr(value, "__name__", name)
        return Definition(value, f"from {home} import {own}" + f" as {name}" * (name != own))
    constants = {} if value in seen else _constants(value, node, seen | {value})
    if isinstance(node, ast.Lambda):
        return Definition(value, f"{name} = {ast.unparse(node)}", constants)
    renamed = copy.copy(node)
    renamed.name, renamed.decorator_list = name, []
    return Definition(value, ast.unparse(renamed), constants)


def definition(code: CodeType) -> ast.Lambda | ast.FunctionDef | None:
    """The innermost definition that holds all of the code. One line may have several lambdas."""
    spans = [(line, start) for line, _, start, end in code.co_positions() if start or end]
    nodes = [
        node
        for node in _definitions("".join(linecache.getlines(code.co_filename)))
        if getattr(node, "name", "<lambda>") == code.co_name
        and min(n.lineno for n in [node, *getattr(node, "decorator_list", ())])
        == code.co_firstlineno
        and all(
            (node.lineno, node.col_offset) <= span <= (node.end_lineno, node.end_col_offset)
            for span in spans
        )
    ]
    return nodes[-1] if nodes else None


@cache
def _definitions(source: str) -> list[ast.Lambda | ast.FunctionDef]:
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return []
    return [node for node in ast.walk(tree) if isinstance(node, ast.Lambda | ast.FunctionDef)]
