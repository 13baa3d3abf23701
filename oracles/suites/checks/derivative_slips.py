"""Naming the slip behind a wrong gradient or Hessian, from its values beside the true ones.

Each slip is a guess at what was computed instead, such as "twice the true entry". It is named only
if it accounts for the wrong values at every point that was tried.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import TINY, Array
from ..model import Bug

Index = tuple[int, ...]
Where = Index | NDArray[np.bool_]
"""One entry, or a mask of several. The empty index stands for all."""
SMOOTH_PART = "The gradient leaves out a term λ‖x‖₁ of f"
"""A proximal method needs just that."""
# A constant fitted to fewer points than this would fit by chance.
_FEWEST_POINTS = 3
# A fitted guess carries the error of the values that it was fitted to, several times over.
_SLACK = 10
# A small error is within that slack of almost any guess, so all but this share must be explained.
_UNEXPLAINED = 0.01
# Pairs are made of so many of the simplest terms, or one of them would fit by chance.
_MOST_TERMS = 12


@dataclass(frozen=True)
class Comparison:
    """A gradient or Hessian at x, as it was returned and as it should be."""

    x: Array
    claimed: Array
    true: Array
    limit: Array | float
    """How far apart the two may be, in each entry."""

    @property
    def wrong(self) -> NDArray[np.bool_]:
        return ~(np.abs(self.claimed - self.true) <= self.limit)

    @property
    def worst(self) -> Index:
        """The first entry that is about as wrong as any."""
        errors = np.where(self.wrong, np.nan_to_num(np.abs(self.claimed - self.true), nan=1e300), 0)
        return tuple(int(i) for i in np.argwhere(errors >= errors.max() / 100)[0])


def python_entry(name: str, index: Index) -> str:
    return f"{name}[{', '.join(map(str, index))}]"


def matlab_entry(name: str, index: Index) -> str:
    return f"{name}({', '.join(str(i + 1) for i in index)})"


def fraction(number: float) -> str:
    """2 or 1/2 where it is that simple, and otherwise four digits."""
    simple = Fraction(number).limit_denominator(12)
    return str(simple) if abs(simple - number) <= 1e-3 * abs(number) else f"{number:.4g}"


class Table:
    """Comparisons of one size, stacked along a first axis."""

    def __init__(self, comparisons: Sequence[Comparison]) -> None:
        self.x, self.claimed, self.true, self.wrong = (
            np.array([getattr(c, name) for c in comparisons])
            for name in ("x", "claimed", "true", "wrong")
        )
        self._room = _SLACK * np.array([c.limit + 0 * c.true for c in comparisons])
        self.entries = [tuple(map(int, i)) for i in np.argwhere(self.wrong.any(axis=0))]
        """Those that are wrong at some point."""

    def fits(self, guess: Array, where: Where = (), size: float = 1) -> bool:
        """Whether the guess is what was returned, in these entries. `size` scales the limits."""
        at = _at(where)
        miss = np.abs(self.claimed - guess)[at]
        errors = np.abs(self.claimed - self.true)[at][self.wrong[at]]
        room = np.minimum(size * self._room[at], _UNEXPLAINED * errors.max(initial=0) or np.inf)
        return bool((miss <= room + 1e-9 * np.abs(self.claimed[at])).all())

    def factor(self, where: Where = ()) -> float | None:
        """The k for which these entries are k times the true ones, if there is one."""
        at = _at(where)
        k = _multiple(self.claimed[at], self.true[at])
        return k if self.fits(k * self.true, where, size=abs(k)) else None

    def along(self, values: Array) -> Array:
        """One number for each point, shaped to go with the entries."""
        return values.reshape(-1, *[1] * (self.true.ndim - 1))


def _at(where: Where) -> Any:
    """The index of these entries at every point."""
    return (slice(None), *where) if isinstance(where, tuple) else (slice(None), where)


def _multiple(values: Array, of: Array) -> float:
    return float(np.sum(values * of) / (np.sum(of * of) + TINY))


def slip(
    comparisons: Sequence[Comparison], name: str, entry: Callable[[str, Index], str] = python_entry
) -> Bug:
    """What went wrong in the derivative called `name`. Some comparison must have a wrong entry.

    Comparisons at more points, of one size, tell more. `entry` writes an index for the reader.
    """
    table = Table(comparisons)
    if not np.isfinite(table.claimed).all():
        return Bug(
            f"{name} has NaN or infinity in it",
            "It may overflow, divide by 0, or take the root or logarithm of a negative number.",
        )
    first = next(comparison.worst for comparison in comparisons if comparison.wrong.any())
    table.entries.sort(key=lambda index: index != first)
    words = _Words(name, entry)
    guesses = (*_of_the_whole(table, words), *_of_the_first_entry(table, words))
    others = [words.at(index) for index in table.entries[1:]]
    also = f" Also wrong: {', '.join(others[:6])}{', …' * (len(others) > 6)}." * bool(others)
    bug, is_whole = guesses[0]
    return bug if is_whole else Bug(bug.title, f"{bug.hint}{also}")


@dataclass(frozen=True)
class _Words:
    name: str
    entry: Callable[[str, Index], str]

    def at(self, index: Index) -> str:
        return self.entry(self.name, index)

    def x(self, j: int) -> str:
        return self.entry("x", (j,))


def _of_the_whole(table: Table, words: _Words) -> Iterator[tuple[Bug, bool]]:
    name, true, several = words.name, table.true, table.true[0].size > 1
    if (k := table.factor()) is not None and several:
        yield _scaled(name, k, "every entry"), True
    if np.array_equal(table.claimed, np.trunc(table.claimed)) and table.fits(np.trunc(true)):
        hint = "It may be stored in an array of integers, which drops the fractions."
        yield Bug(f"{name} is cut to whole numbers", hint), True
    if true.ndim == 3:
        yield from ((bug, True) for bug in _of_a_matrix(table, words))
    elif several:
        if table.fits(true / (np.linalg.norm(true, axis=1, keepdims=True) + TINY)):
            hint = "It points the right way, but has been divided by its length."
            yield Bug(f"{name} is normalised", hint), True
        signs = np.sign(table.x) * table.wrong.any(axis=0)
        k = _multiple(true - table.claimed, signs)
        if k > 0 and (table.x < 0).any() and table.fits(true - k * signs):
            hint = f"Adding {fraction(k)}·sign(x) would make it right, wherever no entry of x is 0."
            yield Bug(SMOOTH_PART, hint), True
        k = _multiple(true - table.claimed, table.x)
        if len(table.entries) > 1 and table.fits(true - k * table.x):
            hint = (
                f"Adding {fraction(k)}·x would make it right. That is the gradient of a penalty "
                "such as ½λ‖x‖², which may be left out, or have a wrong sign or factor."
            )
            yield Bug(f"A multiple of x is missing from {name}", hint), True
        columns = np.column_stack([true.ravel(), table.x.ravel()])
        k, penalty = np.linalg.lstsq(columns, table.claimed.ravel())[0]
        if len(true) >= _FEWEST_POINTS and table.fits(k * true + penalty * table.x, size=abs(k)):
            title = f"Apart from a multiple of x, {name} is {fraction(k)} times what it should be"
            yield replace(_scaled(name, k, "all but a penalty's part"), title=title), True
    for one, other in combinations(table.entries, 2) if len(table.entries) <= 4 else ():
        swapped = true.copy()
        swapped[_at(one)], swapped[_at(other)] = true[_at(other)], true[_at(one)]
        if table.fits(swapped):
            hint = "Each holds the value that belongs to the other."
            yield Bug(f"{words.at(one)} and {words.at(other)} are swapped", hint), True


def _of_a_matrix(table: Table, words: _Words) -> Iterator[Bug]:
    name, true, claimed = words.name, table.true, table.claimed
    diagonal = np.eye(true.shape[1], dtype=bool)
    if len(diagonal) == 1:
        return
    if table.fits(true * diagonal):
        hint = "Its diagonal is right, but the other entries are 0. Entry i, j is ∂²f/∂xᵢ∂xⱼ."
        yield Bug(f"The mixed derivatives are missing from {name}", hint)
    if table.fits(np.triu(true)) or table.fits(np.tril(true)):
        hint = "One triangle is right, and the other is left at 0. Copy entry i, j to j, i."
        yield Bug(f"{name} is not symmetric", hint)
    if table.fits(2 * true - claimed.swapaxes(1, 2)):
        hint = (
            "The mean of it and its transpose is right, so a transposed term is missing or is not "
            "transposed. The Hessian of xᵀAx is A + Aᵀ, which is 2A only if A is symmetric."
        )
        yield Bug(f"{name} is not symmetric", hint)
    k = _multiple(true - claimed, diagonal + 0 * true)
    if table.fits(true - k * diagonal):
        hint = (
            f"Adding {fraction(k)}·I would make it right. That is the Hessian of a penalty such as "
            "½λ‖x‖², which may be left out, or have a wrong sign or factor."
        )
        yield Bug(f"A multiple of the identity is missing from {name}", hint)
    added = table.along((claimed - true)[:, 0, 1])
    if len(diagonal) > 2 and table.fits(true + added * ~diagonal):
        hint = "It has been added to every entry. Multiply it by the identity matrix first."
        yield Bug(f"A number is added off the diagonal of {name} too", hint)
    if table.fits(true, diagonal) and (factor := table.factor(~diagonal)) is not None:
        yield _scaled(f"The part of {name} off its diagonal", factor, "the mixed derivatives")


def _scaled(what: str, k: float, part: str) -> Bug:
    if abs(k) < 1e-9:
        return Bug(f"{what} is always 0", f"Nothing may be stored in {part}.")
    if abs(k + 1) < 1e-3:
        hint = (
            "Its size is right. A minus may be lost, as from the inner derivative of (1 − x)², or "
            "belong to the step −∇f and not to the derivative."
        )
        return Bug(f"{what} has the wrong sign", hint)
    return Bug(
        f"{what} is {fraction(k)} times what it should be",
        f"Look for a constant factor in {part}: an exponent that comes down, an inner "
        "derivative, a ½, or a mean in place of a sum.",
    )


def _of_the_first_entry(table: Table, words: _Words) -> Iterator[tuple[Bug, bool]]:
    index = table.entries[0]
    what, at = words.at(index), _at(index)
    enough = len(table.x) >= _FEWEST_POINTS
    lopsided = len(index) == 2 and index[::-1] not in table.entries
    mirror = f" {words.at(index[::-1])} is right, and the two must be equal." * lopsided
    bugs = [*islice(_by_formula(table, words, index), 1)] if enough else []
    # An error that is only just seen at some points is there at the others too.
    errors, wrong = np.abs(table.claimed - table.true)[at], table.wrong[at]
    if enough and not wrong.all() and errors[~wrong].max() < 1e-4 * errors[wrong].min():
        bugs.append(Bug(f"{what} is wrong at some points only", _where(table, words, index)))
    bugs.append(Bug(f"{what} is wrong", "A term may be missing, or be differentiated wrongly."))
    yield Bug(bugs[0].title, f"{bugs[0].hint}{mirror}"), False


def _by_formula(table: Table, words: _Words, index: Index) -> Iterator[Bug]:
    what, at = words.at(index), _at(index)
    if (k := table.factor(index)) is not None:
        yield _scaled(what, k, "this entry")
    terms = list(_terms(table.x, words))
    yield from _missing(table, what, index, [(term,) for term in terms])
    for text, term in terms:
        k = _multiple(table.true[at], term * table.claimed[at])
        if text and k and table.fits(table.true / (k * table.along(term)), index):
            hint = (
                f"Multiplying it by {_times(k, text)} would make it right. The chain rule's inner "
                "derivative may be left out, or a power be wrong."
            )
            yield Bug(f"A factor is missing from {what}", hint)
    if len(table.x) >= 2 * _FEWEST_POINTS:
        yield from _missing(table, what, index, combinations(terms[:_MOST_TERMS], 2))


def _missing(
    table: Table, what: str, index: Index, choices: Iterable[Sequence[tuple[str, Array]]]
) -> Iterator[Bug]:
    """Each choice of terms whose sum, with the right factors, is what the entry lacks."""
    lacking = (table.true - table.claimed)[_at(index)]
    for terms in choices:
        columns = np.column_stack([values for _, values in terms])
        factors = np.linalg.lstsq(columns, lacking)[0]
        if table.fits(table.true - table.along(columns @ factors), index):
            parts = (_times(k, text) for k, (text, _) in zip(factors, terms, strict=True))
            hint = (
                f"Adding {' + '.join(parts).replace('+ -', '- ')} would make it right. A term is "
                "missing, or has a wrong sign or factor."
            )
            yield Bug(f"A term of {what} is missing or wrong", hint)


def _times(k: float, text: str) -> str:
    return f"{fraction(k)}·{text}".removesuffix("·").removeprefix("1·").replace("-1·", "-")


def _terms(x: Array, words: _Words) -> Iterator[tuple[str, Array]]:
    """The simplest functions of x, each with its value at every point."""
    yield "", np.ones(len(x))
    columns = range(min(x.shape[1], 6))
    for power, mark in ((1, ""), (2, "²"), (3, "³"), (-1, "⁻¹")):
        yield from ((f"{words.x(j)}{mark}", x[:, j] ** power) for j in columns if x[:, j].all())
    for i, j in combinations(columns, 2):
        yield f"{words.x(i)}·{words.x(j)}", x[:, i] * x[:, j]


def _where(table: Table, words: _Words, index: Index) -> str:
    wrong = table.wrong[_at(index)]
    for j, column in enumerate(table.x.T):
        for sign, side in (("<", column < 0), (">", column > 0)):
            if np.array_equal(wrong, side):
                return f"It is wrong just where {words.x(j)} {sign} 0: a sign may be lost there."
    return "One branch of a function that is given in pieces may be wrong, or be chosen wrongly."
