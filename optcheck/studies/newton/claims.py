"""What lab 1's tables are said to show."""

from ..claim import Claim, decide
from ..measurements import distinct, where
from ..words import listing, span
from .runs import BACKTRACKING, CONSTANT, DESCENT, METHODS, Count


def reproduced(counts: list[Count]) -> Claim:
    off, on = ([c.passes == c.published for c in where(counts, tie=tie)] for tie in (False, True))
    return decide(
        "The published counts can be reproduced exactly.",
        {"off": all(off), "on": all(on)},
        "the setting lies {} a tie",
        f"Ours equal {sum(off)} of the {len(off)} counts off a tie, "
        f"and {sum(on)} of the {len(on)} on one.",
    )


def conditioning(counts: list[Count]) -> Claim:
    def passes(method: str, n: int) -> list[int]:
        return distinct(where(counts, method=method, n=n, step=0.01), "passes")

    sizes = distinct(counts, "n")
    return decide(
        "The count does not depend on α.",
        {f"“{method}”": all(len(passes(method, n)) == 1 for n in sizes) for method in METHODS},
        "the method is {}",
        f"The passes at n = {sizes[0]} and step 0.01, for α = {span(distinct(counts, 'alpha'))}, "
        f"are {listing(f'{span(passes(method, sizes[0]))} ({method})' for method in METHODS)}. "
        "Newton's direction is x itself, whatever α is.",
    )


def faster(counts: list[Count], statement: str, method: str, rival: str) -> Claim:
    """Whether the method needs no more passes than its rival, step by step."""
    own, other = (
        {c.step: c.passes for c in where(counts, method=name, n=10, alpha=1)}
        for name in (method, rival)
    )
    best, worst = (pick(own, key=lambda step: own[step] / other[step]) for pick in (min, max))
    return decide(
        statement,
        {step: own[step] <= other[step] for step in own},
        "the step is {}",
        f"At best it takes {own[best]} passes against {other[best]} (step {best:g}), "
        f"and at worst {own[worst]} against {other[worst]} (step {worst:g}).",
    )


def judge(counts: list[Count]) -> list[Claim]:
    return [
        reproduced(counts),
        conditioning(counts),
        faster(counts, "Newton with a constant step is as fast as descent.", CONSTANT, DESCENT),
        faster(counts, "Backtracking never costs Newton a pass.", BACKTRACKING, CONSTANT),
    ]
