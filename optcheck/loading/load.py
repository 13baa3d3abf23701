"""From a folder of files to a function that takes the contract's arguments."""

import ast
import builtins
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from .calling import function_call, method_call, source_of
from .choosing import Candidate, choose, choose_together, is_stub
from .forbidden import Watch
from .importing import Importer
from .journal import Journal
from .order import Order
from .problem import Problem, Unusable
from .rewriting import WATCH
from .sources import Cell, Source
from .template import TemplateSolver


def load_solver(order: Order, journal: Journal) -> tuple[Callable[..., Any], str]:
    """The solver, and the source with which a snippet gets at it. Raises Unusable."""
    watch = Watch(order.forbidden, lambda name: journal.report("forbidden", name))
    setattr(builtins, WATCH, watch)
    submission = _Submission(order, journal)
    if order.signatures:
        solver, setup = submission.template()
    elif order.adapter is None:
        solver, setup = submission.direct()
    else:
        solver, setup = submission.adapted(order.adapter)
    watch.active = True
    # The student's name for the solver may be no more than another name for scipy's.
    for value in submission.fetched:
        watch(value)
    return solver, setup


class _Submission:
    def __init__(self, order: Order, journal: Journal) -> None:
        self._order, self._journal = order, journal
        self._importer = Importer(order, journal)
        self.fetched: list[Any] = []

    def direct(self) -> tuple[Callable[..., Any], str]:
        order = self._order
        found = self._find(order.function or order.name, near=order.function is None)
        value = self._fetch(found)
        if not callable(value) or (found.method and not hasattr(value, found.method)):
            kind = type(value).__name__
            message = f"In {found.source.name}, {found.title} ends up as a {kind}, not a function."
            raise Unusable("no-function", message)
        call = (
            method_call(value, found.method, order) if found.method else function_call(value, order)
        )
        if order.function is None and found.title != order.name:
            self._journal.report(
                "deviation", f"{found.title} was taken for the function {order.name}."
            )
        for deviation in call.deviations:
            self._journal.report("deviation", deviation)
        if not (wrapper := source_of(call, order)):
            return value, _import_line(found, order.name)
        namespace = {"submitted": value}
        exec(compile(wrapper, "<call>", "exec"), namespace)
        return namespace[order.name], f"{_import_line(found, 'submitted')}\n\n{wrapper}"

    def template(self) -> tuple[Callable[..., Any], str]:
        """An adapter gives those functions that it defines, and the submission the others."""
        order = self._order
        names = [signature.partition("(")[0] for signature in order.signatures]
        adapter, source = self._run_adapter(order.adapter) if order.adapter else ({}, "")
        found: dict[str, tuple[Callable[..., Any], Callable[[str], str]]] = {
            name: (adapter[name], partial(_renaming, name))
            for name in names
            if callable(adapter.get(name))
        }
        if order.adapter and not found:
            raise Unusable("bad-adapter", f"The adapter must define {' or '.join(names)}.")
        wanted = {name: name for name in names if name not in found}
        if order.function and names[0] in wanted:
            wanted[names[0]] = order.function
        problems: dict[str, Problem] = {}
        for name, candidate in self._find_together(wanted, required=not found).items():
            try:
                found[name] = self._function(candidate), partial(_import_line, candidate)
            except Unusable as unusable:
                if unusable.problem.kind == "missing-package":
                    raise
                problems[name] = unusable.problem
        if not found:
            raise Unusable.of(next(iter(problems.values())))
        reasons = {name: problem.message for name, problem in problems.items()}
        solver = TemplateSolver(order.signatures, found, reasons)
        for deviation in solver.deviations:
            self._journal.report("deviation", deviation)
        return solver, f"{source}\n{solver.setup}".strip()

    def _find_together(self, wanted: dict[str, str], *, required: bool) -> dict[str, Candidate]:
        """For each of the template's names, the function that goes by the wanted one."""
        try:
            with self._journal.doing("import"):
                chosen, notes = choose_together(self._sources(), list(wanted.values()))
        except Unusable:
            if required:
                raise
            return {}
        for note in notes:
            self._journal.note(note)
        for name, candidate in chosen.items():
            self._journal.report("file", candidate.source.name)
            if candidate.name != name:
                self._journal.report(
                    "deviation", f"{candidate.name} was taken for the function {name}."
                )
        template_names = {sought: name for name, sought in wanted.items()}
        for candidate in chosen.values():
            self._importer.want(candidate.source, candidate.name)
        return {template_names[sought]: candidate for sought, candidate in chosen.items()}

    def _function(self, found: Candidate) -> Callable[..., Any]:
        if found.broken:
            raise Unusable.of(found.broken)
        where = f"In {found.source.name}, {found.name}"
        if is_stub(found):
            raise Unusable("no-function", f"{where} is still to be written.")
        if not callable(value := self._fetch(found)):
            raise Unusable("no-function", f"{where} is a {type(value).__name__}, not a function.")
        return value

    def adapted(self, adapter: str) -> tuple[Callable[..., Any], str]:
        namespace, setup = self._run_adapter(adapter)
        solver = namespace.get(self._order.name)
        if not callable(solver):
            signature = f"{self._order.name}({', '.join(self._order.parameters)})"
            raise Unusable("bad-adapter", f"The adapter must define {signature}.")
        return solver, setup

    def _run_adapter(self, adapter: str) -> tuple[dict[str, Any], str]:
        cell = Cell("<adapter>", "the adapter", adapter)
        if isinstance(cell.parsed, Problem):
            raise Unusable("bad-adapter", cell.parsed.message, cell.parsed.lines)
        self._journal.register(cell)
        wanted = [self._order.function] if self._order.function else []
        names, imports = {}, []
        for name in dict.fromkeys([*wanted, *_asked_for(cell.parsed)]):
            found = self._find(name, near=False)
            names[found.name] = self._fetch(found)
            imports.append(_import_line(found, found.name))
        if not names:
            self._importer.install()
        namespace = {"__name__": "adapter", "np": np, "submission": SimpleNamespace(**names)}
        try:
            exec(compile(cell.parsed, cell.filename, "exec"), namespace)
        except Unusable:
            raise
        except BaseException as error:
            summary, lines, cause = self._journal.explain(error)
            raise Unusable.of(
                cause or Problem("bad-adapter", f"The adapter {summary}.", lines)
            ) from None
        gathered = f"submission = types.SimpleNamespace({', '.join(f'{n}={n}' for n in names)})"
        return namespace, "\n".join(["import types", *imports, gathered, "", adapter.strip()])

    def _sources(self) -> list[Source]:
        return [self._importer.source(Path(self._order.root, n)) for n in self._order.files]

    def _find(self, wanted: str, *, near: bool) -> Candidate:
        with self._journal.doing("import"):
            found, note = choose(self._sources(), wanted, near=near)
        self._journal.report("file", found.source.name)
        if note:
            self._journal.note(note)
        if found.broken:
            raise Unusable.of(found.broken)
        return found

    def _fetch(self, found: Candidate) -> Any:
        if not self.fetched:
            self._importer.install(found.source.path.parent)
        namespace = vars(self._importer.load(found.source, found.name))
        if found.name not in namespace:
            fallback = (
                f"{found.source.name} did not reach the definition of {found.name} when it was run."
            )
            raise Unusable.of(
                self._journal.undefined.get(found.name, Problem("import-error", fallback))
            )
        self.fetched.append(namespace[found.name])
        return namespace[found.name]


def _asked_for(adapter: ast.Module) -> list[str]:
    """The names after `submission.`, in the order of the text."""
    uses = [
        node
        for node in ast.walk(adapter)
        if isinstance(node, ast.Attribute)
        and isinstance(node.value, ast.Name)
        and node.value.id == "submission"
    ]
    return [node.attr for node in sorted(uses, key=lambda node: (node.lineno, node.col_offset))]


def _renaming(name: str, alias: str) -> str:
    return f"{alias} = {name}" * (alias != name)


def _import_line(found: Candidate, alias: str) -> str:
    source, name = found.source, found.name
    if source.is_notebook:
        line = f"# Run this in {source.path.name!r}, after the cell that defines {name}."
        return line if alias == name else f"{line}\n{alias} = {name}"
    if source.stem.isidentifier() and source.path.suffix == ".py":
        return f"from {source.stem} import {name}" + f" as {alias}" * (alias != name)
    return f"import runpy\n{alias} = runpy.run_path({source.path.name!r})[{name!r}]"
