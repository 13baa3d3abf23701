"""Probes a hundredth of the interval either side of its centre; returns a dataclass."""

from dataclasses import dataclass


@dataclass
class Result:
    x: float
    fun: float


def dichotomy(f, a, b, tol):
    centre, radius = (a + b) / 2, (b - a) / 2
    while radius > tol:
        offset = radius / 50
        shift = (radius - offset) / 2
        centre += shift if f(centre + offset) < f(centre - offset) else -shift
        radius -= shift
    return Result(centre, f(centre))
