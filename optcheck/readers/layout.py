"""Rows of text that are ready to be cut into cells, and what is already known of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError
from .text import Lines


@dataclass(frozen=True)
class Layout:
    """One way to cut the text into rows."""

    rows: Lines
    rank: int = 0
    power: int = 0
    """Of the ten that multiplies every entry."""
    separator: str | None = None
    """Of the cells, if the text says what it is."""
    header: Sequence[str] = ()
    """The names of the columns, if they have been taken off the rows."""
    labels: Sequence[str] = ()
    """The names of the rows, likewise."""
    bare: bool = False
    """Whether every number is data, so that none can be a row's or a column's number."""
    notes: tuple[str, ...] = ()
    doubt: str = ""
    """What to say if another layout fits as well."""


def side_by_side(source: str, headings: Sequence[int], blocks: Sequence[Lines]) -> Lines:
    """Join the blocks of columns in which a wide matrix is shown. `headings` are their lines."""
    for line, block in zip(headings, blocks, strict=True):
        if len(block) != len(blocks[0]):
            cause = f"this block has {len(block)} rows, but the first has {len(blocks[0])}"
            raise InputError(source, cause, line)
    return [(row[0][0], " ".join(part for _, part in row)) for row in zip(*blocks, strict=True)]
