"""What a function's body shows: what it calls, uses and returns, itself or through its helpers."""

import ast
import builtins
import dis
import inspect
import math
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from types import (
    BuiltinFunctionType,
    CodeType,
    FunctionType,
    MethodType,
    ModuleType,
    SimpleNamespace,
)
from typing import Any

import numpy as np

from .displays import Nothing
from .needed_statements import outside_functions
from .sources import Cell

_Node = ast.FunctionDef | ast.Lambda
_UNDEFINED = object()
_MOST_DECORATORS = 10
_CONSTANTS_OF = (np, math)
# These give the same numbers in another form, so the result keeps the name of what went in.
_CONVERSIONS = """
    array asarray asmatrix matrix copy deepcopy list tuple float int bool ravel flatten squeeze
    reshape transpose tolist item astype stack vstack
"""


def undecorated(value: Any) -> Any:
    """The function within a method or a decorator, even one that forgot functools.wraps."""
    for _ in range(_MOST_DECORATORS):
        if isinstance(value, MethodType | staticmethod | classmethod):
            inner = value.__func__
        else:
            # An object's own __getattr__ may raise anything, or answer to every name.
            inner = inspect.getattr_static(value, "__wrapped__", None)
        if inner is None and isinstance(value, FunctionType) and _only_passes_on(value):
            held = _enclosed(value)
            inner = held[0] if len(held) == 1 else None
        if not callable(inner):
            break
        value = inner
    return value


def _only_passes_on(function: FunctionType) -> bool:
    code = function.__code__
    variadic = code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    return bool(variadic) and not code.co_argcount + code.co_kwonlyargcount


def _enclosed(function: FunctionType) -> list[FunctionType]:
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):
            values.append(cell.cell_contents)
    return [v for v in values if isinstance(v, FunctionType) and v is not function]


class Bodies:
    """Reads the submission's own functions. `owner` is the class of which one is a method."""

    def __init__(self, cells: Mapping[str, Cell], namespaces: Sequence[dict[str, Any]]) -> None:
        self._cells, self._namespaces = cells, namespaces
        self._nodes: dict[str, list[_Node]] = {}
        self._used: dict[FunctionType, dict[str, Any]] = {}
        self._called: dict[tuple[FunctionType, type | None], set[str]] = {}
        self._steps: dict[tuple[FunctionType, type | None], tuple[list[FunctionType], bool]] = {}
        self._globals: dict[tuple[str, int], SimpleNamespace] = {}

    def methods(self, owner: type) -> dict[str, FunctionType]:
        """Those written in the submission, inherited ones first."""
        members = {n: v for base in reversed(owner.__mro__) for n, v in vars(base).items()}
        found = {name: undecorated(member) for name, member in members.items()}
        return {name: function for name, function in found.items() if self._is_own(function)}

    def facts(self, function: Any, owner: type | None) -> dict[str, Any]:
        """The `outputs`, `remarks`, `loops` and `globals` of a signature."""
        if not self._is_own(function):
            return {}
        start = self.methods(owner).get("__init__") if owner else None
        used, loops = self._reach([function, *filter(None, [start])], owner)
        node = self._node(function)
        remarks = [function.__doc__ or self._comments(function), owner and owner.__doc__]
        return {
            "outputs": _outputs(node) if node else [],
            "remarks": "\n".join(inspect.cleandoc(r) for r in remarks if r and isinstance(r, str)),
            "loops": loops,
            "globals": [
                self._global(name, value)
                for name, value in used.items()
                if undecorated(value) is not function and not (owner and value is owner)
            ],
        }

    def called(self, function: Any, owner: type | None, also: Collection[str] = ()) -> set[str]:
        """The names, such as `f` or `self.f`, that it calls or hands to a helper that does.

        `also` are those that another method calls.
        """
        names = {name for name in also if name.startswith("self.")}
        node = self._node(function) if self._is_own(function) else None
        if node is None:
            return names
        if (function, owner) not in self._called:
            # The empty entry ends the search when a function leads back to itself.
            self._called[function, owner] = set()
            self._called[function, owner] = _with_sources(self._calls(node, function, owner), node)
        known = self._called[function, owner]
        return _with_sources(names | known, node) if names else known

    def _calls(self, node: _Node, function: FunctionType, owner: type | None) -> set[str]:
        names = set()
        for call in (part for part in ast.walk(node) if isinstance(part, ast.Call)):
            names.add(callee := ast.unparse(call.func))
            helper, helper_owner = self._helper(callee, function, owner)
            if helper is None:
                continue
            inner = self.called(helper, helper_owner)
            places = [p for p in _parameter_names(helper) if p not in ("self", "cls")]
            given = [
                *zip(places, call.args, strict=False),
                *((k.arg, k.value) for k in call.keywords),
            ]
            names |= _renamed(inner, ((name, ast.unparse(value)) for name, value in given))
            names |= {name for name in inner if name.startswith("self.") and helper_owner}
        return names

    def _helper(self, callee: str, caller: FunctionType, owner: type | None) -> tuple[Any, Any]:
        first, _, last = callee.rpartition(".")
        if owner and first in ("self", "cls", owner.__name__):
            return self.methods(owner).get(last), owner
        helper = undecorated(self._uses(caller).get(last))
        return (helper if self._is_own(helper) else None), None

    def _reach(self, starts: list[FunctionType], owner: type | None) -> tuple[dict[str, Any], bool]:
        """The globals of these functions and of all that they lead to, and whether any loops."""
        used: dict[str, Any] = {}
        reached, seen, loops = list(starts), set(starts), False
        for function in reached:
            helpers, has_loop = self._step(function, owner)
            used |= {name: v for name, v in self._uses(function).items() if name not in used}
            loops |= has_loop or function in helpers or starts[0] in helpers
            reached += [helper for helper in helpers if helper not in seen]
            seen.update(helpers)
        return used, loops

    def _step(self, function: FunctionType, owner: type | None) -> tuple[list[FunctionType], bool]:
        """The functions that this one names itself, and whether it has a loop of its own."""
        if (function, owner) not in self._steps:
            named = {name for code in _codes(function.__code__) for name in code.co_names}
            methods = self.methods(owner) if owner else {}
            helpers = [method for name, method in methods.items() if name in named]
            helpers += filter(self._is_own, _enclosed(function))
            for value in self._uses(function).values():
                helpers += self._functions(value) if value is not owner else []
            node = self._node(function)
            loops = bool(node and any(isinstance(n, ast.For | ast.While) for n in ast.walk(node)))
            self._steps[function, owner] = list(dict.fromkeys(helpers)), loops
        return self._steps[function, owner]

    def _functions(self, value: Any) -> list[FunctionType]:
        """The submission's own code that a global holds."""
        if self._is_own(function := undecorated(value)):
            return [function]
        return list(self.methods(value if isinstance(value, type) else type(value)).values())

    def _global(self, name: str, value: Any) -> SimpleNamespace:
        if not callable(value):
            return SimpleNamespace(name=name, kind="undefined" if value is _UNDEFINED else "data")
        if (name, id(value)) not in self._globals:
            functions = self._functions(value)
            used, loops = self._reach(functions, None) if functions else ({}, False)
            self._globals[name, id(value)] = SimpleNamespace(
                name=name,
                kind="function",
                parameters=_required(value),
                uses=[other for other in used if other != name],
                loops=loops,
            )
        return self._globals[name, id(value)]

    def _uses(self, function: FunctionType) -> dict[str, Any]:
        """The globals that the function itself reads, `f` in `utils.f` among them."""
        if function not in self._used:
            found: dict[str, Any] = {}
            for code in _codes(function.__code__):
                value: Any = None
                for step in dis.get_instructions(code):
                    name = step.argval
                    if step.opname == "LOAD_GLOBAL":
                        value = function.__globals__.get(name, _UNDEFINED)
                    elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and self._is_module(value):
                        value = vars(value).get(name, _UNDEFINED)
                    else:
                        value = None
                        continue
                    if not self._is_foreign(name, value):
                        found[name] = value
            self._used[function] = found
        return self._used[function]

    def _is_foreign(self, name: str, value: Any) -> bool:
        """Whether a global is a module, is built in or comes from a library."""
        if value is _UNDEFINED:
            return hasattr(builtins, name)
        if name.startswith("__") or isinstance(value, ModuleType | Nothing):
            return True
        if isinstance(value, BuiltinFunctionType | np.ufunc):
            return True
        if any(vars(module).get(name, _UNDEFINED) is value for module in _CONSTANTS_OF):
            return True
        home = sys.modules.get(str(getattr(value, "__module__", "")))
        offered = vars(home).values() if home and not self._is_module(home) else ()
        return any(value is other for other in offered)

    def _is_own(self, value: Any) -> bool:
        return isinstance(value, FunctionType) and value.__code__.co_filename in self._cells

    def _is_module(self, value: Any) -> bool:
        return isinstance(value, ModuleType) and any(vars(value) is n for n in self._namespaces)

    def _node(self, function: FunctionType) -> _Node | None:
        code = function.__code__
        if code.co_filename not in self._nodes:
            # The tree that was run has been rewritten, so the text is parsed anew.
            tree = replace(self._cells[code.co_filename]).parsed
            parts = ast.walk(tree) if isinstance(tree, ast.Module) else ()
            self._nodes[code.co_filename] = [node for node in parts if isinstance(node, _Node)]
        for node in self._nodes[code.co_filename]:
            line = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
            if (line, getattr(node, "name", "<lambda>")) == (code.co_firstlineno, code.co_name):
                return node
        return None

    def _comments(self, function: FunctionType) -> str:
        """Those just above the definition, and those between it and its first statement."""
        code, node = function.__code__, self._node(function)
        lines = [line.strip() for line in self._cells[code.co_filename].lines]
        first = code.co_firstlineno - 1
        last = node.body[0].lineno - 1 if isinstance(node, ast.FunctionDef) else first
        while 0 < first <= len(lines) and lines[first - 1].startswith("#"):
            first -= 1
        return "\n".join(line.lstrip("# ") for line in lines[first:last] if line.startswith("#"))


def _codes(code: CodeType) -> Iterator[CodeType]:
    """With those of the functions and comprehensions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _parameter_names(function: FunctionType) -> tuple[str, ...]:
    return function.__code__.co_varnames[: function.__code__.co_argcount]


def _required(value: Any) -> list[str]:
    try:
        found = inspect.signature(undecorated(value)).parameters.values()
    except (TypeError, ValueError):
        return []
    plain = (p for p in found if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
    return [p.name for p in plain if p.default is p.empty][inspect.ismethod(value) :]


def _with_sources(names: set[str], node: _Node) -> set[str]:
    """If `self.f` is called, then so is `f` after `self.f = f`."""
    return names | _renamed(names, _assignments(node))


def _renamed(called: set[str], sources: Iterable[tuple[str | None, str]]) -> set[str]:
    """What is called, itself or by a method, in terms of the source that each name stands for."""
    parts = [callee.rpartition(".") for callee in called]
    found = set()
    for name, source in sources:
        found |= {source} if name in called else set()
        found |= {f"{source}.{method}" for holder, _, method in parts if holder == name}
    return found


def _assignments(node: _Node) -> Iterator[tuple[str, str]]:
    """Each target with its value, also from `self.f, self.g = f, g`."""
    for part in ast.walk(node):
        match part:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                yield from zip(map(ast.unparse, targets), map(ast.unparse, values), strict=False)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                yield ast.unparse(target), ast.unparse(value)


def _outputs(node: _Node) -> list[str]:
    if isinstance(node, ast.Lambda):
        values = [node.body]
    else:
        parts = (part for statement in node.body for part in outside_functions(statement))
        values = [part.value for part in parts if isinstance(part, ast.Return) and part.value]
    if not values:
        return []
    last = _names(values[-1])
    longer = (names for names in map(_names, _switched(node)) if names[:-1] == last)
    return next(longer, last) if len(last) > 1 else last


def _switched(node: _Node) -> Iterator[ast.expr]:
    """What it returns on request, as in `if hessian: return f, g, H`."""
    given = [*node.args.posonlyargs, *node.args.args]
    defaults = [None] * (len(given) - len(node.args.defaults)) + node.args.defaults
    switches = {
        p.arg
        for p, default in zip(given, defaults, strict=True)
        if default is None or ("hess" in p.arg.lower() and ast.unparse(default) == "False")
    }
    for statement in node.body if isinstance(node, ast.FunctionDef) else ():
        match statement:
            case ast.If(ast.Name(name), [*_, ast.Return(ast.expr() as value)]) if name in switches:
                yield value


def _names(value: ast.expr) -> list[str]:
    return [*map(_name, value.elts if isinstance(value, ast.Tuple | ast.List) else [value])]


def _name(value: ast.expr) -> str:
    conversions = _CONVERSIONS.split()
    match value:
        case ast.Attribute(inner, "T") | ast.BinOp(inner, ast.Add() | ast.Sub(), ast.Constant()):
            return _name(inner)
        case ast.Name(name) | ast.Attribute(_, name):
            return name
        case ast.Call(
            ast.Name(name) | ast.Attribute(ast.Name("np" | "numpy" | "copy"), name), [inner, *_]
        ) if name in conversions:
            return _name(inner)
        case ast.Call(ast.Attribute(inner, name)) if name in conversions:
            return _name(inner)
    return ""
