"""A teacher's own Python function as a `Formula`, so that a finding can print it."""

import ast
import copy
import linecache
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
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

    def __call__(self, point: Any) -> Any:
        try:
            value = self.function(point) if self.body == self.own_body else self._function(point)
            if value is None:
                raise TypeError("the function returns None")
            return np.array(value, dtype=float)[()]
        except OverflowError:
            # The math module raises this where numpy gives infinity, as after a long step.
            return np.full(np.shape(self.function(np.ones_like(point))), math.inf)[()]
        except Exception as error:
            code = getattr(self.function, "__code__", None)
            where = (code.co_filename, code.co_firstlineno) if code else ("a function", None)
            self.errors.append(located(error, *where))
            raise


def formula_of(name: str, function: Callable[..., Any]) -> Formula:
    """`name` is what the case calls it."""
    if isinstance(function, Formula):
        return function
    node = _node(function.__code__) if isinstance(function, FunctionType) else None
    if node is None:
        known = {f"{name}_": _printed(f"{name}_", function)}
        return Written("x", f"{name}_(x)", known, function, f"{name}_(x)")
    assert isinstance(function, FunctionType)
    required = len(node.args.posonlyargs + node.args.args) - len(node.args.defaults)
    if required != 1:
        raise TypeError(f"{name} must take one argument, the point, but it takes {required}")
    variable = (node.args.posonlyargs + node.args.args)[0].arg
    if (value := _expression(node)) is not None and not node.args.defaults:
        body, constants = ast.unparse(value), _constants(function, node, {function})
    else:
        body, constants = f"{name}_({variable})", {f"{name}_": _printed(f"{name}_", function)}
    return Written(variable, body, constants, function, body)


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


def _constants(function: FunctionType, node: ast.AST, seen: set[Any]) -> dict[str, Any]:
    """What it uses from outside."""
    code, cells = function.__code__, function.__closure__ or ()
    near = dict(zip(code.co_freevars, (cell.cell_contents for cell in cells), strict=True))
    known = function.__globals__ | near
    used = (n.id for n in ast.walk(node) if isinstance(n, ast.Name))
    names = [n for n in dict.fromkeys(used) if n in known and n not in code.co_varnames]
    return {n: _printed(n, known[n], seen) for n in names if n != "np"}


def _printed(name: str, value: Any, seen: set[Any] | None = None) -> Any:
    """A value as it is, but a module or a function with the source that defines `name` as it."""
    if isinstance(value, ModuleType):
        line = f"import {value.__name__}" + f" as {name}" * (name != value.__name__)
        return Definition(value, line)
    if not callable(value) or isinstance(value, Formula):
        return value
    seen, home = seen or set(), getattr(value, "__module__", None) or "numpy"
    is_own = isinstance(value, FunctionType) and not home.startswith(("numpy", "scipy"))
    if not is_own or (node := _node(value.__code__)) is None:
        own = getattr(value, "__name__", name)
        return Definition(value, f"from {home} import {own}" + f" as {name}" * (name != own))
    constants = {} if value in seen else _constants(value, node, seen | {value})
    if isinstance(node, ast.Lambda):
        return Definition(value, f"{name} = {ast.unparse(node)}", constants)
    renamed = copy.copy(node)
    renamed.name, renamed.decorator_list = name, []
    return Definition(value, ast.unparse(renamed), constants)


def _node(code: CodeType) -> ast.Lambda | ast.FunctionDef | None:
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
