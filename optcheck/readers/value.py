"""What a file holds under one name, before anyone knows what shape it should have."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..errors import InputError
from .text import require_size

NONE = "none"


@dataclass(frozen=True)
class Cut:
    """Numbers at a table's edge that were skipped on a guess, as numbering it."""

    header: bool = False
    """The first row."""
    index: Hashable = None
    """The first column. It is equal for two files whose rows are numbered alike."""
    suspect: bool = False
    """Whether they look so much like numbering that to read them as data needs a word."""


UNCUT = Cut()


@dataclass(frozen=True, eq=False)
class Reading:
    """One way to understand the numbers."""

    array: Any
    """Two-dimensional and of floats: a numpy array or a `csr_array`."""
    notes: tuple[str, ...] = ()
    """Each liberty that was taken, for the user to see."""
    rank: int = 0
    """A reading counts only if none of a lower rank has the expected shape."""
    written: Sequence[str] = ()
    """The numbers with the digits that a text gave them, trailing zeros included."""
    labels: Sequence[str] = ()
    """Of the rows."""
    keyed: bool = False
    """Whether the labels, and not the order, say what each number is."""
    open_ended: bool = False
    """Whether the format leaves out last columns that are all zero."""
    cut: Cut = UNCUT
    doubt: str = ""
    """What to say if another reading is as likely."""


@dataclass(frozen=True, eq=False)
class Value:
    """Numbers, a word such as `infeasible`, or the reason why it is neither.

    The fault is raised only if the value is used, since a workspace holds much else.
    """

    source: str
    readings: tuple[Reading, ...] = ()
    word: str | None = None
    fault: InputError | None = None
    """Beside readings: why a likelier one failed, to be told if these do not fit."""
    spare: tuple[Reading, ...] = ()
    """Readings with another cut, too unlikely to be taken for their shape alone."""


def unusable(source: str, cause: str) -> Value:
    return Value(source, fault=InputError(source, cause))


def of_word(source: str, word: str) -> Value:
    word = word.strip().lower()
    return Value(source, word=NONE if word in ("", "null") else word)


def of_array(source: str, array: Any) -> Value:
    """Of a dense or sparse array of any type. An empty one is MATLAB's way to say none."""
    if 0 in array.shape:
        return Value(source, word=NONE)
    if array.dtype.kind in "US" and array.size == 1:
        word = array.item()
        return of_word(source, word.decode("latin-1") if isinstance(word, bytes) else word)
    try:
        return Value(source, (Reading(_real_matrix(array)),))
    except ValueError as error:
        return unusable(source, str(error))


def first_place(mask: Any) -> tuple[int, int] | None:
    """The row and column of the first true entry, counted from 0."""
    rows, columns = mask.nonzero()
    return (int(rows[0]), int(columns[0])) if len(rows) else None


def _real_matrix(array: Any) -> Any:
    if array.dtype.kind not in "biufc":
        raise ValueError("holds text, cells or records, not an array of numbers")
    require_size(array.shape, dense=not sparse.issparse(array))
    if array.ndim > 2:
        if np.squeeze(array).ndim > 2:
            size = " × ".join(map(str, array.shape))
            raise ValueError(f"is {size}, but only vectors and matrices can be used")
        array = np.squeeze(array)
    if array.ndim < 2:
        array = array.reshape(-1, 1)
    if sparse.issparse(array):
        if hasattr(array, "check_format"):
            # scipy passes over this if the last pointer is not positive, and later crashes.
            if (array.indptr[1:] < array.indptr[:-1]).any():
                raise ValueError("is a damaged sparse matrix: its pointers must not decrease")
            array.check_format(full_check=True)
        array = sparse.csr_array(array)
    if array.dtype.kind == "c":
        if place := first_place(array.imag != 0):
            i, j = place
            raise ValueError(f"row {i + 1}, column {j + 1} is complex, {array[i, j]:.6g}")
        array = array.real
    return array.astype(float, copy=False)
