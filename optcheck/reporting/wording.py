"""The words for a suite's findings that the terminal and markdown share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..phrases import count

# In a student's pytest run the name `oracles` may be their own, so only the types are imported.
if TYPE_CHECKING:
    from oracles.suites import PropertyResult, SuiteResult


def headline(suite: SuiteResult) -> str:
    contract = [r for r in suite.results if r.aspect != "advice"]
    if suite.passed and suite.mistakes:
        unrun = sum(bool(r.mistake) for r in suite.results)
        text = f"Not judged in full: {count(unrun, 'check')} of the extension went wrong."
    elif suite.passed:
        held = sum(r.outcome == "passed" for r in contract)
        text = f"Passed: {held} of {len(contract)} properties hold"
        text += f", {len(contract) - held} inconclusive." if held < len(contract) else "."
    else:
        causes = sum(group[0].aspect != "advice" for group in suite.groups)
        text = f"Failed: {len(suite.failed)} of {len(contract)} properties broken"
        text += f", in {count(causes, 'finding')}."
    advice = sum(group[0].aspect == "advice" for group in suite.groups)
    return text + (f" {count(advice, 'piece')} of advice, at no cost." if advice else "")


def outcome_word(result: PropertyResult) -> str:
    if result.skipped and not result.failed:
        return "not run"
    return "advice" if result.failed and result.aspect == "advice" else str(result.outcome)


def titled_groups(suite: SuiteResult) -> list[tuple[str, tuple[PropertyResult, ...]]]:
    """Each group of failures with its title: Finding 1, Finding 2, …, Advice."""
    return [
        ("Advice" if group[0].aspect == "advice" else f"Finding {number}", group)
        for number, group in enumerate(suite.groups, start=1)
    ]


def function_of(check: str) -> str:
    """The function that a check is named after. Empty in a task of one function."""
    return check.rpartition(".")[0]
