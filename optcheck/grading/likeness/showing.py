"""Near copies as similar.csv and as a section of the class report. Both are the teacher's alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...phrases import count, listed
from ...reporting import markdown as md
from ...reporting import pages
from ..intake import Student
from ..teacher_files.sheet import csv_text, inert
from .passages import Line, Passage
from .search import SHOWN, Likeness, Pair

TITLE = "Similar code"
# Rows for one pair: some three screens of the page, and one of the markdown.
_HTML_ROWS, _MARKDOWN_ROWS = 150, 30
_COLUMN = 64


def similar_csv(likeness: Likeness) -> str:
    def name(student: Student) -> str:
        return inert(str(student) if student.name in likeness.namesakes else student.name)

    rows = (
        [name(first), name(second), f"{pair.score:.2f}"]
        for pair in likeness.pairs
        for first in pair.first
        for second in pair.second
    )
    return csv_text([["student_a", "student_b", "score"], *rows])


def similar_html(likeness: Likeness) -> str:
    pairs = [(pair, *_first_rows(pair, _HTML_ROWS)) for pair in likeness.pairs[:SHOWN]]
    template = pages.template(__package__, "templates/similar.html", authors=_authors)
    return template.render(title=TITLE, remarks=list(_remarks(likeness)), pairs=pairs)


def similar_markdown(likeness: Likeness) -> str:
    blocks = [f"## {TITLE}", *map(md.text, _remarks(likeness))]
    for pair in likeness.pairs[:SHOWN]:
        names = md.text(f"{_authors(pair.first)} and {_authors(pair.second)}")
        passages, more = _first_rows(pair, _MARKDOWN_ROWS)
        blocks += [f"### {names}: {pair.score:.0%} alike", *map(_side_by_side, passages)]
        blocks += [f"… and {count(more, 'more line')}; see report.html."] * bool(more)
    return md.page(*blocks)


def _remarks(likeness: Likeness) -> Iterator[str]:
    counted = (
        "Names, comments and layout are ignored, and so are starter code and code that is in more "
        f"than {likeness.most_sharers} submissions."
    )
    if pairs := len(likeness.pairs):
        shown = f"; the first {SHOWN} are shown" * (pairs > SHOWN)
        yield f"{count(pairs, 'pair')} with nearly the same code, in similar.csv{shown}. {counted}"
        yield (
            "Likeness is no proof of copying: both may have followed one book, page or lecture, "
            "and it does not tell who wrote first. No mark was changed, and no student is told."
        )
    else:
        yield f"No two submissions are nearly the same, which is no proof either way. {counted}"
    if likeness.unread:
        yield f"The code of {listed(likeness.unread)} could not be read, and was not compared."


def _authors(students: Sequence[Student]) -> str:
    return " + ".join(map(str, students))


def _first_rows(pair: Pair, most: int) -> tuple[list[Passage], int]:
    """The passages cut to so many rows in all, and how many rows were left out."""
    kept = []
    for passage in pair.passages:
        if most > 0:
            kept.append(replace(passage, rows=passage.rows[:most]))
        most -= len(passage.rows)
    return kept, max(-most, 0)


def _side_by_side(passage: Passage) -> str:
    def cell(line: Line | None) -> str:
        text = f"{line.number:4} {'=' if line.matches else ' '} {line.text}" if line else ""
        return text if len(text) <= _COLUMN else text[: _COLUMN - 1] + "…"

    rows = [passage.places, *((cell(left), cell(right)) for left, right in passage.rows)]
    return md.code("\n".join(f"{left:{_COLUMN}} │ {right}".rstrip() for left, right in rows))
