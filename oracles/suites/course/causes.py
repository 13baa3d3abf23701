"""Failures of one function that a mistake in another accounts for."""

from ..model import Aspect
from ..results import PropertyResult, SuiteResult
from . import gap

_APART_FROM_STOPPING = ("inputs-unchanged", "messages", "trace")


def root_causes(suite: SuiteResult) -> list[PropertyResult]:
    """The leader of each group of failures, without those that follow from a wrong duality gap."""
    leaders = [group[0] for group in suite.groups]
    formula = next((r for r in leaders if r.name == gap.PROPERTIES[0].name), None)
    if formula is None:
        return leaders
    unsolved = any(result.aspect is Aspect.ANSWER for result in suite.failed)
    return [r for r in leaders if r is formula or not _follows(r, formula, unsolved)]


def _follows(result: PropertyResult, formula: PropertyResult, unsolved: bool) -> bool:
    """The barrier method stops by the student's own gap, and records it."""
    failure, source = result.failure, formula.failure
    assert failure is not None
    assert source is not None
    # Only a wrong value spreads unseen. In place of an unwritten gap the barrier gets a right one.
    if failure.lines or not source.expected.startswith("The gap "):
        return bool(failure.lines) and failure.cause == source.cause
    check = result.name.partition(".")[2]
    if check == "history":
        return failure.expected.startswith("history['duality_gap'][")
    if check in ("central-path", "step-count"):
        return unsolved  # A gap that is too small can end the run before the path shows.
    return check not in _APART_FROM_STOPPING
