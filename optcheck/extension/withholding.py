"""The copy of an extension that students may see.

It is put together from the statements that the visible checks need. All else stays behind: hidden
checks, their cases and helpers, tasks that are not assigned, and comments.
"""

import ast
import dis
from collections.abc import Collection, Iterable, Iterator, Mapping
from types import CodeType
from typing import Any

from .loading import WITHHELD, Extension, Made


def without_hidden(extension: Extension, hidden: Mapping[str, Collection[str]]) -> Extension:
    """`hidden` has the names of the hidden checks of each task that is assigned."""
    made, body = extension.made, [s for s in ast.parse(extension.source).body if not _is_main(s)]

    def statement(thing: object) -> ast.stmt:
        return next(s for s in body if made.lines[id(thing)] <= (s.end_lineno or 0))

    rows = [(draft.name, row) for draft in made.drafts for row in draft.rows]
    shown = [row for task, row in rows if task in hidden and row.name not in hidden[task]]
    secret = [row for _, row in rows if all(row is not other for other in shown)]
    roots = [*shown, *(made.drafts_of(name)[0] for name in hidden if extension.defines(name))]
    kept = _needed({statement(root) for root in roots}, body, {statement(row) for _, row in rows})
    for row in secret:
        if statement(row) in kept:
            raise made.mistake(row, _entangled(row.name, "a visible check needs this statement"))
    withheld = [(t, r.name, str(r.aspect)) for t, r in rows if r.name in hidden.get(t, ())]
    parts = [ast.unparse(s) for s in body if s in kept]
    for name in sorted(name for name in hidden if statement(made.drafts_of(name)[0]) not in kept):
        parts.append(f"from optcheck.extend import existing_task\nexisting_task({name!r})")
    parts += [f"{WITHHELD} = {withheld!r}"] * bool(withheld)
    public = Extension(extension.name, "\n\n".join(parts) + "\n")
    _require_gone(made, secret, shown, public.made)
    return public


def _entangled(name: str, how: str) -> str:
    return f"the kit cannot leave out {name}, since {how}. Give it statements of its own."


def _needed(roots: set[ast.stmt], body: list[ast.stmt], checks: set[ast.stmt]) -> set[ast.stmt]:
    """The roots, and each statement that makes or changes a name which those use."""
    kept, waiting = set(roots), list(roots)
    while waiting:
        used = set(_globals_read(waiting.pop()))
        for other in (s for s in body if s not in kept):
            # A check only adds to its task, and leaves the name of the task as it was.
            if used & {*_bound(other), *(() if other in checks else _changed(other))}:
                kept.add(other)
                waiting.append(other)
    return kept | {s for s in body if isinstance(s, ast.ImportFrom) and s.names[0].name == "*"}


def _instructions(statement: ast.stmt, *, nested: bool) -> Iterator[dis.Instruction]:
    codes = [compile(ast.Module([statement], []), "<statement>", "exec", dont_inherit=True)]
    for code in codes:
        yield from dis.get_instructions(code)
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType) and nested]


def _globals_read(statement: ast.stmt) -> Iterator[str]:
    found = _instructions(statement, nested=True)
    return (i.argval for i in found if i.opname in ("LOAD_GLOBAL", "LOAD_NAME"))


def _bound(statement: ast.stmt) -> Iterator[str]:
    found = _instructions(statement, nested=False)
    return (i.argval for i in found if i.opname in ("STORE_NAME", "STORE_GLOBAL"))


def _changed(statement: ast.stmt) -> Iterator[str]:
    """The names in `cases.append(…)` and `B[0, 0] = …`."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return
    for node in ast.walk(statement):
        calls = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
        if calls or isinstance(getattr(node, "ctx", None), ast.Store):
            while isinstance(node, ast.Expr | ast.Call | ast.Attribute | ast.Subscript):
                node = node.func if isinstance(node, ast.Call) else node.value
            if isinstance(node, ast.Name):
                yield node.id


def _is_main(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and "__name__" in ast.unparse(statement.test)


def _require_gone(made: Made, secret: list[Any], shown: list[Any], public: Made) -> None:
    """A hidden case may stand in one list or table with the visible ones."""
    visible = {repr(case) for row in shown for case in row.pool.examples}
    left = set(map(repr, _contents(vars(public.module).values())))
    for row in secret:
        if any(repr(case) in left - visible for case in row.pool.examples):
            how = "one of its cases is made together with those of a visible check"
            raise made.mistake(row, _entangled(row.name, how))


def _contents(values: Iterable[Any], depth: int = 4) -> Iterator[Any]:
    for value in values:
        if isinstance(value, dict | list | tuple) and depth:
            yield from _contents(value.values() if isinstance(value, dict) else value, depth - 1)
        elif type(value).__name__ == "Case":
            yield value
