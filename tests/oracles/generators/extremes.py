"""Sources of choices for testing a generator: the two a shrinker can end at, and seeds."""

from oracles.generators.draw import Draw

SIMPLEST = Draw(lambda low, high: min(max(0, low), high))
LARGEST = Draw(lambda low, high: high)


def sources(seeds):
    return [SIMPLEST, LARGEST, *range(seeds)]
