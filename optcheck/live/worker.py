"""The worker for a live solver: Python's usual one, which loads a parcel in place of files."""

import copy
import dis
import inspect
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any

from ..isolation import Limits
from ..isolation.channel import Channel
from ..languages.problem import Unusable
from ..languages.python import template
from ..languages.python.bodies import Bodies
from ..languages.python.importing import Importer
from ..languages.python.journal import Journal
from ..languages.python.load import Offer
from ..languages.python.request import Request
from ..languages.python.signatures import describe, public_methods
from ..languages.python.worker import Worker
from ..languages.python.worker_with_scipy import warm_up
from .check_request import MODULE, WORK
from .unpacking import unpack

__all__ = ["serve", "warm_up"]


def serve(channel: Channel, limits: Limits) -> None:
    _LiveWorker(channel, limits).run()


def _load(request: Request, importer: Importer, journal: Journal) -> Offer:
    with journal.doing("import"):
        importer.install()
        try:
            solvers, others = unpack(Path(request.root), importer, journal)
        except Exception as error:
            summary, lines, cause = journal.explain(error)
            message = (
                cause.message if cause else f"Copying the solver out of the notebook {summary}."
            )
            raise Unusable("import-error", message, lines) from None
        bodies = _LiveBodies(journal.cells, importer.namespaces)
        if request.together:
            return _template(request, vars(solvers[MODULE]) if MODULE in solvers else solvers)
        signatures = [s for name in solvers for s in _signatures(name, solvers[name], bodies)]
    if request.wanted:
        signatures = [s for s in signatures if request.function in (None, s.method)]
    functions = [_offered(request.names[0] if request.wanted else s.name, s) for s in signatures]
    return Offer(others | {name: _afresh(solver) for name, solver in solvers.items()}, functions)


class _LiveWorker(Worker):
    load = staticmethod(_load)


class _LiveBodies(Bodies):
    def called(self, function: Any, owner: type | None, also: Collection[str] = ()) -> set[str]:
        """Python keeps no source after `exec` or at its prompt, but the bytecode shows calls too.

        That `f` is called is all that tells `search(f, a, b)` from a linear program's (f, A, b).
        """
        names = super().called(function, owner, also)
        if not self._is_own(function) or self._node(function):
            return names
        for pair in pairwise(dis.get_instructions(function)):
            null, load = pair if sys.version_info < (3, 13) else pair[::-1]
            if null.opname == "PUSH_NULL" and load.opname.startswith(("LOAD_FAST", "LOAD_DEREF")):
                names = names | {str(load.argval)}
        return names


def _template(request: Request, defined: dict[str, Any]) -> Offer:
    names = {name: template.defined(name, defined) for name in request.names}
    values = {name: defined[own] for name, own in names.items() if own}
    if not values:
        raise Unusable("no-function", f"It defines none of {', '.join(request.names)}.")
    namespace, added = template.complete(request.wanted, values)
    functions = [_offered(name, describe(own, defined[own])) for name, own in names.items() if own]
    return Offer(namespace, functions, added.preamble, added.missing, added.gap_takes_functions)


def _offered(role: str, signature: SimpleNamespace) -> SimpleNamespace:
    return SimpleNamespace(role=role, signature=signature, file=WORK, is_notebook=True)


def _signatures(name: str, solver: Any, bodies: Bodies) -> list[SimpleNamespace]:
    """A class has one for each method. Anything else is described as a plain function."""
    if isinstance(solver, type):
        return [describe(name, solver, method, bodies) for method in public_methods(solver, bodies)]
    inner, bound = _within(solver)
    holder, method = _holder(inner), getattr(inner, "__name__", "__call__")
    if holder is not None and method in bodies.methods(type(holder)):
        signature = describe(name, type(holder), method, bodies)
        signature.method = signature.constructor = None
    else:
        signature = describe(name, inner, None, bodies)
    if inner is not solver:
        # What a partial has fixed is the user's choice, and is not offered to be varied.
        left = {p.name: p.kind for p in describe(name, solver).parameters if p.name not in bound}
        signature.parameters = [p for p in signature.parameters if p.name in left]
        for parameter in signature.parameters:
            parameter.kind = left[parameter.name]
    return [signature]


def _within(solver: Any) -> tuple[Any, set[str]]:
    """The function within any partials, and the keywords that they fix."""
    bound: set[str] = set()
    while isinstance(solver, partial):
        solver, bound = solver.func, bound | solver.keywords.keys()
    return solver, bound


def _holder(function: Any) -> Any:
    """The object whose method it is, or which is itself called."""
    if isinstance(function, MethodType):
        return function.__self__
    return None if inspect.isroutine(function) or isinstance(function, type) else function


def _afresh(solver: Any) -> Callable[..., Any]:
    """Each call finds an object as the user gave it, without the last problem's matrix or path."""
    if isinstance(solver, FunctionType | type):
        return solver

    def call(*arguments: Any, **options: Any) -> Any:
        fresh = solver
        with suppress(TypeError):
            # A module cannot be copied, so each is entered as its own copy.
            fresh = copy.deepcopy(solver, {id(m): m for m in list(sys.modules.values())})
        result = fresh(*arguments, **options)
        return _holder(_within(fresh)[0]) if result is None else result

    return call
