"""A verdict as a few lines, as the command's text, and as a page for a notebook's cell."""

import base64
import html
import io
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import replace
from textwrap import shorten
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from oracles.suites import PropertyResult, SuiteResult

from ..judging.candidates import Examined
from ..reporting import check, diagnosis, own_terms
from ..reporting import markdown as md
from ..reporting.figures import failure_picture
from ..reporting.pages import template
from ..reporting.wording import headline, outcome_word
from .check_request import CheckRequest
from .result import Finding, Result
from .wording import reworded

# Enough of what a solver printed to see what it was doing.
_PRINTED_LINES, _PRINTED_WIDTH = 20, 200
# The short text keeps to about ten lines of a terminal.
_SHORT_FINDINGS, _SHORT_WIDTH = 3, 200


def result_of(asked: CheckRequest, examined: Examined) -> Result:
    judgement = reworded(examined.judgement, asked)
    examined, suite = replace(examined, judgement=judgement), judgement.suite
    task = examined.task.name if examined.task else None if suite is None else suite.task or None
    how = "on its own terms" if examined.signature else "by its contract"
    names = " as ".join(dict.fromkeys(filter(None, (asked.title, task))))
    subject = md.printable(f"{names}, {how}" if task else names)
    reading = own_terms.reading(examined) if examined.signature else []
    caveats = own_terms.caveats(examined) if examined.signature else []
    parts: dict[str, Any] = {"subject": subject, "reading": reading, "seed": asked.seed}
    parts |= {"notes": check.remarks(judgement), "printed": _printed(judgement.output)}
    if suite is None:
        assert judgement.problem is not None
        text = f"{subject}\nNot judged: {check.problem_text(judgement.problem)}"
        page = _render(outcome="unjudged", problem=judgement.problem, **parts)
        return Result(False, False, task, (), text, text, page)
    groups = [group for group in suite.groups if group[0].aspect != "advice"]
    findings = tuple(map(_finding, groups))
    verdict = " ".join([headline(suite), *suite.mistakes, *caveats])
    with redirect_stdout(io.StringIO()) as details:
        if reading:
            own_terms.show_reading(examined)
        check.show_findings(judgement, suite, caveats)
    page = _render(
        outcome="passed" if suite else "failed" if suite.failed else "unjudged",
        verdict=verdict,
        findings=_findings_html(suite),
        properties=[(outcome_word(r), r.name, r.statement) for r in suite.results],
        **parts,
    )
    summary = "\n".join([subject, verdict, *_short(findings)])
    whole = f"{subject}, seed {asked.seed}\n\n{details.getvalue()}".rstrip()
    return Result(bool(suite), bool(suite or suite.failed), task, findings, whole, summary, page)


def _finding(group: Sequence[PropertyResult]) -> Finding:
    leader, failure = group[0], group[0].failure
    assert failure is not None
    names = tuple(result.name for result in group)
    facts = (failure.inputs, failure.expected, failure.actual, failure.hint, failure.lines)
    return Finding(leader.title, names, *facts, failure.snippet)


def _short(findings: Sequence[Finding]) -> list[str]:
    lines = []
    for number, finding in enumerate(findings[:_SHORT_FINDINGS], start=1):
        facts = (finding.hint or finding.actual, *finding.lines[-1:])
        lines.append(f"  {number}. {_line(finding.heading)}")
        lines += [f"     {_line(fact)}" for fact in facts]
    return lines + ["Print the result's .details to see everything."] * bool(findings)


def _line(text: str) -> str:
    return shorten(md.printable(text), _SHORT_WIDTH, placeholder=" …")


def _printed(output: str) -> str:
    lines = output.splitlines()
    kept = [line[:_PRINTED_WIDTH] for line in lines[:_PRINTED_LINES]]
    return "\n".join(kept + ["…"] * (len(lines) > _PRINTED_LINES))


def _findings_html(suite: SuiteResult) -> str:
    """The markdown has a student's text escaped already, and no HTML of its own is let through."""
    pictures = {group[0].name: png for group in suite.groups if (png := failure_picture(group[0]))}
    snippets = {md.printable(r.failure.snippet).strip() for r in suite.results if r.failure}

    def image(_: Any, tokens: Sequence[Token], index: int, *__: Any) -> str:
        data = base64.b64encode(pictures[str(tokens[index].attrs["src"])]).decode()
        return f'<img alt="A picture of the failing case" src="data:image/png;base64,{data}">'

    def fence(_: Any, tokens: Sequence[Token], index: int, *__: Any) -> str:
        source = tokens[index].content.strip("\n")
        block = f"<pre>{html.escape(source)}</pre>\n"
        folded = f"<details><summary>A program for a new cell</summary>{block}</details>\n"
        return folded if source.strip() in snippets else block

    renderer = MarkdownIt("commonmark", {"html": False})
    renderer.add_render_rule("image", image)
    renderer.add_render_rule("fence", fence)
    return renderer.render(diagnosis.markdown(suite, level=4, figures={n: n for n in pictures}))


def _render(**parts: Any) -> str:
    absent = {"problem": None, "findings": "", "properties": ()}
    return md.printable(template(__package__, "page.html").render(absent | parts))
