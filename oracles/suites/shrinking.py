"""Asking hypothesis for a failing case, and for the smallest one it can reach."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..generators.draw import Draw


class _Found(Exception):
    pass


class _Spent(BaseException):
    """Ends the search from inside; hypothesis would take an Exception for another failure."""


def smallest_failing(
    generate: Callable[[Draw], Any],
    fails: Callable[[Any], bool],
    *,
    seed: int,
    examples: int,
    spent: Callable[[], bool] = lambda: False,
) -> Any | None:
    """A case on which `fails` is true, shrunk until nothing simpler fails or `spent()`; or None."""
    import hypothesis

    from ..strategies import from_generator

    found = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
        report_multiple_bugs=False,
    )
    @hypothesis.given(from_generator(generate))
    def attempt(case: Any) -> None:
        if spent():
            raise _Spent
        if fails(case):
            found.append(case)
            raise _Found

    # A solver that keeps state between calls fails only now and then, which is still a failure.
    with suppress(_Found, _Spent, hypothesis.errors.Flaky):
        attempt()
    return found[-1] if found else None
