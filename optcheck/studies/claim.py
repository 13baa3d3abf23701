"""A lab's claim, with a verdict that follows from the cases in which it was tried."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from .words import listing

# Counts or times within this factor of each other are "about the same".
SAME = 1.5


@dataclass(frozen=True)
class Claim:
    statement: str
    verdict: str
    evidence: str


def decide(statement: str, cases: Mapping[Any, bool], only_if: str, evidence: str) -> Claim:
    """`only_if` is a clause with a slot for the cases that bear the claim out, as in "n is {}"."""
    held = [case for case, true in cases.items() if true]
    if not held:
        return Claim(statement, "Does not hold.", evidence)
    if len(held) == len(cases):
        return Claim(statement, "Holds.", evidence)
    return Claim(statement, f"Holds only if {only_if.format(listing(held, 'or'))}.", evidence)


def spread(values: Iterable[float]) -> float:
    """The largest over the smallest."""
    ordered = sorted(values)
    return float(ordered[-1] / ordered[0])
