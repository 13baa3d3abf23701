"""The verdicts and counts that the index, the pages and the terminal share."""

from collections import Counter
from collections.abc import Iterable, Sequence

from oracles import Measure, Outcome
from oracles.peers import Agreement

from ...phrases import count
from ..findings import Findings, Trial

PEERS = ("scipy", "cvxpy")


def verdict(findings: Sequence[Findings]) -> str:
    passed, inconclusive = (
        sum(found.count(outcome) for found in findings)
        for outcome in (Outcome.PASSED, Outcome.INCONCLUSIVE)
    )
    failed = [name for found in findings for name in found.failed]
    refused = sum(len(found.refused) for found in findings)
    held = f"{count(passed, 'check')} held, {inconclusive} inconclusive."
    unused = f" {count(refused, 'file')} could not be used." * bool(refused)
    if failed:
        return f"Failed: {', '.join(failed)}. {held}{unused}"
    return f"{'Incomplete' if refused else 'Passed'}: {held}{unused}"


def result(outcomes: Counter[Outcome]) -> str:
    if outcomes[Outcome.FAILED]:
        return "**failed**"
    return "passed" if outcomes[Outcome.PASSED] else "inconclusive"


def agreement(trials: Iterable[Trial], peer: str) -> list[int]:
    """How often the peer agreed, disagreed and failed."""
    outcomes = Counter(o.outcome for trial in trials for o in trial.opinions if o.peer == peer)
    return [outcomes[outcome] for outcome in Agreement]


def residual(measure: Measure | None) -> str:
    """Empty for a property that is a plain yes or no."""
    if measure is None:
        return ""
    if measure.limit <= 0:
        return measure.name
    return f"{measure.name}: {measure.value + 0.0:.2g} against {measure.limit:.2g}"
