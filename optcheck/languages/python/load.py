"""From a folder of files to the functions that the grader asked for."""

import ast
import builtins
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..problem import Problem, Unusable
from . import template
from .bodies import Bodies
from .choosing import Candidate, choose, choose_together
from .forbidden import Watch
from .importing import Importer
from .journal import Journal
from .request import Request
from .rewriting import WATCH
from .signatures import defined_names, describe, public_methods
from .snippet import import_line
from .sources import Cell, Source


@dataclass(frozen=True)
class Offer:
    """What has been loaded. loaded_functions.py is the grader's reading of it."""

    namespace: dict[str, Any]
    """In which calls are made."""
    functions: list[SimpleNamespace]
    preamble: str = ""
    """The source that a snippet needs before it imports them."""
    missing: dict[str, str] = field(default_factory=dict)
    gap_takes_functions: bool = False
    broken: list[str] = field(default_factory=list)


def load(request: Request, importer: Importer, journal: Journal) -> Offer:
    """Raises Unusable."""
    watch = Watch(request.forbidden, lambda name: journal.report("forbidden", name))
    setattr(builtins, WATCH, watch)
    submission = _Submission(request, importer, journal)
    if request.whole_file:
        offer = submission.whole(request.whole_file)
    elif request.together:
        offer = submission.template()
    elif request.adapter is None:
        offer = submission.direct(request.names[0])
    else:
        offer = submission.adapted(request.names[0], request.adapter)
    watch.active = True
    # The student's name for the solver may be no more than another name for scipy's.
    for value in submission.fetched:
        watch(value)
    return offer


class _Submission:
    def __init__(self, request: Request, importer: Importer, journal: Journal) -> None:
        self._request, self._importer, self._journal = request, importer, journal
        self.fetched: list[Any] = []

    def whole(self, file: str) -> Offer:
        with self._journal.doing("import"):
            source = self._importer.source(Path(self._request.root, file))
            names = defined_names(source)
        self._importer.install(source.path.parent)
        namespace = vars(self._importer.load(source, *names))
        bodies, functions = Bodies(self._journal.cells, self._importer.namespaces), []
        with self._journal.doing("import"):
            for name in (name for name in names if callable(namespace.get(name))):
                value = namespace[name]
                for method in public_methods(value, bodies) if isinstance(value, type) else [None]:
                    functions.append(_offered(name, describe(name, value, method, bodies), source))
        return Offer(namespace, functions)

    def direct(self, name: str) -> Offer:
        renamed = self._request.function
        found = self._find(renamed or name, near=renamed is None)
        value = self._fetch(found)
        if not callable(value) or (found.method and not hasattr(value, found.method)):
            kind = type(value).__name__
            message = f"In {found.source.name}, {found.title} ends up as a {kind}, not a function."
            raise Unusable("no-function", message)
        if renamed is None and found.title != name:
            self._journal.report("deviation", f"{found.title} was taken for the function {name}.")
        with self._journal.doing("import"):
            signature = describe(found.name, value, found.method)
        stub = {found.name: _not_written(found)} if found.is_stub else {}
        return Offer({found.name: value}, [_offered(name, signature, found.source)], missing=stub)

    def template(self) -> Offer:
        """An adapter gives those functions that it defines, and the submission the others."""
        request, names = self._request, self._request.names
        adapter, source = self._run_adapter(request.adapter) if request.adapter else ({}, "")
        values = {name: adapter[name] for name in names if callable(adapter.get(name))}
        if request.adapter and not values:
            raise Unusable("bad-adapter", f"The adapter must define {' or '.join(names)}.")
        functions = [_offered(name, describe(name, value)) for name, value in values.items()]
        wanted = {name: name for name in names if name not in values}
        if request.function and names[0] in wanted:
            wanted[names[0]] = request.function
        problems: dict[str, Problem] = {}
        for name, found in self._find_together(wanted, required=not values).items():
            try:
                values[name] = self._function(found)
                functions.append(_offered(name, describe(found.name, values[name]), found.source))
            except Unusable as unusable:
                if unusable.problem.kind == "missing-package":
                    raise
                problems[name] = unusable.problem
        if not values:
            raise Unusable.of(next(iter(problems.values())))
        self._load_own_oracle()
        namespace, added = template.complete(request.wanted, values)
        return Offer(
            namespace,
            functions,
            f"{source}\n{added.preamble}".lstrip(),
            {name: problem.message for name, problem in problems.items()} | added.missing,
            added.gap_takes_functions,
            [name for name, problem in problems.items() if problem.kind != "no-function"],
        )

    def _load_own_oracle(self) -> None:
        """A solver may rely on what its author added to the oracles, without importing it."""
        with self._journal.doing("import"):
            beside = (s for s in self._sources() if s.path == Path.cwd() / "oracles.py")
            needs = [(s, template.relied_on(s, self._request.names)) for s in beside]
        for source, names in needs:
            with suppress(Unusable):
                if names:
                    self._importer.load(source, *names)

    def _find_together(self, wanted: dict[str, str], *, required: bool) -> dict[str, Candidate]:
        """For each of the template's names, the function that goes by the wanted one."""
        try:
            with self._journal.doing("import"):
                sought, methods = list(wanted.values()), self._request.methods
                chosen, notes = choose_together(self._sources(), sought, methods)
        except Unusable:
            if required:
                raise
            return {}
        for note in notes:
            self._journal.note(note)
        for name, candidate in chosen.items():
            self._journal.report("file", candidate.source.name)
            if candidate.name not in (name, *template.OTHER_NAMES.get(name, ())):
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
        if found.is_stub:
            raise Unusable("no-function", _not_written(found))
        if not callable(value := self._fetch(found)):
            raise Unusable("no-function", f"{where} is a {type(value).__name__}, not a function.")
        return value

    def adapted(self, name: str, adapter: str) -> Offer:
        namespace, source = self._run_adapter(adapter)
        if not callable(solver := namespace.get(name)):
            raise Unusable("bad-adapter", f"The adapter must define {self._request.wanted[0]}.")
        return Offer({name: solver}, [_offered(name, describe(name, solver))], source)

    def _run_adapter(self, adapter: str) -> tuple[dict[str, Any], str]:
        cell = Cell("<adapter>", "the adapter", adapter)
        if isinstance(cell.parsed, Problem):
            raise Unusable("bad-adapter", cell.parsed.message, cell.parsed.lines)
        self._journal.register(cell)
        wanted = [self._request.function] if self._request.function else []
        names, imports = {}, []
        for name in dict.fromkeys([*wanted, *_asked_for(cell.parsed)]):
            found = self._find(name, near=False)
            names[found.name] = self._fetch(found)
            source = found.source
            imports.append(import_line(source.name, source.is_notebook, found.name, found.name))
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
        return [self._importer.source(Path(self._request.root, n)) for n in self._request.files]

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


def _not_written(found: Candidate) -> str:
    return f"In {found.source.name}, {found.title} is not written: its body computes nothing."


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


def _offered(
    role: str, signature: SimpleNamespace, source: Source | None = None
) -> SimpleNamespace:
    """`role` is the name by which the grader asked for the function."""
    file, is_notebook = (source.name, source.is_notebook) if source else (None, False)
    return SimpleNamespace(role=role, signature=signature, file=file, is_notebook=is_notebook)
