"""A suite's findings in markdown."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING
from urllib.parse import quote

from . import markdown as md
from .wording import function_of, headline, outcome_word, titled_groups

if TYPE_CHECKING:
    from oracles.suites import PropertyResult, SuiteResult


def report(
    suite: SuiteResult,
    subject: str,
    command: str,
    notes: Sequence[str] = (),
    figures: Mapping[str, str] | None = None,
) -> str:
    """A page of its own: the verdict, every failure, then every property."""
    return md.page(
        f"# {md.text(subject)}: {suite.task}",
        f"**{headline(suite)}**",
        md.bullets(notes),
        markdown(suite, figures=figures),
        "## Every property",
        overview(suite),
        f"Seed {suite.seed}. Made by:",
        md.code(command),
    )


def markdown(suite: SuiteResult, level: int = 2, figures: Mapping[str, str] | None = None) -> str:
    """The failures, grouped by cause, each under a heading of this level. Empty if none."""
    sections = [_group(title, group, level, figures or {}) for title, group in titled_groups(suite)]
    return "\n".join(sections)


def overview(suite: SuiteResult) -> str:
    return md.table(
        ["Result", "Property", "Checks the", "What must hold", "Cases", "Inconclusive"],
        (
            [
                f"**{outcome_word(r)}**" if r.failed else outcome_word(r),
                f"`{r.name}`",
                "robustness" if r.aspect == "advice" else r.aspect,
                md.text(r.statement),
                r.passed + r.failed + r.inconclusive,
                r.inconclusive,
            ]
            for r in suite.results
        ),
    )


def _group(
    title: str, group: Sequence[PropertyResult], level: int, figures: Mapping[str, str]
) -> str:
    leader, *others = group
    failure = leader.failure
    assert failure is not None
    facts = {"Expected": failure.expected, "Actual": failure.actual, "Hint": failure.hint}
    also = ", ".join(f"`{result.name}`" for result in others)
    place = f", in `{function}`" if (function := function_of(leader.name)) else ""
    # A snippet in Octave opens with a comment.
    language = "matlab" if failure.snippet.startswith("%") else "python"
    return md.page(
        f"{'#' * level} {title}{place}: {md.text(leader.statement)}",
        md.code(failure.inputs, language) if failure.inputs else None,
        "\n".join(f"- **{name}:** {md.text(fact)}" for name, fact in facts.items() if fact),
        md.code("\n".join(failure.lines)) if failure.lines else None,
        f"![The failing case]({quote(figures[leader.name])})" if leader.name in figures else None,
        f"This is the property `{leader.name}`."
        + (f" Fixing it may also mend {also}." if others else "")
        + " To see it without optcheck, run:" * bool(failure.snippet),
        md.code(failure.snippet, language) if failure.snippet else None,
    )
