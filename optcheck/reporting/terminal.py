"""A suite's findings as plain text."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .markdown import printable
from .wording import outcome_word

if TYPE_CHECKING:
    from oracles.suites import PropertyResult, SuiteResult

_WIDTH = 100


def checklist(suite: SuiteResult) -> list[tuple[str, str]]:
    """For each property, its outcome and the rest of its line."""
    pad = max(len(result.name) for result in suite.results)
    return [(outcome_word(r), f"{r.name:{pad}}  {r.statement}") for r in suite.results]


def finding(result: PropertyResult, others: Sequence[PropertyResult] = ()) -> str:
    """Everything about one failure but its heading."""
    failure = result.failure
    assert failure is not None
    parts = [
        _block("Input", failure.inputs),
        _sentence("Expected", failure.expected),
        _sentence("Actual", failure.actual),
        _block("Your code", "\n".join(failure.lines)),
        _sentence("Hint", failure.hint or ""),
        _sentence(
            "Also", ", ".join(r.name for r in others) + " may share this cause." * bool(others)
        ),
        "\n  To see it without optcheck, run:\n" * bool(failure.snippet),
        textwrap.indent(failure.snippet.rstrip(), "    "),
    ]
    return printable("\n".join(part for part in parts if part))


def _block(label: str, text: str) -> str:
    return text and f"  {label:10}" + textwrap.indent(text, " " * 12).lstrip()


def _sentence(label: str, text: str) -> str:
    return _block(label, textwrap.fill(text, _WIDTH - 12, break_on_hyphens=False))
