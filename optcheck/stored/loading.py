"""From the arguments to a problem, and perhaps its answer, as plain arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from ..errors import InputError
from ..phrases import count
from ..readers.text import MAX_DENSE_ENTRIES, blame, require_size
from ..readers.value import NONE, Reading, Value
from .arguments import IN_PLACE, Gathered, gather, lacking
from .header_and_index import UNSAID, Edges, doubts, weighed
from .kind import Kind, Name, Values, WrongCall, WrongValue
from .shapes import settle

# Solvers and certificates multiply entries, and the products must not overflow.
MAX_MAGNITUDE = 1e100


@dataclass(frozen=True)
class Stored:
    kind: Kind
    values: Values
    readings: Mapping[str, Reading]
    sources: Mapping[str, str]
    files: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[str, ...] = ()
    """Where a table could have been read in another way."""


def load(
    kind: Kind,
    arguments: Sequence[str],
    *,
    answer: bool,
    maximize: bool = False,
    edges: Edges = UNSAID,
) -> Stored:
    if maximize and kind.name != "lp":
        raise WrongCall("--maximize is for the kind lp.")
    found = gather(kind, arguments, answer=answer)
    given = [(name, found.values[name.name]) for name in kind.names if name.name in found.values]
    values: dict[str, Any] = {}
    numeric = []
    for name, value in given:
        if name.shape is None or value.word is not None:
            if (word := _word(name, value)) is not None:
                values[name.name] = word
        else:
            numeric.append((name, _as_typed(value) if value.source == IN_PLACE else value))

    sources = {name.name: value.source for name, value in given}
    known: dict[str | int, int] = {}
    origin = ""
    if found.model:
        path, model = found.model
        sources, values["model"] = {"model": path, **sources}, model
        known = {"m": len({*model.ub_rows, *model.eq_rows}), "n": len(model.c)}
        origin = f"{path} has {known['m']} constraints and {known['n']} variables"
    if maximize:
        values["maximize"] = "true"
    try:
        numeric = _widened(weighed(numeric, edges))
        readings = settle(numeric, known, origin)
    except InputError as error:
        line = None if error.path == IN_PLACE else error.line
        raise InputError(error.path, error.cause, line) from None
    values |= _arrays(numeric, readings, answer)
    if found.model:
        for key, names in (("x", model.names), ("y", model.row_names)):
            if key in readings:
                with blame(sources[key]):
                    values[key] = _in_order(readings[key], names, path)
    stored = _prepared(kind, found, values, readings, sources, answer)
    return replace(stored, doubts=tuple(doubts(numeric, readings, known, edges)))


def _prepared(
    kind: Kind,
    found: Gathered,
    values: Values,
    readings: Mapping[str, Reading],
    sources: Mapping[str, str],
    answer: bool,
) -> Stored:
    try:
        values = kind.prepare(values)
    except WrongValue as error:
        raise InputError(sources[error.name], f"{error.name} {error.cause}") from None
    if answer and values.get("status") == "optimal" and "x" not in values:
        raise WrongCall(lacking(found, kind, ["x"]))
    return Stored(kind, values, readings, sources, tuple(found.files), tuple(found.notes))


def _as_typed(value: Value) -> Value:
    """On the command line a comma separates, unless only a decimal comma fits."""
    # 1,000 has one shape either way, and stays in doubt.
    grouped = {r.array.shape for r in value.readings if "thousands separators" in r.notes}
    readings = [
        replace(r, rank=r.rank + 2)
        if "decimal commas" in r.notes and r.array.shape not in grouped
        else r
        for r in value.readings
    ]
    return replace(value, readings=tuple(sorted(readings, key=lambda reading: reading.rank)))


def _widened(numeric: list[tuple[Name, Value]]) -> list[tuple[Name, Value]]:
    """LIBSVM leaves out zeros, so only x can tell that there are more features than it shows."""
    readings = {name.name: value.readings for name, value in numeric}
    lengths = [r.array.size for r in readings.get("x", ()) if min(r.array.shape) == 1]
    if not (lengths and readings.get("A") and (A := readings["A"][0]).open_ended):
        return numeric
    (m, n), wanted = A.array.shape, lengths[0]
    if n in lengths or wanted < n or m * wanted > MAX_DENSE_ENTRIES:
        return numeric
    note = f"with {count(wanted - n, 'more feature')} of zeros, since x is that long"
    wide = Reading(np.pad(A.array, ((0, 0), (0, wanted - n))), (note,))
    return [(k, replace(v, readings=(wide,)) if k.name == "A" else v) for k, v in numeric]


def _word(name: Name, value: Value) -> str | None:
    """None stands for a value that is as good as not given."""
    if value.word is None:
        if not value.readings and value.fault:
            raise value.fault
        array = value.readings[0].array
        return f"{array[0, 0]:g}" if array.shape == (1, 1) else "an array"
    if value.word in name.words or (name.shape is None and value.word != NONE):
        return value.word
    if value.word == NONE and name.optional:
        return None
    found = "empty" if value.word == NONE else repr(value.word[:40])
    others = f", or one of the words {', '.join(name.words)}" if name.words else ""
    raise InputError(value.source, f"{name.name} is {found}, but must be numbers{others}")


def _arrays(
    numeric: list[tuple[Name, Value]], readings: Mapping[str, Reading], answer: bool
) -> dict[str, Any]:
    """All sizes are checked before a sparse matrix is made dense."""
    for name, value in numeric:
        array = readings[name.name].array
        with blame(value.source):
            require_size(array.shape, dense=not (name.sparse and sparse.issparse(array)))
        if name.most and name.answer == answer and min(array.shape) > name.most:
            cause = f"{name.name} exceeds the limit of {name.most} in both rows and columns"
            raise InputError(value.source, cause)
    arrays = {}
    for name, value in numeric:
        with blame(value.source):
            arrays[name.name] = _array(name, readings[name.name])
    return arrays


def _array(name: Name, reading: Reading) -> Any:
    array, rank = reading.array, len(name.shape or ())
    stays_sparse = name.sparse and sparse.issparse(array)
    if sparse.issparse(array) and not stays_sparse:
        array = array.toarray()
    # In an answer NaN is the solver's fault, and is judged.
    entries = array.data if stays_sparse else array
    extremes = np.array([entries.min(initial=0), entries.max(initial=0)])
    if not name.answer and not (np.abs(extremes) <= MAX_MAGNITUDE).all():
        table = sparse.coo_array(array)
        k = np.flatnonzero(~(np.abs(table.data) <= MAX_MAGNITUDE))[0]
        place = f"row {table.row[k] + 1}, column {table.col[k] + 1}"
        rule = f"within ±{MAX_MAGNITUDE:g}" if np.isfinite(table.data[k]) else "finite"
        raise ValueError(f"{place} is {table.data[k]}, but {name.name} must be {rule}")
    return array if rank == 2 else array.ravel() if rank == 1 else float(array[0, 0])


def _in_order(reading: Reading, names: Sequence[str], model: str) -> Any:
    """Rows that carry the model's names may come in any order."""
    numbers = reading.array.toarray() if sparse.issparse(reading.array) else reading.array
    by_name = dict(zip(reading.labels, numbers.ravel(), strict=False))
    if reading.keyed:  # HiGHS writes a space in a name as an underscore
        names = [name.replace(" ", "_") for name in names]
    if sorted(reading.labels) == sorted(names):
        return np.array([by_name[name] for name in names])
    if reading.keyed:
        missing = next((name for name in names if name not in by_name), names[0])
        raise ValueError(f"has no value for {missing!r}, so it does not belong to {model}")
    return numbers.ravel()
