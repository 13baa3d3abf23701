"""Making a call that is given as source, such as `Descent(f, tol).run(x0)`."""

import ast
import builtins
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType
from typing import Any

import numpy as np

_HEAD, _KEEP = "__head__", "__keep__"
_ABSENT = object()


def scope_of(namespace: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """What a call may name. As globals, the values are seen from within a lambda too."""
    return {"np": np, **namespace, **values}


def evaluate(
    source: str, namespace: Mapping[str, Any], values: Mapping[str, Any]
) -> tuple[Any, Any]:
    """The result, and the instance if the call is of the form `Class(...).method(...)`."""
    code, head = _compiled(source)
    instances = [None]

    def keep(instance: Any) -> Any:
        instances.append(instance)
        return instance

    scope = scope_of(namespace, values) | {_KEEP: keep}
    if head:
        # The solver may itself be called `grad` or `step`, like one of the values.
        scope[_HEAD] = namespace[head] if head in namespace else eval(head, scope)
    return eval(code, scope), instances[-1]


@lru_cache(maxsize=64)
def _compiled(source: str) -> tuple[CodeType, str | None]:
    """The code, and the name with which the call begins."""
    tree = ast.parse(source.strip(), "<call>", "eval")
    node, head = tree.body, None
    while isinstance(node, ast.Call | ast.Attribute | ast.Subscript):
        node = node.func if isinstance(node, ast.Call) else node.value
    if isinstance(node, ast.Name) and node is not tree.body:
        head, node.id = node.id, _HEAD
    match tree.body:
        case ast.Call(ast.Attribute(ast.Call()) as method):
            method.value = ast.Call(ast.Name(_KEEP, ast.Load()), [method.value], [])
    return compile(ast.fix_missing_locations(tree), "<call>", "eval"), head


@contextmanager
def replacing(values: Mapping[str, Any], namespaces: Sequence[dict[str, Any]]) -> Iterator[None]:
    """Replace globals of the submission's modules. The first that has a name says what it is."""
    changes = [
        (space, key, space.get(key, _ABSENT), value)
        for name, value in values.items()
        for space, key in _holders(name, namespaces)
    ]
    # A name that is asked for wins over another name for the same function.
    changes.sort(key=lambda change: values.get(change[1], _ABSENT) is change[3])
    for space, key, _, value in changes:
        space[key] = value
    try:
        yield
    finally:
        for space, key, before, _ in changes:
            if before is _ABSENT:
                space.pop(key, None)
            else:
                space[key] = before


def _holders(
    name: str, namespaces: Sequence[dict[str, Any]]
) -> Iterator[tuple[dict[str, Any], str]]:
    original = next((space[name] for space in namespaces if name in space), _ABSENT)
    for space in namespaces:
        if space.get(name) is original or (name not in space and not hasattr(builtins, name)):
            yield space, name
        # A function may have been imported under another name. Equal numbers are no such case.
        if callable(original):
            yield from ((space, k) for k, v in space.items() if v is original and k != name)
