"""Running a file one statement at a time, so that a failing experiment costs nothing."""

import __future__

import ast
import copy
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from typing import Any

from ..problem import Problem, Unusable
from . import removed_names
from .journal import Journal
from .needed_statements import IMPORTS, bound_names, exported, needed
from .request import Request
from .rewriting import rewritten
from .sources import Cell, Source

_MOST_NOTED = 3


def run_source(
    source: Source, namespace: dict[str, Any], wanted: set[str], request: Request, journal: Journal
) -> None:
    """Fill a module's namespace. `wanted` are the names that the caller will look for."""
    _prepare(source, journal)
    statements = [
        (cell, part)
        for cell, whole in source.statements
        for part in _parts(whole, source.is_notebook or bool(wanted & bound_names(whole)))
    ]
    kept = None
    if request.lean:
        nodes = [statement for _, statement in statements]
        others = "\n".join(c.text for c in journal.cells.values() if c not in source.cells)
        kept = needed(nodes, wanted | exported(nodes, others))
    flags = failures = 0
    for cell, statement in statements:
        place = f"{cell.place}, line {statement.lineno}"
        if place in request.skip or (kept is not None and statement not in kept):
            reason = Problem("import-error", f"{place} had to be skipped.")
            journal.undefined |= dict.fromkeys(bound_names(statement) - namespace.keys(), reason)
            continue
        if isinstance(statement, ast.ImportFrom) and statement.module == "__future__":
            flags |= getattr(getattr(__future__, statement.names[0].name, 0), "compiler_flag", 0)
        try:
            tree = rewritten(statement, cell.text, watch=bool(request.forbidden))
            code = compile(tree, cell.filename, "exec", flags, dont_inherit=True)
            with nullcontext() if _is_instant(statement) else journal.doing("work", place):
                exec(code, namespace)
            removed_names.complete_star_import(statement, source, namespace)
        except BaseException as error:
            problem, note = _failure(error, cell, place, journal)
            names = bound_names(statement)
            journal.undefined |= dict.fromkeys(names - namespace.keys(), problem)
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                # An earlier draft must not be judged in place of the one that failed.
                namespace.pop(statement.name, None)
                journal.undefined[statement.name] = problem
            if (failures := failures + 1) <= _MOST_NOTED:
                journal.note(note)
    if failures > _MOST_NOTED:
        journal.note(f"{failures - _MOST_NOTED} more statements of {source.name} failed.")


def _prepare(source: Source, journal: Journal) -> None:
    if source.unreadable:
        raise Unusable.of(source.unreadable)
    for note in source.notes:
        journal.note(note)
    for cell in source.cells:
        journal.register(cell)
        if isinstance(cell.parsed, Problem):
            if not source.is_notebook:
                raise Unusable.of(cell.parsed)
            journal.note(f"{cell.parsed.message} The cell was skipped.")
            journal.undefined |= dict.fromkeys(cell.seems_to_define, cell.parsed)
        elif cell.writes:
            with suppress(OSError):
                (source.path.parent / cell.writes).write_text(cell.text, encoding="utf-8")


def _parts(statement: ast.stmt, as_main: bool) -> Iterator[ast.stmt]:
    """An import gives what it can. A main block is entered in a notebook, or for the solver."""
    if isinstance(statement, IMPORTS):
        for alias in statement.names:
            part = copy.copy(statement)
            part.names = [alias]
            yield part
    elif as_main and _is_main_block(statement):
        assert isinstance(statement, ast.If)
        for inner in statement.body:
            yield from _parts(inner, as_main)
    else:
        yield statement


def _is_main_block(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and ast.unparse(statement.test) == "__name__ == '__main__'"


def _is_instant(statement: ast.stmt) -> bool:
    """Not worth two messages to the grader."""
    plain_function = isinstance(statement, ast.FunctionDef) and not statement.decorator_list
    text = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return plain_function or text


def _failure(error: BaseException, cell: Cell, place: str, journal: Journal) -> tuple[Problem, str]:
    """Why the statement's names are missing, and a note for the student."""
    if isinstance(error, SyntaxError) and error.filename == cell.filename:
        error = Unusable.of(cell.syntax_error(error))
    if isinstance(error, Unusable):
        return error.problem, f"{place} was skipped. {error.problem.message}"
    summary, lines, cause = journal.explain(error)
    problem = cause or Problem("import-error", f"{place} {summary}.", lines)
    # An earlier statement that lies behind this one has a note of its own.
    summary = summary.removesuffix(f". {problem.message}")
    return problem, f"{place} {summary.rstrip('.')}. Loading went on with the next statement."
