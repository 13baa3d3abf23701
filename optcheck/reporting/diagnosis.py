"""A suite's findings in markdown."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING
from urllib.parse import quote

from . import markdown as md
from .wording import function_of, headline, outcome_word, titled_groups

if TYPE_CHECKING:
    from oracles.suites import Failure, PropertyResult, SuiteResult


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


def facts(failure: Failure) -> str:
    """A list of what was expected, what happened, where, and the likely cause."""
    own_line = md.inline_code(failure.lines[-1]) if failure.lines else None
    expected, actual, hint = (
        md.text(failure.expected),
        md.text(failure.actual),
        md.prose(failure.hint or ""),
    )
    listed = {"Expected": expected, "Actual": actual, "Your line": own_line, "Hint": hint}
    return "\n".join(f"- **{name}:** {fact}" for name, fact in listed.items() if fact)


def language(failure: Failure) -> str:
    """A snippet in Octave opens with a comment."""
    return "matlab" if failure.snippet.startswith("%") else "python"


def _group(
    title: str, group: Sequence[PropertyResult], level: int, figures: Mapping[str, str]
) -> str:
    leader, *others = group
    failure = leader.failure
    assert failure is not None
    also = ", ".join(f"`{result.name}`" for result in others)
    functions = dict.fromkeys(f"`{name}`" for r in group if (name := function_of(r.name)))
    place = f", in {' and '.join(functions)}" if functions else ""
    return md.page(
        f"{'#' * level} {title}{place}: {md.text(leader.title)}",
        md.code(failure.inputs, language(failure)) if failure.inputs else None,
        facts(failure),
        md.code("\n".join(failure.lines)) if len(failure.lines) > 1 else None,
        f"![The failing case]({quote(figures[leader.name])})" if leader.name in figures else None,
        f"This is the property `{leader.name}`: {md.text(leader.statement)}"
        + (f" Fixing it may also mend {also}." if others else "")
        + " To see it without optcheck, run:" * bool(failure.snippet),
        md.code(failure.snippet, language(failure)) if failure.snippet else None,
    )
