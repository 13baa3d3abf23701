"""The course template's solver, for modules that are loaded in this very process."""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any

from ..languages.python.evaluating import evaluate
from ..languages.python.signatures import describe
from ..languages.python.template import complete, defined
from ..shared_names import our_oracles


def from_namespaces(templates: Sequence[str], namespaces: Sequence[Mapping[str, Any]]) -> Any:
    """A `TemplateSolver`. The first module to have a function gives it."""
    names = [template.partition("(")[0] for template in templates]
    homes = {n: space for n in names for space in reversed(namespaces) if defined(n, space)}
    if not homes:
        raise LookupError(f"none of these is defined: {'; '.join(templates)}")
    own = {name: defined(name, space) or name for name, space in homes.items()}
    functions = {name: space[own[name]] for name, space in homes.items()}
    namespace, added = complete(templates, functions)

    def line(name: str, alias: str) -> str:
        module = homes[name].get("__name__", "solution")
        return f"from {module} import {own[name]}" + f" as {alias}" * (alias != own[name])

    def caller(call: Any, values: Mapping[str, Any]) -> Any:
        result = evaluate(call.source, namespace, values)[0]
        return tuple(map(_with_lists, result)) if isinstance(result, tuple | list) else result

    ours = our_oracles("conventions.template")
    signatures = {n: describe(n, f) for n, f in functions.items()}
    written = ours.Written(signatures, line, **vars(added))
    return ours.TemplateSolver(templates, written, lambda _: caller)


def _with_lists(item: Any) -> Any:
    """A history as it would arrive from a worker."""
    if not isinstance(item, Mapping):
        return item
    return {key: list(value) if isinstance(value, deque) else value for key, value in item.items()}
