"""Decide whether a table's first row and first column are data, and say where that is in doubt."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..readers.value import Reading, Value
from .kind import Name
from .shapes import Lengths, choices

# Lowers a rank by more than any reader raises it. What the user says outweighs what files share.
_SHARED, _ASKED = 4, 10
_Named = list[tuple[Name, Value]]


@dataclass(frozen=True)
class Edges:
    """Whether the user says that tables have a header and an index of numbers. None: not said."""

    header: bool | None = None
    index: bool | None = None


UNSAID = Edges()


def weighed(named: _Named, edges: Edges) -> _Named:
    """With the readings ranked by what the user says, and by what the files have in common.

    If A and b begin with the same column, and b cannot have two, that column numbers the rows.
    """
    offered: Counter[Hashable] = Counter()
    in_vectors = set()
    for name, value in named:
        cuts = {r.cut.index: r for r in (*value.readings, *value.spare) if r.cut.index is not None}
        offered.update(cuts.keys())
        if len(name.shape or ()) == 1:
            in_vectors |= {index for index, reading in cuts.items() if _is_witness(reading)}
    shared = {index for index in in_vectors if offered[index] > 1}
    return [(name, _weighed(value, edges, shared)) for name, value in named]


def _is_witness(reading: Reading) -> bool:
    """Whether it is a vector with an index that another file would not have by chance."""
    return min(reading.array.shape) == 1 and (reading.cut.suspect or len(reading.array) > 2)


def _weighed(value: Value, edges: Edges, shared: set[Hashable]) -> Value:
    readings, spare = [], []
    for reading in (*value.readings, *value.spare):
        header, index = reading.cut.header, reading.cut.index is not None
        if (header and edges.header is False) or (index and edges.index is False):
            continue
        for_header = _ASKED * bool(header and edges.header)
        for_index = _ASKED if index and edges.index else _SHARED * (reading.cut.index in shared)
        # A spare reading needs each of its cuts to be spoken for, or likely by itself.
        header_holds = not header or for_header or any(r.cut.header for r in value.readings)
        index_holds = not index or for_index or any(r.cut.index for r in value.readings)
        if reading in value.readings or (for_header + for_index and header_holds and index_holds):
            readings.append(replace(reading, rank=reading.rank - for_header - for_index))
        else:
            spare.append(reading)
    return replace(value, readings=tuple(readings), spare=tuple(spare))


def doubts(
    named: Sequence[tuple[Name, Value]], chosen: Mapping[str, Reading], known: Lengths, edges: Edges
) -> Iterator[str]:
    """A sentence for each edge that the shapes would have let be read in the other way."""
    suspects = [(name, _with_suspects(value)) for name, value in named]
    # A rival differs in its cuts, and not in what a comma means.
    rivals = [
        rival
        for rival in choices(suspects, known)
        if all(x.notes == chosen[key].notes or x.cut != chosen[key].cut for key, x in rival.items())
    ]
    for name, value in named:
        cut, others = chosen[name.name].cut, [rival[name.name].cut for rival in rivals]
        if edges.header is None and any(other.header != cut.header for other in others):
            yield _sentence(value.source, "row", "header", cut.header)
        skipped = cut.index is not None
        if edges.index is None and any((other.index is not None) != skipped for other in others):
            yield _sentence(value.source, "column", "index", skipped)


def _with_suspects(value: Value) -> Value:
    suspects = (reading for reading in value.spare if reading.cut.suspect)
    return replace(value, readings=(*value.readings, *suspects))


def _sentence(source: str, edge: str, option: str, skipped: bool) -> str:
    numbering = "row numbers" if edge == "column" else "column numbers"
    subject = f"The first {edge} of {source}"
    if skipped:
        return f"{subject} was skipped as {numbering}. If it is data, add --no-{option}."
    return f"{subject} looks like {numbering}, but was read as data. To skip it, add --{option}."
