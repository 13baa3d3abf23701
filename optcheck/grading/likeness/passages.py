"""The lines that two submissions share, side by side."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

import numpy as np

from .fingerprints import LENGTH, Runs, runs_of
from .tokens import Piece

# Up to this many lines between two matches are shown, as what was changed or added.
_GAP = 5
# One or two lines match by chance.
_LEAST_LINES = 3
# A line matches if this share of its tokens do. Its first two or three often do by chance.
_COVERED = 0.75
_WIDEST = 200

_Anchors = list[tuple[int, int]]
"""Numbers of lines that match, rising on both sides."""


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    matches: bool


@dataclass(frozen=True)
class Passage:
    places: tuple[str, str]
    rows: tuple[tuple[Line | None, Line | None], ...]


def passages(ours: Sequence[Piece], theirs: Sequence[Piece], ignored: Runs) -> list[Passage]:
    """The longest first."""
    found = []
    for (left, right), stretches in _stretches(ours, theirs, ignored).items():
        for anchors in _joined(stretches):
            if len({a for a, _ in anchors}) >= _LEAST_LINES:
                rows = tuple(_rows(left, right, anchors))
                found.append(Passage((left.place, right.place), rows))
    return sorted(found, key=lambda passage: -len(passage.rows))


def _stretches(
    ours: Sequence[Piece], theirs: Sequence[Piece], ignored: Runs
) -> dict[tuple[Piece, Piece], list[_Anchors]]:
    """From each of our runs that counts, the longest stretch of theirs that goes the same way."""
    their_runs = {piece: runs_of(piece).tolist() for piece in theirs}
    where: dict[int, list[tuple[Piece, int]]] = {}
    for piece, runs in their_runs.items():
        for index, run in enumerate(runs):
            where.setdefault(run, []).append((piece, index))
    sizes = {piece: Counter(token.line for token in piece.tokens) for piece in (*ours, *theirs)}
    found: dict[tuple[Piece, Piece], list[_Anchors]] = {}
    for piece in ours:
        array = runs_of(piece)
        runs, done = array.tolist(), 0
        for start in np.flatnonzero(~np.isin(array, ignored)).tolist():
            if start < done or runs[start] not in where:
                continue
            length, other, at = max(
                ((_length(runs, start, their_runs[p], i), p, i) for p, i in where[runs[start]][:8]),
                key=lambda option: (option[0], (piece, option[1]) in found),
            )
            done, span = start + length, range(length + LENGTH - 1)
            pairs = Counter((piece.tokens[start + i].line, other.tokens[at + i].line) for i in span)
            lines = [
                (a, b)
                for (a, b), tokens in pairs.items()
                if tokens >= _COVERED * min(sizes[piece][a], sizes[other][b])
            ]
            found.setdefault((piece, other), []).extend(_unbroken(sorted(lines)))
    return found


def _unbroken(anchors: _Anchors) -> Iterator[_Anchors]:
    """Cut where a docstring or a long comment lies between two tokens."""
    cuts = [i for i in range(1, len(anchors)) if anchors[i][0] - anchors[i - 1][0] > 2 * _GAP]
    return (anchors[start:end] for start, end in pairwise([0, *cuts, len(anchors)]) if end)


def _length(ours: Sequence[int], start: int, theirs: Sequence[int], at: int) -> int:
    most = min(len(ours) - start, len(theirs) - at)
    return next((i for i in range(most) if ours[start + i] != theirs[at + i]), most)


def _joined(stretches: list[_Anchors]) -> list[_Anchors]:
    """Stretches that follow each other closely on both sides make one passage."""
    joined: list[_Anchors] = []
    for anchors in stretches:
        (a, b), (end_a, end_b) = anchors[0], anchors[-1]
        for passage in reversed(joined[-3:]):
            last_a, last_b = passage[-1]
            if max(a - last_a, abs(b - last_b)) <= _GAP and end_a >= last_a and end_b >= last_b:
                passage += anchors
                break
        else:
            joined.append(list(anchors))
    return joined


def _rows(
    left: Piece, right: Piece, anchors: _Anchors
) -> Iterator[tuple[Line | None, Line | None]]:
    ours, theirs = ({anchor[side] for anchor in anchors} for side in (0, 1))
    done_a, done_b = min(ours) - 1, min(theirs) - 1
    for a, b in (*anchors, (max(ours) + 1, max(theirs) + 1)):
        if a > done_a and b > done_b:
            between = _lines(left, range(done_a + 1, a), ours)
            for one, other in zip_longest(between, _lines(right, range(done_b + 1, b), theirs)):
                # A comment or a bare `else:` has no tokens, and matches by its text.
                if one and other and one.text.strip() == other.text.strip():
                    one, other = replace(one, matches=True), replace(other, matches=True)
                yield one, other
            if a in ours:
                yield _line(left, a, True), _line(right, b, True)
            done_a, done_b = a, b


def _lines(piece: Piece, numbers: range, matching: set[int]) -> list[Line]:
    lines = (_line(piece, number, number in matching) for number in numbers)
    return [line for line in lines if line.text]


def _line(piece: Piece, number: int, matches: bool) -> Line:
    text = piece.lines[number - 1] if number <= len(piece.lines) else ""
    return Line(number, text.expandtabs(4).rstrip()[:_WIDEST], matches)
