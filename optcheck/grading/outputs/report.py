"""The class report, as markdown and as one HTML page that needs no other file."""

import textwrap
from collections.abc import Iterator
from urllib.parse import quote

from ...phrases import count, listed
from ...reporting import markdown as md
from ...reporting.pages import template
from ..likeness import similar_html, similar_markdown
from ..teacher_files.sheet import spelt
from .summary import Bug, Row, Summary

_SHOWN = 10


def report_html(summary: Summary) -> Iterator[str]:
    page = template(
        __package__, "templates/report.html", spelt=spelt, counted=count, similar=similar_html
    )
    return page.generate(summary=summary)


def report_markdown(summary: Summary) -> str:
    tallest = max(*summary.histogram.values(), 1)
    bars = ([span, n, "█" * -(-30 * n // tallest)] for span, n in summary.histogram.items())
    flagged = ([_link(r), _score(r), md.text(" ".join(r.attention))] for r in summary.flagged)
    everyone = ([_link(row), _score(row), row.status] for row in summary.rows)
    kept = [list(map(md.text, row)) for row in summary.unentered]
    rare = (
        [md.text(bug.title), _places(bug), _link(bug.rows[0]), spelt(bug.mean_cost)]
        for bug in summary.rare_bugs
    )
    return md.page(
        f"# {md.text(summary.title)}: class report",
        _figures(summary),
        md.bullets([*summary.warnings, summary.guards]),
        "## Marks that were not entered" if summary.unentered else None,
        md.table(["Student", "In the gradebook", "Ours", "Why"], kept) if kept else None,
        "## Need a look",
        md.table(["Student", "Score", "Why"], flagged) if summary.flagged else "Nobody.",
        summary.changes.markdown() if summary.changes else None,
        "## Scores",
        md.table(["Share of full marks", "Students", ""], bars),
        "## Common bugs",
        *map(_common_bug, summary.common_bugs),
        None if summary.common_bugs else "No two students share a bug.",
        "## Bugs of one student" if summary.rare_bugs else None,
        md.table(["Bug", "In", "Student", "Cost"], rare) if summary.rare_bugs else None,
        similar_markdown(summary.likeness),
        "## Everyone",
        md.table(["Student", "Score", "Status"], everyone),
    )


def terminal_lines(summary: Summary) -> Iterator[str]:
    yield _figures(summary)
    yield f"{count(summary.judged, 'submission')} run this time. {summary.guards}"
    yield from (f"Warning: {_short(warning)}" for warning in summary.warnings)
    if pairs := len(summary.likeness.pairs):
        yield f"{count(pairs, 'pair')} with nearly the same code (no proof): see report.html."
    # Students with the same reasons share an entry, so that a common one crowds out no rare one.
    alike: dict[tuple[str, ...], list[str]] = {}
    for row in summary.flagged:
        alike.setdefault(row.attention, []).append(str(row.student))
    entries = list(alike.items())
    for (first, *others), names in entries[:_SHOWN]:
        yield f"Look at {_short(listed(names, 5))}: {_short(first)}"
        yield from (f"  Also: {_short(reason)}" for reason in others)
    if more := sum(len(names) for _, names in entries[_SHOWN:]):
        yield f"… and {count(more, 'more student')} to look at, in report.html."


def _common_bug(bug: Bug) -> str:
    return md.page(
        f"### {md.text(bug.title)}: {count(len(bug.rows), 'student')}",
        f"In {_places(bug)}. Points lost on average: {spelt(bug.mean_cost)}. {md.prose(bug.hint)}",
        ", ".join(map(_link, bug.rows)),
    )


def _places(bug: Bug) -> str:
    return md.text(", ".join(bug.places))


def _short(text: str) -> str:
    return textwrap.shorten(md.printable(text), 300)


def _figures(summary: Summary) -> str:
    figures = [
        f"{name} {spelt(value)}" if name in ("mean", "median") else f"{spelt(value)} {name}"
        for name, value in summary.figures.items()
    ]
    figures[0] = f"{count(len(summary.rows), 'student')}, marked out of {spelt(summary.max_score)}"
    return "; ".join(figures) + "."


def _link(row: Row) -> str:
    return f"[{md.text(row.student)}]({quote(row.feedback)})"


def _score(row: Row) -> str:
    return "–" if row.score is None else spelt(row.score)
