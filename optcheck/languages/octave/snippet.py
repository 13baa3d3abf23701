"""A finding's inputs and calls, translated from Python to Octave."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from oracles.conventions.expressions import AS_ASKED
from oracles.conventions.model import Call
from oracles.suites import Failure, Task

_OPERATORS = {ast.Add: ("+", 1), ast.Sub: ("-", 1), ast.Mult: (".*", 2), ast.Div: ("./", 2)}
_SUM, _PRODUCT, _SIGN, _POWER, _ATOM = 1, 2, 3, 4, 5
_CONSTANTS = {"np.inf": "Inf", "np.nan": "NaN", "inf": "Inf", "nan": "NaN", "np.pi": "pi"}
_SAME = ("abs", "max", "min", "sum", "diag", "sqrt", "exp", "expm1", "log", "log1p", "tanh", "eye")
_TOGETHER = {
    "fg": f"fg = @(x) feval({AS_ASKED}, {{f(x), grad(x)}});",
    "fgh": f"fgh = @(x) feval({AS_ASKED}, {{f(x), grad(x), hess(x)}});",
}


class _Untranslatable(Exception):
    pass


def in_octave(failure: Failure, task: Task, call: Call, outputs: Sequence[str]) -> Failure:
    """With a snippet that makes the failing calls. If that cannot be written, with none."""
    try:
        inputs = assignments(failure.inputs)
    except _Untranslatable:
        return replace(failure, snippet="")
    targets = f"[{', '.join(outputs)}] = " if len(outputs) > 1 else ""
    plain = {name: name for name in task.parameters}
    calls = dict.fromkeys(
        targets + _filled(call.source, given)
        for given in list(_calls(failure.snippet, task, plain)) or [plain]
    )
    lines = ["% Octave or MATLAB. Compare the result with what was expected.", inputs, *calls, ""]
    return replace(failure, inputs=inputs, snippet="\n".join(lines))


def own_in_octave(failure: Failure, task: Task, outputs: Sequence[str], setup: str) -> Failure:
    """The same for a task with a learnt convention, whose call is in Octave already."""
    assert task.convention is not None
    call = task.convention.call
    names = {name: name for name in (*task.parameters, *call.parameters)}
    # Only what follows its `solve` is Python throughout.
    replay = re.split(r"return SimpleNamespace.*\n", failure.snippet)[-1]
    failure = replace(failure, snippet=replay)
    failure = in_octave(
        failure, replace(task, parameters=tuple(names)), call, outputs[: call.outputs]
    )
    if not failure.snippet:
        return failure
    vectors = re.findall(r"(?m)^(x0|b|c) = \[", failure.inputs) if call.vectors == "row" else []
    extra = [f"{name} = {name}';" for name in vectors]
    extra += [_TOGETHER[name] for name in _TOGETHER if name in names]
    extra += [f"% Let {own} stand for {ours}." for own, ours in call.replaced.items()]
    inputs = "\n".join([*[setup] * bool(setup), failure.inputs, *extra])
    return replace(failure, snippet=failure.snippet.replace(failure.inputs, inputs))


def assignments(python: str) -> str:
    lines = []
    for statement in ast.parse(python).body:
        match statement:
            case ast.Assign([ast.Name(name)], value):
                lines.append(f"{name} = {_text(value, indent=len(name) + 4)};")
            case _:
                raise _Untranslatable
    return "\n".join(lines)


def _filled(source: str, given: Mapping[str, str]) -> str:
    function, bracket, arguments = source.partition("(")
    return function + bracket + re.sub(r"\w+", lambda word: given.get(word[0], word[0]), arguments)


def _calls(python: str, task: Task, plain: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """The arguments of each call in a Python snippet, if they are inputs or numbers."""
    statements = (s for s in ast.parse(python).body if not isinstance(s, ast.FunctionDef))
    for node in (node for statement in statements for node in ast.walk(statement)):
        match node:
            case ast.Call(ast.Name(name), given, named) if name in ("solve", task.function):
                changes = dict(zip(task.parameters, given, strict=False))
                changes |= {keyword.arg or "": keyword.value for keyword in named}
                used = (n for value in changes.values() for n in ast.walk(value))
                if all(n.id in plain for n in used if isinstance(n, ast.Name)):
                    with suppress(_Untranslatable):
                        yield {**plain, **{key: _text(value) for key, value in changes.items()}}


def _text(node: ast.expr, least: int = 0, indent: int = 0) -> str:
    """In brackets if it binds less tightly than `least`."""
    text, binding = _array(node, indent) or _operation(node) or _term(node)
    return text if binding >= least else f"({text})"


def _array(node: ast.expr, indent: int) -> tuple[str, int] | None:
    match node:
        case ast.Call(ast.Attribute(_, "array"), [inner]):
            return _array(inner, indent)
        case ast.List([ast.List(), *_] as rows):
            cells = [[_text(cell) for cell in getattr(row, "elts", ())] for row in rows]
            gap = ";\n" + " " * indent if sum(map(len, cells)) > 6 else "; "
            return f"[{gap.join(map(', '.join, cells))}]", _ATOM
        case ast.List(entries):
            return f"[{'; '.join(map(_text, entries))}]", _ATOM
    return None


def _operation(node: ast.expr) -> tuple[str, int] | None:
    match node:
        case ast.BinOp(ast.BinOp(ast.BinOp(k, ast.Mult(), u), ast.MatMult(), A), ast.MatMult(), v):
            factors = (_text(k, _PRODUCT), f"{_text(u, _ATOM)}'", _text(A, _SIGN), _text(v, _SIGN))
            return " * ".join(factors), _PRODUCT
        case ast.BinOp(ast.Name(matrix), ast.MatMult(), right) if matrix.isupper():
            return f"{matrix} * {_text(right, _SIGN)}", _PRODUCT
        case ast.BinOp(ast.Attribute(ast.Name(matrix), "T"), ast.MatMult(), right):
            return f"{matrix}' * {_text(right, _SIGN)}", _PRODUCT
        case ast.BinOp(left, ast.Pow(), right):
            return f"{_text(left, _ATOM)}.^{_text(right, _ATOM)}", _POWER
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            sign, binding = _OPERATORS[type(operator)]
            by_number = isinstance(left if sign == ".*" else right, ast.Constant)
            sign = sign.lstrip(".") if by_number else sign
            return f"{_text(left, binding)} {sign} {_text(right, binding + 1)}", binding
        case ast.UnaryOp(ast.USub(), operand):
            return f"-{_text(operand, _POWER)}", _SIGN
    return None


def _term(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Name() | ast.Attribute() if ast.unparse(node) in _CONSTANTS:
            return _CONSTANTS[ast.unparse(node)], _ATOM
        case ast.Name(name):
            return name, _ATOM
        case ast.Constant(int() | float() as number):
            return repr(number).removesuffix(".0"), _ATOM
        case ast.Subscript(ast.Name(name), ast.Constant(int() as index)):
            return f"{name}({index + 1})", _ATOM
        case ast.Subscript(value, index) if ast.unparse(index) == "(:, None)":
            return _text(value, _ATOM), _ATOM
        case ast.Lambda(parameters, body):
            return f"@({ast.unparse(parameters)}) {_text(body)}", 0
        case ast.Call(ast.Attribute(value, "copy"), []):
            return _text(value, _ATOM), _ATOM
        case ast.Call(ast.Attribute(_, "logaddexp"), [first, second]):
            difference = _text(ast.BinOp(first, ast.Sub(), second))
            return f"max({_text(first)}, {_text(second)}) + log1p(exp(-abs({difference})))", _SUM
        case ast.Call(ast.Name(name) | ast.Attribute(_, name), given, []) if name in _SAME:
            return f"{name}({', '.join(map(_text, given))})", _ATOM
    raise _Untranslatable
