"""Let the shapes that must agree choose among the readings of each value."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..errors import InputError
from ..readers.value import Reading, Value, first_place
from .kind import Name

Lengths = Mapping[str | int, int]
_Choice = dict[str, Reading]


def settle(named: Sequence[tuple[Name, Value]], known: Lengths, origin: str) -> _Choice:
    """The one likeliest choice of readings that fit together. `origin` is where `known` is from."""
    for _, value in named:
        if not value.readings and value.fault:
            raise value.fault
    fitting = sorted(choices(named, known), key=_rank)
    if not fitting:
        raise _mismatch(named, known, origin)
    best = fitting[0]
    for rival in fitting[1:]:
        for name, value in named if _rank(rival) == _rank(best) else ():
            if not _same(name, best[name.name], rival[name.name]):
                raise _doubt(value, best[name.name], rival[name.name])
    return best


def _rank(choice: _Choice) -> int:
    return sum(reading.rank for reading in choice.values())


def choices(named: Sequence[tuple[Name, Value]], known: Lengths) -> Iterator[_Choice]:
    """Every way to take a reading of each value so that their shapes agree."""
    if not named:
        yield {}
        return
    (name, value), *rest = named
    for reading, lengths in _fitting(name, value, known):
        for choice in choices(rest, lengths):
            yield {name.name: reading, **choice}


def _fitting(name: Name, value: Value, known: Lengths) -> Iterator[tuple[Reading, Lengths]]:
    for reading in value.readings:
        if (lengths := _fit(name, reading.array.shape, known)) is not None:
            yield reading, lengths
        elif name.either_way and (lengths := _fit(name, reading.array.shape[::-1], known)):
            notes = (*reading.notes, "transposed")
            yield replace(reading, array=reading.array.T, notes=notes), lengths


def _fit(name: Name, shape: tuple[int, int], known: Lengths) -> Lengths | None:
    wanted = name.shape or ()
    if (len(wanted) < 2 and min(shape) > 1) or (not wanted and max(shape) > 1):
        return None
    lengths = dict(known)
    for letter, length in zip(wanted, shape if len(wanted) == 2 else [max(shape)], strict=False):
        if lengths.setdefault(letter, letter if isinstance(letter, int) else length) != length:
            return None
    return lengths


def _same(name: Name, one: Reading, other: Reading) -> bool:
    if one.array is other.array:
        return True
    if len(name.shape or ()) < 2:
        return np.array_equal(one.array.ravel(), other.array.ravel(), equal_nan=True)
    return sparse.issparse(one.array) or np.array_equal(one.array, other.array, equal_nan=True)


def _doubt(value: Value, one: Reading, other: Reading) -> InputError:
    if one.cut.header != other.cut.header:
        cause = "row 1 may be data, or the column numbers that pandas writes, and the shapes fit"
        cure = "add --header to skip it, or --no-header to read it"
        return InputError(value.source, f"{cause} either way; {cure}")
    if (one.cut.index is None) != (other.cut.index is None):
        cause = "its lines may begin with data, or with row numbers, and the shapes fit either way"
        return InputError(value.source, f"{cause}; add --index to skip them, or --no-index")
    if one.doubt or other.doubt:
        return InputError(value.source, one.doubt or other.doubt)
    if one.array.shape == other.array.shape and (place := first_place(one.array != other.array)):
        cause = f"row {place[0] + 1}, column {place[1] + 1} may be {one.array[place]:.15g} or "
        cause += f"{other.array[place]:.15g}, as a comma may mark decimals or thousands"
        cure = "write it without a comma, or begin a file of decimal commas with the line `sep=;`"
        return InputError(value.source, f"{cause}; {cure}")
    cause = f"may be {_found(one)} or {_found(other)}, and no other value settles it; begin a file"
    cure = "with the line `sep=,` if commas separate its cells, or `sep=;` if they mark decimals"
    return InputError(value.source, f"{cause} {cure}. In place, write [[1,2],[3,4]]")


def _mismatch(named: Sequence[tuple[Name, Value]], known: Lengths, origin: str) -> InputError:
    """Follows the readings that fit for longest, and blames the value at which they end."""
    count = next(k for k in range(len(named)) if not any(choices(named[: k + 1], known)))
    choice = min(choices(named[:count], known), key=_rank)
    name, value = named[count]
    for matrix, suspect in named[: count + 1]:
        if suspect.fault and len(matrix.shape or ()) == 2:
            return suspect.fault
    reasons, edges = [origin] if known else [], _about_edges(named, known)
    for earlier, source in named[:count]:
        shape = choice[earlier.name].array.shape
        lengths = _fit(earlier, shape, known) or known
        if (lengths.keys() - known.keys()) & {x for x in name.shape or () if isinstance(x, str)}:
            reasons.append(f"{earlier.name} ({source.source}) is {_found(choice[earlier.name])}")
        known = lengths
    cause = f"{name.name} must be {_wanted(name, known)}"
    cause += f", since {' and '.join(reasons)}," if reasons else ","
    cause += f" but it is {_found(value.readings[0])}"
    if count and len(named[0][0].shape or ()) == 2 and not named[0][0].either_way:
        flipped = [replace(r, array=r.array.T) for r in named[0][1].readings]
        if any(choices([(named[0][0], Value("", tuple(flipped))), *named[1:]], {})):
            cause += f". All would fit if {named[0][0].name} were transposed"
    return InputError(value.source, cause + edges)


def _about_edges(named: Sequence[tuple[Name, Value]], known: Lengths) -> str:
    """A table may be too large by a row or a column that numbers it in an unusual way."""
    sources = {name.name: value.source for name, value in named}
    wider = [(name, replace(value, readings=value.readings + value.spare)) for name, value in named]
    for key, reading in min(choices(wider, known), key=_rank, default={}).items():
        if any(reading in value.spare for _, value in named):
            edge, option = ("row", "--header") if reading.cut.header else ("column", "--index")
            return f". If the first {edge} of {sources[key]} is no data, add {option}"
    for name, value in named:
        counted = any(r.cut.index and r.cut.suspect for r in (*value.readings, *value.spare))
        if (
            value.spare
            and value.readings[0].array.shape[1] > 2
            and (counted or len(name.shape or ()) == 1)
        ):
            return f". If {value.source} has columns that number the rows, save it without them"
    return ""


def _wanted(name: Name, known: Lengths) -> str:
    lengths = [known.get(letter, letter) for letter in name.shape or ()]
    if len(lengths) == 2:
        m, n = lengths
        if m == n and isinstance(m, str):
            return "square"
        return f"{m} × {n}" + f" or {n} × {m}" * name.either_way
    return f"a row or column of length {lengths[0]}" if lengths else "one number"


def _found(reading: Reading) -> str:
    size = "{} × {}".format(*reading.array.shape)
    return f"{size} ({'; '.join(reading.notes)})" if reading.notes else size
