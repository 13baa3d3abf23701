"""Finding the solver among a submission's .m files."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from ...phrases import listed
from ..file_names import SET_ASIDE, SEVERAL
from ..near_names import is_near
from ..problem import Unusable
from .source import Function, Source

_EXACT, _NEAR, _OTHER = range(3)


@dataclass(frozen=True)
class Choice:
    file: str
    function: Function
    notes: tuple[str, ...]
    deviations: tuple[str, ...]


def choose(sources: Mapping[str, Source], wanted: str, *, near: bool) -> Choice:
    """With `near` a similar name will do. In camelCase, MATLAB's habit, it is the same name."""
    ranked = sorted(
        (_rank(file, source, function, wanted), file, function.start, function)
        for file, source in sources.items()
        for function in source.functions
    )
    if near and ranked and ranked[0][3].is_empty:
        # The starter is often handed in untouched beside the work.
        written = [r for r in ranked if r[0][0] <= _NEAR and not r[3].is_empty]
        ranked = [r for r in written if r[1] != ranked[0][1]] or ranked
    likeness = ranked[0][0][0] if ranked else _OTHER
    if likeness > (_NEAR if near else _EXACT):
        raise _nothing(sources, wanted)
    rank, file, _, function = ranked[0]
    rivals = sorted({f.name for r, name, _, f in ranked if (r, name) == (rank, file)})
    if len(rivals) > 1:
        raise Unusable("no-function", f"{file} has {listed(rivals)}. Call the solver {wanted}.")
    others = sorted({name for r, name, _, _ in ranked if r[0] == likeness} - {file})
    note = f"{file} was judged, and not {listed(others)}. {SEVERAL}"
    deviation = f"{function.name} was taken for the function {wanted}."
    return Choice(file, function, (note,) * bool(others), (deviation,) * (likeness == _NEAR))


def _rank(file: str, source: Source, function: Function, wanted: str) -> tuple[int, ...]:
    first = function is source.functions[0] and not source.is_script
    # MATLAB calls a file's first function by the name of the file.
    by_file = _likeness(PurePosixPath(file).stem, wanted) if first else _OTHER
    by_name = _likeness(function.name, wanted)
    # A first function with no parameters is a demonstration, and the solver lies below it.
    likeness = min(by_name, by_file if function.parameters else _OTHER)
    aside = bool(SET_ASIDE.search(file))
    return likeness, function.is_empty, aside, by_file, not first, file.count("/")


def _likeness(name: str, wanted: str) -> int:
    if name.replace("_", "").lower() == wanted.replace("_", "").lower():
        return _EXACT
    return _NEAR if is_near(name, wanted) else _OTHER


def _nothing(sources: Mapping[str, Source], wanted: str) -> Unusable:
    existing = [
        f"{file} has {listed([function.title for function in source.functions])}."
        for file, source in sources.items()
        if source.functions
    ]
    found = " ".join(existing[:6]) or (
        f"There is no function in {listed(list(sources))}, and a script cannot be called."
    )
    return Unusable("no-function", f"No file defines {wanted}. {found}")
