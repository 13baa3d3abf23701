"""Lab 2's four claims."""

import math

from ..claim import SAME, Claim, decide, spread
from ..measurements import distinct, median, where
from ..words import listing, number, span
from .runs import CONJUGATE, CONTROL, DESCENT, SEARCHES, STEEPEST, Run


def independent_of_n(runs: list[Run]) -> Claim:
    ns, cases, parts, late = distinct(runs, "n"), {}, [], 1.0
    for method in distinct(runs, "method"):
        counts = {
            k: [median(runs, "iterations", method=method, n=n, k=k) for n in ns]
            for k in distinct(runs, "k")
        }
        factor, k = max((spread(row), k) for k, row in counts.items())
        late = max(late, *(spread(row[-2:]) for row in counts.values()))
        cases[method] = factor <= SAME
        parts.append(f"{number(factor)} for {method} ({span(counts[k])} at k = {k})")
    return decide(
        "At fixed k the count does not depend on n.",
        cases,
        "the method is {}",
        f"""Over n = {span(ns)} it varies by a factor of up to {listing(parts)}. Between the two
        largest n alone, no factor exceeds {number(late)}. A factor of {SAME} is allowed,
        since the first gradient grows as √n and the tolerance does not.""",
    )


def at_most_n_steps(families: dict[str, list[Run]]) -> Claim:
    """The families are named by their eigenvalues."""
    cases, runs = {}, []
    for name, family in families.items():
        runs += (own := where(family, method=CONJUGATE))
        broken = min((r.k for r in own if r.iterations > r.n), default=math.inf)
        if kept := [r.k for r in own if r.k < broken]:
            cases[f"k ≤ {max(kept)} for {name} eigenvalues"] = True
        if broken < math.inf:
            cases[f"k = {broken} for {name} eigenvalues"] = False
    worst = max(runs, key=lambda run: run.iterations / run.n)
    return decide(
        "Conjugate gradients need at most n steps.",
        cases,
        "rounding does little harm, which among these runs means {}",
        f"""{sum(r.iterations <= r.n for r in runs)} of {len(runs)} runs keep to it, counting those
        of the last pitfall below. The worst takes {worst.iterations} steps at n = {worst.n},
        k = {worst.k}. The theorem is one of exact arithmetic.""",
    )


def _sizes(runs: list[Run]) -> dict[str, list[Run]]:
    return {f"({r.n}, {r.k})": where(runs, n=r.n, k=r.k) for r in runs}


def search_hardly_matters(runs: list[Run]) -> Claim:
    def counts(*methods: str) -> dict[str, list[int]]:
        return {
            size: [r.iterations for r in group if r.method in methods]
            for size, group in _sizes(runs).items()
        }

    def alike(*methods: str) -> bool:
        # A single extra step is no real change, though it doubles a count of 1.
        return all(max(row) <= 1.1 * min(row) + 1 for row in counts(*methods).values())

    searched, exact, control = counts(*SEARCHES), counts(STEEPEST), counts(CONTROL)
    sentences = " ".join(
        f"""At (n, k) = {size} the count is {span(searched[size])} with the searches,
        {span(exact[size])} with the formula and {span(control[size])} in the control."""
        for size in searched
    )
    return decide(
        "The 1-D method hardly changes the outer count.",
        {
            "the searches are compared only with each other": alike(*SEARCHES),
            "rounding in f does not mislead the search": alike(CONTROL, STEEPEST),
            "they are compared with the formula": alike(*SEARCHES, STEEPEST),
        },
        "{}",
        f"{sentences} A tenth more, plus one, is allowed.",
    )


def steepest_is_slowest(runs: list[Run]) -> Claim:
    size, group = list(_sizes(runs).items())[-1]
    work = {r.method: r.iterations + r.inner for r in group}
    rival = max(work[DESCENT], work[CONJUGATE])
    searched = [work[name] for name in SEARCHES if name in work]
    cases = {name: work[name] > rival for name in SEARCHES if name in work}
    return decide(
        "With inner iterations counted, steepest descent is slowest.",
        cases | {"the exact formula": work[STEEPEST] > rival},
        "its step comes from {}",
        f"""At (n, k) = {size}, outer and inner iterations add up to {span(searched)} with a search
        and {work[STEEPEST]} with the formula, against {work[DESCENT]} for gradient descent and
        {work[CONJUGATE]} for conjugate gradients.""",
    )


def judge(grid: list[Run], searched: list[Run], hard: list[Run]) -> list[Claim]:
    return [
        independent_of_n(grid),
        at_most_n_steps({"uniform": grid, "geometric": hard}),
        search_hardly_matters(searched),
        steepest_is_slowest(searched),
    ]
