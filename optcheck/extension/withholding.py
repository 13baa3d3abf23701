"""The copy of an extension that students may see.

It is put together from the statements that the visible checks need. All else stays behind: hidden
checks, their cases and helpers, tasks that are not assigned, and comments.
"""

import ast
import dis
from collections.abc import Collection, Iterable, Iterator, Mapping
from types import CodeType
from typing import Any

from .loading import WITHHELD, Extension, Made, described

_BINDING = (ast.Assign, ast.FunctionDef, ast.ClassDef)
"""Statements that are sure to give their names a new value."""


def without_hidden(extension: Extension, hidden: Mapping[str, Collection[str]]) -> Extension:
    """`hidden` has the names of the hidden checks of each task that is assigned."""
    made, body = extension.made, [s for s in ast.parse(extension.source).body if not _is_main(s)]

    def statement(thing: object) -> ast.stmt:
        return next(s for s in body if made.lines[id(thing)] <= (s.end_lineno or 0))

    rows = [(draft.name, row) for draft in made.drafts.values() for row in draft.rows]
    shown = [row for task, row in rows if task in hidden and row.name not in hidden[task]]
    secret = [row for _, row in rows if all(row is not other for other in shown)]
    roots = [*shown, *(made.drafts[name] for name in hidden if extension.defines(name))]
    checks = {statement(row) for _, row in rows}
    kept = _needed({statement(root) for root in roots}, body, checks)
    for row in secret:
        if statement(row) in kept:
            raise made.mistake(row, _entangled(row.name, "a visible check needs this statement"))
        for name in _shared(_needed({statement(row)}, body, checks) - kept, kept):
            if any(getattr(made.module, name, None) is draft for draft in made.drafts.values()):
                continue
            how = f"it takes from {name}, which is made together with what a visible check needs"
            raise made.mistake(row, _entangled(row.name, how))
    withheld = [(t, r.name, str(r.aspect)) for t, r in rows if r.name in hidden.get(t, ())]
    parts = [ast.unparse(s) for s in body if s in kept]
    for name in sorted(name for name in hidden if statement(made.drafts[name]) not in kept):
        parts.append(f"from optcheck.extend import existing_task\nexisting_task({name!r})")
    parts += [f"{WITHHELD} = {withheld!r}"] * bool(withheld)
    public = Extension(extension.name, "\n\n".join(parts) + "\n")
    _require_gone(made, secret, shown, public.made)
    _require_same(made, public.made)
    return public


def _entangled(name: str, how: str) -> str:
    return f"the kit cannot leave out {name}, since {how}. Give it statements of its own."


def _needed(roots: set[ast.stmt], body: list[ast.stmt], checks: set[ast.stmt]) -> set[ast.stmt]:
    """The roots, and each statement that makes or changes a value which those use."""
    kept, waiting = set(roots), list(roots)
    bound = {s: set(_bound(s)) for s in body}
    # A check only adds to its task, and leaves the name of the task as it was.
    changed = {s: set() if s in checks else set(_changed(s, body)) for s in body}
    while waiting:
        user = waiting.pop()
        at, later = body.index(user), _read_later(user)
        for name in set(_globals_read(user)):
            # A name such as `cases` may serve for one value after another.
            anew = [i for i, s in enumerate(body) if name in bound[s] and isinstance(s, _BINDING)]
            first = max((i for i in anew if i < at), default=0)
            end = None if name in later else min((i for i in anew if i > at), default=None)
            for other in body[first:end]:
                if other not in kept and name in bound[other] | changed[other]:
                    kept.add(other)
                    waiting.append(other)
    return kept | {s for s in body if isinstance(s, ast.ImportFrom) and s.names[0].name == "*"}


def _read_later(statement: ast.stmt) -> set[str]:
    """The names that its functions look up when they are called."""
    functions = (n for n in ast.walk(statement) if isinstance(n, ast.FunctionDef | ast.Lambda))
    parts = (p for f in functions for p in ([f.body] if isinstance(f, ast.Lambda) else f.body))
    return {n.id for part in parts for n in ast.walk(part) if isinstance(n, ast.Name)}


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


def _changed(statement: ast.stmt, body: list[ast.stmt]) -> Iterator[str]:
    """The names in `cases.append(…)`, `B[0, 0] = …` and `np.random.seed(1)`."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return
    imported = {n for s in body if isinstance(s, ast.Import | ast.ImportFrom) for n in _bound(s)}
    for node in ast.walk(statement):
        match node:
            case ast.Expr(ast.Call(ast.Attribute(_, method) as called)):
                # A test of the teacher's own, as with np.testing, does not change numpy.
                name = _root(called)
                yield from [name] * (name not in imported or method.startswith(("seed", "set")))
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                yield _root(node)


def _root(node: ast.expr) -> str:
    while isinstance(node, ast.Call | ast.Attribute | ast.Subscript):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


def _shared(secret: set[ast.stmt], kept: set[ast.stmt]) -> Iterator[str]:
    """The values that would go out although only the hidden statements use them, or that part."""
    made = {n for s in kept if not isinstance(s, ast.Import | ast.ImportFrom) for n in _bound(s)}
    public, private = ({part for s in side for part in _parts(s)} for side in (kept, secret))
    own = {name for statement in secret for name in _bound(statement)}
    classes = {s.name for s in kept if isinstance(s, ast.ClassDef)}
    for name, part in sorted(private - public):
        is_whole = (name, "") in public or (name not in classes and part.startswith("."))
        uses = [used for other, used in public if other == name]
        is_whole = is_whole or (name not in classes and any(u.startswith(".") for u in uses))
        if name in made - own and not (uses and is_whole):
            yield name


def _parts(statement: ast.stmt) -> Iterator[tuple[str, str]]:
    """Each global that it reads, with the index or attribute that it takes, if any."""
    names, nodes = set(_globals_read(statement)), list(ast.walk(statement))
    taken = {n.value: n for n in nodes if isinstance(n, ast.Subscript | ast.Attribute)}
    for node in nodes:
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in names:
            yield node.id, ast.unparse(taken.get(node, node)).removeprefix(node.id)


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


def _require_same(made: Made, public: Made) -> None:
    """Students must practise on the cases that the visible checks really have."""
    for draft in public.drafts.values():
        for row in draft.rows:
            [old] = (r for r in made.drafts[draft.name].rows if r.name == row.name)
            if described(row.pool.examples) != described(old.pool.examples):
                raise made.mistake(
                    old,
                    f"the kit would give {row.name} other cases. Make them with plain "
                    "assignments, and with a seeded random generator of their own.",
                )


def _contents(values: Iterable[Any], depth: int = 4) -> Iterator[Any]:
    for value in values:
        if isinstance(value, dict | list | tuple) and depth:
            yield from _contents(value.values() if isinstance(value, dict) else value, depth - 1)
        elif type(value).__name__ == "Case":
            yield value
