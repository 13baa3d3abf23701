"""Finding the solver among a submission's files, without running any of them."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from ...phrases import listed
from ..file_names import PREFERRED, SET_ASIDE, SEVERAL
from ..near_names import is_near
from ..problem import Problem, Unusable
from .needed_statements import outside_functions
from .sources import Source
from .template import OTHER_NAMES

_CALLS_OF_A_STUB = {
    *("copy", "array", "asarray", "astype", "zeros", "zeros_like", "len", "dict", "print"),
    *("defaultdict", "get_line_search_tool"),
}
RUN_METHODS = ("solve", "run", "minimize", "minimise", "optimize", "optimise", "fit", "__call__")


@dataclass(frozen=True)
class Candidate:
    source: Source
    name: str
    """A top-level name."""
    method: str | None = None
    borrowed: bool = False
    """It is imported, or its body is empty."""
    broken: Problem | None = None
    is_stub: bool = False
    """Its last definition is still as the starter file left it."""

    @property
    def title(self) -> str:
        return f"{self.name}.{self.method}" if self.method else self.name


def choose(sources: Sequence[Source], wanted: str, *, near: bool) -> tuple[Candidate, str | None]:
    """The solver, and a note if there was a choice. With `near` a similar name will do."""
    word = wanted.rpartition(".")[2]
    mentioning = [s for s in sources if any(word in cell.text for cell in s.cells)]
    found = [c for source in mentioning for c in _candidates(source, wanted, near=False)]
    if near and all(c.is_stub for c in found):
        # The starter is often handed in untouched beside the work. A similar name in the starter
        # itself is more likely to belong to another task.
        elsewhere = [source for source in sources if all(c.source is not source for c in found)]
        similar = [c for source in elsewhere for c in _candidates(source, wanted, near=True)]
        found = [c for c in similar if not c.is_stub] or found or similar
    if not found:
        raise _nothing(sources, wanted)
    best = min(found, key=lambda candidate: _rank(candidate, word))
    rivals = {
        c.title for c in found if c.source is best.source and _rank(c, word) == _rank(best, word)
    }
    if len(rivals) > 1:
        message = (
            f"{best.source.name} has {' and '.join(sorted(rivals))}. Call the solver {wanted}."
        )
        raise Unusable("no-function", message)
    others = sorted({c.source.name for c in found if not c.borrowed} - {best.source.name})
    note = f"{best.source.name} was judged, and not {listed(others)}. {SEVERAL}"
    return best, note if others else None


def choose_together(
    sources: Sequence[Source], names: Sequence[str], methods: Sequence[str] = ()
) -> tuple[dict[str, Candidate], list[str]]:
    """The functions of a template, those of them that there are, and notes on the choice.

    Each practical of a course may hold a copy of an earlier one's function, adapted to other
    needs. So the file that has written most of them leads, and the rest are sought near it.
    An oracle's `methods` count among them.
    """
    offers = {name: _functions(sources, name) for name in names}
    everything = [candidate for found in offers.values() for candidate in found]
    if not everything:
        raise _nothing(sources, " or ".join(names))

    def written(c: Candidate) -> int:
        text = "".join(cell.text for cell in c.source.cells)
        own = sum(other.source is c.source and not other.borrowed for other in everything)
        return own + sum(f"def {method}(" in text for method in methods)

    def lead(c: Candidate) -> tuple[object, ...]:
        rank = _rank(c, c.name)
        return (*rank[:2], c not in offers[names[0]], -written(c), *rank[2:])

    home = min(everything, key=lead).source

    def closeness(c: Candidate) -> tuple[object, ...]:
        apart = c.source.path.parent != home.path.parent
        return c.borrowed, c.source is not home, apart, *_rank(c, c.name)

    chosen = {name: min(found, key=closeness) for name, found in offers.items() if found}
    notes = [
        f"{name} was taken from {best.source.name}, and not {listed(others)}."
        for name, best in chosen.items()
        if (others := sorted({c.source.name for c in offers[name] if _rivals(c, best)}))
    ]
    notes = [" ".join([*notes, SEVERAL])] if notes else []
    return dict(sorted(chosen.items(), key=lambda item: item[1].source is not home)), notes


def _functions(sources: Sequence[Source], name: str) -> list[Candidate]:
    for near, own in product((False, True), (name, *OTHER_NAMES.get(name, ()))):
        mentioning = [s for s in sources if near or any(own in cell.text for cell in s.cells)]
        offered = (c for source in mentioning for c in _candidates(source, own, near=near))
        if found := [candidate for candidate in offered if not candidate.method]:
            return found
    return []


def _rivals(candidate: Candidate, best: Candidate) -> bool:
    return not candidate.borrowed and candidate.source is not best.source


def _rank(candidate: Candidate, word: str) -> tuple[object, ...]:
    source = candidate.source
    return (
        candidate.borrowed,
        bool(SET_ASIDE.search(source.name)),
        candidate.broken is not None,
        candidate.method is not None,
        source.is_notebook,
        not (is_near(source.stem, word) or PREFERRED.search(source.stem)),
        source.name.count("/"),
        source.name.removesuffix(source.path.suffix),
    )


def _candidates(source: Source, wanted: str, *, near: bool) -> list[Candidate]:
    """Of two definitions of a name the later counts, as it does when the file is run."""
    found: dict[str, Candidate] = {}
    for cell in source.cells:
        if isinstance(cell.parsed, Problem):
            for name in cell.seems_to_define:
                if _matches(name, wanted.rpartition(".")[2], near):
                    found[name] = Candidate(source, name, broken=cell.parsed)
            continue
        for node in outside_functions(cell.parsed):
            for name, method, borrowed in _offers(node, wanted, near):
                defines = isinstance(node, ast.FunctionDef | ast.ClassDef)
                candidate = Candidate(source, name, method, borrowed, is_stub=borrowed and defines)
                if defines or candidate.title not in found:
                    found[candidate.title] = candidate
    return list(found.values())


def _offers(node: ast.AST, wanted: str, near: bool) -> Iterator[tuple[str, str | None, bool]]:
    match node:
        case ast.FunctionDef(name) if _matches(name, wanted, near):
            yield name, None, _is_empty(node)
        case ast.Name(name, ast.Store()) if name == wanted:
            yield name, None, False
        case ast.alias(name, alias) if (alias or name) == wanted:
            yield wanted, None, True
        case ast.ClassDef(name):
            methods = {m.name: m for m in node.body if isinstance(m, ast.FunctionDef)}
            named = [m for m in methods if _matches(m, wanted, near) or f"{name}.{m}" == wanted]
            if not named and _matches(name, wanted, near):
                named = [m for m in RUN_METHODS if m in methods][:1]
                if not named and not near:
                    yield name, None, False
            yield from ((name, method, _is_empty(methods[method])) for method in named)


def _matches(name: str, wanted: str, near: bool) -> bool:
    return is_near(name, wanted) if near else name == wanted


def _is_empty(function: ast.FunctionDef) -> bool:
    """As a starter file leaves it: at most, it copies the start and hands it back."""
    plain = ast.Assign | ast.Expr | ast.Pass | ast.Return
    statements = [s for s in function.body if not isinstance(s, ast.Raise)]
    nodes = [node for statement in statements for node in ast.walk(statement)]
    calls = {ast.unparse(n.func).rpartition(".")[2] for n in nodes if isinstance(n, ast.Call)}
    return (
        all(isinstance(statement, plain) for statement in statements)
        and calls <= _CALLS_OF_A_STUB
        and not any(isinstance(node, ast.BinOp | ast.Compare | ast.Lambda) for node in nodes)
    )


def _nothing(sources: Sequence[Source], wanted: str) -> Unusable:
    existing = []
    for source in sources:
        nodes = [n for _, statement in source.statements for n in outside_functions(statement)]
        names = [
            f"{n.name}({ast.unparse(n.args)})" for n in nodes if isinstance(n, ast.FunctionDef)
        ]
        names += [f"class {n.name}" for n in nodes if isinstance(n, ast.ClassDef)]
        existing += [f"{source.name} has {listed(names)}."] if names else []
    broken = [s.unreadable for s in sources if s.unreadable]
    broken += [c.parsed for s in sources for c in s.cells if isinstance(c.parsed, Problem)]
    if broken and not existing:
        return Unusable.of(broken[0])
    found = (
        " ".join(existing[:6]) or f"There is no function in {listed([s.name for s in sources])}."
    )
    unread = f" {broken[0].message}" if broken else ""
    return Unusable("no-function", f"No file defines {wanted}. {found}{unread}")
