"""Ways to turn residuals into measures."""

import math
from collections.abc import Callable

import numpy as np

from .._arrays import EPS, TINY, Array
from ..verdict import BELOW_ZERO, Measure

NO_SCALE = "the data give the answer no size, so its units are taken to be of order 1"
# Solvers measure their errors in norms, so a part that is far smaller than its neighbours is less
# accurate than they are. It is forgiven this factor, and no more however large they are.
LEEWAY = 100


def rounding(terms: int) -> float:
    """The error of a sum as a share of its terms' magnitudes. Errors add up like a random walk."""
    return EPS * math.sqrt(terms + 1)


def worst(
    name: str,
    values: Array,
    limits: Array,
    noise: Array,
    where: Callable[[int], str] | None = None,
) -> Measure:
    """Of entries that each have their own limit, the one that decides the outcome.

    `where` describes an entry, and is asked only about one that does not pass.
    """
    if not values.size:
        return Measure(name, 0.0, 0.0)
    room, place = limits + TINY, ""
    k = ((values + noise) / room).argmax()
    if not values[k] + noise[k] <= limits[k]:
        surest = ((values - noise) / room).argmax()
        k = k if values[surest] - noise[surest] <= limits[surest] else surest
        place = where(int(k)) if where else ""
    return Measure(name, float(values[k]), float(limits[k]), float(noise[k]), place)


def worst_of(measures: list[Measure]) -> Measure:
    """Of one measure that was taken on several parts, the one that decides the outcome."""
    return max(measures, key=lambda measure: (measure.failed, not measure.passed, measure.ratio))


def negative(name: str, value: float, noise: float = 0.0) -> Measure:
    """A quantity that must be strictly below zero."""
    return Measure(name, value, BELOW_ZERO, noise)


def undecided(name: str) -> Measure:
    """A quantity that could not be measured."""
    return Measure(name, 0.0, 0.0, np.inf)


def with_leeway(own: Array, neighbours: Array | float) -> Array:
    """A size that is raised towards that of its neighbours, by at most `LEEWAY`."""
    return np.minimum(np.fmax(own, neighbours), LEEWAY * own)
