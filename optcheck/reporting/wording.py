"""The words for a suite's findings that the terminal and markdown share."""

from oracles.suites import Aspect, PropertyResult, SuiteResult
from oracles.verdict import Outcome


def headline(suite: SuiteResult) -> str:
    contract = [r for r in suite.results if r.aspect is not Aspect.ADVICE]
    if suite.passed:
        held = sum(r.outcome is Outcome.PASSED for r in contract)
        text = f"Passed: {held} of {len(contract)} properties hold"
        text += f", {len(contract) - held} inconclusive." if held < len(contract) else "."
    else:
        causes = sum(group[0].aspect is not Aspect.ADVICE for group in suite.groups)
        text = f"Failed: {len(suite.failed)} of {len(contract)} properties broken"
        text += f", in {count(causes, 'finding')}."
    advice = sum(group[0].aspect is Aspect.ADVICE for group in suite.groups)
    return text + (f" {count(advice, 'piece')} of advice, at no cost." if advice else "")


def outcome_word(result: PropertyResult) -> str:
    return "advice" if result.failed and result.aspect is Aspect.ADVICE else str(result.outcome)


def titled_groups(suite: SuiteResult) -> list[tuple[str, tuple[PropertyResult, ...]]]:
    """Each group of failures with its title: Finding 1, Finding 2, …, Advice."""
    return [
        ("Advice" if group[0].aspect is Aspect.ADVICE else f"Finding {number}", group)
        for number, group in enumerate(suite.groups, start=1)
    ]


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)
