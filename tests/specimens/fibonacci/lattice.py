"""Mirrors the best point on a grid of Fₙ cells, in integers; returns it in a namedtuple."""

from collections import namedtuple

Minimum = namedtuple("Minimum", "x fun")


def fibonacci(f, a, b, tol):
    best, cells = 1, 2
    while cells * tol < b - a:
        best, cells = cells, best + cells

    def point(i):
        return a + (b - a) * i / cells

    low, high = 0, cells
    value = f(point(best))
    while high - low > 2:
        other = low + high - best
        trial = f(point(other))
        if trial < value:
            best, other, value = other, best, trial
        if other < best:
            low = other
        else:
            high = other
    return Minimum(point(best), value)
