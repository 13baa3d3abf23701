"""A problem that is an object, whose methods the solver calls by names of its own."""

import re

from .names import meaning, plain
from .signature import Parameter

_OTHER_NAMES = {
    r"(get|calc|compute)?val(ue)?|eval(uate)?|compute|calc(ulate)?": "f",
    r"(get)?(n|dim|dimensions?)": "lambda: n",
}


def stand_in(parameter: Parameter) -> str | None:
    """The source of an object with just those methods, if the name of each says what it does."""
    meant = {name: _meaning(name) for name in parameter.methods}
    sources = [*meant.values()]
    # Of `value` and `loss` side by side, one must be something else than f.
    is_clear = None not in sources and len({*sources}) == len(sources)
    if parameter.called or not is_clear or {"f", "grad"}.isdisjoint(sources):
        return None
    return f"type('Problem', (), dict({', '.join(f'{n}={s}' for n, s in meant.items())}))"


def _meaning(method: str) -> str | None:
    others = (
        ours for pattern, ours in _OTHER_NAMES.items() if re.fullmatch(pattern, plain(method))
    )
    return meaning(method, ("f", "grad", "hess")) or next(others, None)
