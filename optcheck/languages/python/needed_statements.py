"""Which top-level statements a solver depends on, judged by the names in them."""

import ast
import re
from collections.abc import Iterator, Sequence

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
_SCOPES = (*DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def outside_functions(node: ast.AST) -> Iterator[ast.AST]:
    """A node and its parts, without entering another scope."""
    # Without recursion, since a sum of a thousand terms is nested as deep.
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, _SCOPES):
            waiting += reversed(list(ast.iter_child_nodes(node)))


def bound_names(statement: ast.stmt) -> set[str]:
    names = set()
    for node in outside_functions(statement):
        if isinstance(node, DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def needed(statements: Sequence[ast.stmt], wanted: set[str]) -> set[ast.stmt]:
    """Definitions, imports, and whatever sets a wanted name or a name that leads to one."""
    setters = {
        s.name: {name for n in ast.walk(s) if isinstance(n, ast.Global) for name in n.names}
        for s in statements
        if isinstance(s, ast.FunctionDef)
    }
    imported = {name for s in statements if isinstance(s, IMPORTS) for name in bound_names(s)}
    changes = {s: _changed_names(s, setters, imported) for s in statements}
    names, kept = set(wanted), set[ast.stmt]()
    while added := {s for s, changed in changes.items() if changed & names} - kept:
        kept |= added
        names |= {name for statement in added for name in _used_names(statement)}
    return kept | {s for s in statements if _is_setup(s)}


def exported(statements: Sequence[ast.stmt], other_code: str) -> set[str]:
    """The functions, classes and constants that other files may be using."""
    words = set(re.findall(r"\w+", other_code))
    plain = (*DEFINITIONS, ast.Assign, ast.AnnAssign)
    return {name for s in statements if isinstance(s, plain) for name in bound_names(s) & words}


def _is_setup(statement: ast.stmt) -> bool:
    return any(
        isinstance(node, (*DEFINITIONS, *IMPORTS))
        or (
            isinstance(node, ast.Attribute)
            and node.attr == "path"
            and ast.unparse(node) == "sys.path"
        )
        for node in outside_functions(statement)
    )


def _changed_names(
    statement: ast.stmt, setters: dict[str, set[str]], imported: set[str]
) -> set[str]:
    names = bound_names(statement)
    for node in outside_functions(statement):
        match node:
            case ast.Subscript(value=ast.Name(name), ctx=ast.Store()):
                names.add(name)
            case ast.Attribute(value=ast.Name(name), ctx=ast.Store()):
                names.add(name)
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name)))) if name not in imported:
                names.add(name)
            case ast.Call(ast.Name(name)):
                names |= setters.get(name, set())
    return names


def _used_names(statement: ast.AST) -> set[str]:
    """The global names that a statement reads, also from within its functions."""
    used: set[str] = set()
    waiting = [(statement, frozenset[str]())]
    while waiting:
        node, local = waiting.pop()
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            used |= {node.id} - local
        elif isinstance(node, ast.FunctionDef | ast.Lambda):
            waiting.append((node.args, local))
            body = node.body if isinstance(node.body, list) else []
            own = {a.arg for a in ast.walk(node.args) if isinstance(a, ast.arg)}
            own |= {name for part in body for name in bound_names(part)}
            local |= own - {n for g in ast.walk(node) if isinstance(g, ast.Global) for n in g.names}
        waiting += [(child, local) for child in ast.iter_child_nodes(node)]
    return used
