"""Where lab 1 commonly goes wrong."""

import numpy as np

from ..measurements import where
from ..page import Page
from ..words import marked, number
from .runs import ARMIJO, BACKTRACKING, DESCENT, SHRINK, Count, on_a_tie, solve, weights

_NUDGE = 1e-12


def write(page: Page, counts: list[Count]) -> None:
    page.heading("Common pitfalls")
    _ties(page, counts)
    _armijo_constant(page, counts)
    _start_at_the_minimum(page)


def _ties(page: Page, counts: list[Count]) -> None:
    page.heading("Taking a count on a tie for a target", 3)
    page.text(
        f"""At step 1/α, gradient descent maps xₙ to −xₙ, so its term of f stays as it is. At step
        2(1 − c) = {2 * (1 - ARMIJO):g} = 1.5 × {SHRINK}, Newton meets Armijo's condition with
        equality. Rounding then decides whether the step is taken. Below, the step changes by one
        part in 10¹², or the derivatives become differences of width h. The last row, which is off
        a tie, is there for comparison."""
    )
    changes = {
        "Step a little shorter": (1 - _NUDGE, None),
        "Step a little longer": (1 + _NUDGE, None),
        "h = 1e−4": (1, 1e-4),
        "h = 1e−5": (1, 1e-5),
    }
    rows = []
    settings = where(counts, tie=True) + where(counts, method=DESCENT, n=10, alpha=10)
    for c in page.track(settings, "ties"):
        runs = [solve(page, c.method, c.n, c.alpha, c.step * k, h=h) for k, h in changes.values()]
        cells = [marked(result.nit, outcome) for result, outcome in runs]
        ours = marked(c.passes, c.outcome)
        rows.append([c.method, c.n, c.alpha, c.step, c.published, ours, *cells])
    page.table(["Method", "n", "α", "Step", "Published", "Ours", *changes], rows, "ties")
    page.text(
        """A step just short of 1/α lowers f by a hair at every pass, so it is never shrunk, and
        the passes run out. Asking only that f falls is too weak a rule; Armijo's is not."""
    )


def _armijo_constant(page: Page, counts: list[Count]) -> None:
    page.heading("Reporting another Armijo constant than the one used", 3)
    page.text(
        """The constant is often given as 0.2. The counts tell which one was really used. Stars
        again mark ties, which move with c."""
    )
    long = [c for c in where(counts, method=BACKTRACKING) if c.step > 1]
    rows = [["published", *(f"{c.published}" + "*" * c.tie for c in long)]]
    for constant in (0.2, ARMIJO):
        rows.append([f"c = {constant}"])
        for c in long:
            result, outcome = solve(page, BACKTRACKING, c.n, c.alpha, c.step, c=constant)
            tie = on_a_tie(BACKTRACKING, c.alpha, c.step, constant)
            rows[-1].append(marked(f"{result.nit}" + "*" * tie, outcome))
    page.table(["Passes", *(f"Step {c.step}" for c in long)], rows, "armijo")


def _start_at_the_minimum(page: Page) -> None:
    page.heading("Shrinking the step for ever", 3)
    x, w, step, shrinks = np.zeros(10), weights(10, 1), 0.01, 0
    while not (x - step * 2 * w * x) ** 2 @ w < x**2 @ w and step * SHRINK < step:
        step, shrinks = step * SHRINK, shrinks + 1
    result, _ = solve(page, DESCENT, 10, 1, 0.01, x0=x)
    page.text(
        f"""From x = 0 no step makes f strictly fall. After {shrinks} shrinks the step is
        {number(step)}, which multiplying by {SHRINK} no longer changes, so the plain loop never
        returns. The reference leaves the loop once the step does not move x, and ends as
        `{result.status}` at pass {result.nit}."""
    )
