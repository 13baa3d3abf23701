"""The size of each row and variable at an answer, against which its error is measured.

Take x₁ + x₃ = 1000, x₂ = x₁/4 and x₃ ≤ x₄, with the answer (1000, 250, 2e-9, 1e-9).

- The first row has a right-hand side, so it is *real*, and as large as its terms. x₁ is a fair
  share of it, so x₁ is real, and so in turn are the second row and x₂.
- Nothing shows that the third row is real. Its terms may be the *dust* that a solver leaves in
  place of zeros, and so say nothing. It inherits a size from real rows that share its variables.
- A row with room to spare, such as x₂ ≤ 1e9, is *loose*, and hands its size on to nothing.

The dual is sized in the same way, with columns for rows and multipliers for variables.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._arrays import EPS, Array
from .._blocks import Entries, Mask, greatest, reachable, totals
from .._measures import with_leeway

# A term, or a slack, of this share of its row is no error of any solver that we would pass.
FAIR_SHARE = 1e-3
# Terms that cancel count for at most this many times the bᵢ they leave, or a huge x would excuse
# any residual.
_MOST_CANCELLATION = 1e4
# A bᵢ this far below its terms is a zero that was computed in floating point.
ROUNDED_ZERO = 16 * EPS
# A size that is only inferred must leave its six digits clear of the rounding of a far origin.
_RESOLVED = 1e-8


@dataclass(frozen=True)
class Sums:
    """Rows at a point, with every number given by its magnitude."""

    entries: Entries
    values: Array
    """Of the variables, each measured from its own origin."""
    constants: Array
    slacks: Array
    """By how much each row holds."""
    costs: Array
    curvatures: Array
    widths: Array
    """Of each variable's range."""
    origins: Array
    absorbing: Mask
    """The variables that only take up the slack of one row."""


@dataclass(frozen=True)
class Sizes:
    constraints: Array
    variables: Array
    shifted_constraints: Array
    shifted_variables: Array
    """With leeway for an origin far from zero, of which a solver knows only so many digits."""
    loose: Mask
    """Of the rows."""
    real: Mask
    """Of the variables."""
    guessed: bool
    """Whether nothing at all was real, so that the sizes rest on a guess of the units."""


def own_sizes(terms: Array, b: Array) -> Array:
    """Each row's size from |A||x| and |b| alone."""
    return b + np.where(_stated(terms, b), np.minimum(terms, _MOST_CANCELLATION * b), terms)


def _stated(terms: Array, b: Array) -> Mask:
    """The rows that have a right-hand side. If none seems to, it is x that is out of proportion."""
    stated = b > ROUNDED_ZERO * terms
    return stated if np.count_nonzero(stated) else b > 0


def sizes_of(sums: Sums) -> Sizes:
    E, u = sums.entries, sums.values
    terms = E.times(u)
    own = own_sizes(terms, sums.constants)
    stated = _stated(terms, sums.constants)
    spare = sums.slacks + E.times(u * sums.absorbing) > FAIR_SHARE * own
    real_rows, real = _real(sums, own, stated, spare)
    loose = spare & real_rows
    binding = E.only(~loose[E.i] | sums.absorbing[E.j])
    # What does not bind can make a limit stricter, but never looser.
    room = np.minimum(sums.widths, E.only(loose[E.i]).filling(own))

    rows = np.where(real_rows, own, np.inf)
    variables = binding.filling(rows)
    variables[real] = np.minimum(np.where(variables < np.inf, variables, u), room)[real]
    _inherit(binding, own, rows, variables, np.inf)
    guesses = _guesses(sums, real, loose, variables)
    while np.isinf(variables).any() and (guess := next(guesses, None)) is not None:
        # A guess that the room has corrected is the better one, and is handed on first.
        for chosen in (room < guess, room >= guess):
            unsized = np.isinf(variables) & np.isfinite(guess) & chosen
            variables[unsized] = np.maximum(np.minimum(guess, room), u)[unsized]
            _inherit(binding, own, rows, variables, room)
    rows = np.where(np.isinf(rows), own, rows)
    rows = np.where(real_rows, rows, np.maximum(rows, _RESOLVED * E.times(sums.origins)))

    inverse = Entries(binding.j, binding.i, 1 / binding.a, E.n, E.m)
    evened = with_leeway(variables, np.minimum(inverse.typical(rows), room))
    evened_rows = with_leeway(rows, binding.typical(evened))
    return Sizes(
        evened_rows,
        evened,
        with_leeway(rows, np.fmax(evened_rows, E.times(sums.origins))),
        with_leeway(variables, np.fmax(evened, sums.origins)),
        loose,
        real,
        guessed=not (real_rows.any() or real.any() or sums.origins.any()),
    )


def _real(sums: Sums, own: Array, stated: Mask, spare: Mask) -> tuple[Mask, Mask]:
    """The rows and the variables that are known to be more than dust."""
    E, u = sums.entries, sums.values
    fair = E.a * u[E.j] >= FAIR_SHARE * own[E.i]
    fair &= (u[E.j] > 0) & (stated | ~spare)[E.i]
    sources = (u >= FAIR_SHARE * sums.widths) & (u > 0)
    sources |= (sums.costs > 0) & (sums.curvatures * u >= FAIR_SHARE * sums.costs)
    # Rows are nodes 0 to m − 1. A real variable makes all its rows real.
    tails, heads = np.r_[E.i[fair], E.m + E.j[u[E.j] > 0]], np.r_[E.m + E.j[fair], E.i[u[E.j] > 0]]
    found = reachable(tails, heads, np.r_[stated, sources])
    return found[: E.m], found[E.m :]


def _inherit(E: Entries, own: Array, rows: Array, variables: Array, most: Array | float) -> None:
    """Fill in infinite sizes, as far as the entries reach.

    A row takes the median size of its terms. A variable is as large as it can be without
    outgrowing any of its rows, or `most`.
    """
    while True:
        E = E.only(np.isinf(rows[E.i]))
        typical = E.only(np.isfinite(variables[E.j])).typical(variables)
        reached = np.isfinite(typical + own)
        if not reached.any():
            return
        rows[reached] = np.maximum(own, typical)[reached]
        found = E.filling(rows)
        np.copyto(variables, np.minimum(found, most), where=np.isinf(variables) & (found < np.inf))


def _guesses(sums: Sums, real: Mask, loose: Mask, variables: Array) -> Iterator[Array]:
    """Sizes for variables that no binding row ties to anything real, the best founded first.

    Infinity is no opinion. The caller fills in `variables` between one guess and the next.
    """
    E, u = sums.entries, sums.values * real

    def worth() -> Array:
        """The size at which each variable would weigh as much as the whole objective."""
        objective = float(sums.costs @ u + sums.curvatures @ (u * u))
        if (priced := np.isfinite(variables) & (sums.costs > 0)).any():
            objective = max(objective, float(np.median((sums.costs * variables)[priced])))
        objective = objective or np.inf
        return np.minimum(objective / sums.costs, np.sqrt(objective / sums.curvatures))

    # A slack variable's value is only its row's idle room. It was written with the coefficient 1,
    # or with that of the variable that it bounds.
    _, twins, counts = np.unique(E.i + 1j * E.a, return_inverse=True, return_counts=True)
    company = E.only(~(sums.absorbing[E.j] & ((E.a == 1) | (counts[twins] > 1)))).times(u)
    near = loose & (company >= FAIR_SHARE * sums.constants)
    beside = greatest(E.j, (near * company)[E.i] / E.a, E.n)
    alone = totals(E.j, ~loose[E.i], E.n) == 0
    yield np.where(alone | (beside > 0), worth(), np.inf)
    yield np.where(beside > 0, beside, np.inf)
    yield np.where(alone, worth(), np.inf)
    # What is left is self-contained with zero for its answer, and has no size but its units.
    yield np.where(sums.origins > 0, np.inf, np.minimum(worth(), 1 / np.maximum(sums.costs, 1)))
    yield np.minimum(worth(), sums.origins)
