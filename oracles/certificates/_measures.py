"""Ways to turn residuals into measures."""

import math

import numpy as np

from .._arrays import EPS, TINY, Array
from ..verdict import BELOW_ZERO, Measure

NO_SCALE = "the data give the answer no size, so its units are taken to be of order 1"


def rounding(terms: int) -> float:
    """The error of a sum as a share of its terms' magnitudes. Errors add up like a random walk."""
    return EPS * math.sqrt(terms + 1)


def worst(name: str, values: Array, limits: Array, noise: Array) -> Measure:
    """Of entries that each have their own limit, the one that decides the outcome."""
    if not values.size:
        return Measure(name, 0.0, 0.0)
    room = limits + TINY
    k = ((values + noise) / room).argmax()
    if not values[k] + noise[k] <= limits[k]:
        surest = ((values - noise) / room).argmax()
        k = k if values[surest] - noise[surest] <= limits[surest] else surest
    return Measure(name, float(values[k]), float(limits[k]), float(noise[k]))


def negative(name: str, value: float, noise: float = 0.0) -> Measure:
    """A quantity that must be strictly below zero."""
    return Measure(name, value, BELOW_ZERO, noise)


def undecided(name: str) -> Measure:
    """A quantity that could not be measured."""
    return Measure(name, 0.0, 0.0, np.inf)
