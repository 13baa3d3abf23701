'''Writing a task as plain functions. Teachers import these names from `optcheck.extend`.

    root = new_task("square-root", "square_root(a) -> t", promise="The t ≥ 0 with t² = a.")

    def drawn(draw):
        return Case(a=draw.integer(0, 100))

    @root.check([Case(a=4), drawn], title="The square is wrong")
    def squares_to_a(solve, case):
        """t² equals a."""
        t = solve(case)
        expect(abs(t * t - case.a) <= 1e-9 * case.a, f"t² = {case.a}.", f"t² = {t * t}.")

All of it only builds the `Task` and `Property` rows of `suites.model`, so whatever can be done with
one task can be done with every other.
'''

from .case import Case
from .checking import Solve, expect
from .draft import Draft, new_task

__all__ = ["Case", "Draft", "Solve", "expect", "new_task"]
