"""Work that was typed into the platform's own editor, and comes as a page of HTML."""

import ast
import io
import re
import textwrap
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from html.parser import HTMLParser

from .student import Submission
from .tree import ARCHIVE, CODE, FOREIGN_ARCHIVE, Node, walk
from .unpack import DAMAGE

# Far more than any solver, and little enough to parse in the grader's own process.
_MOST_BYTES = 2**20
_BREAKS = frozenset({"br", "p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"})
_FIRST_LINE = re.compile(r"^[ \t]*(import \w|from [\w.]+ import |def \w|function\b.*\()", re.M)
_PYTHON = re.compile(r"^\s*def \w+\s*\(", re.MULTILINE)
_OCTAVE = re.compile(r"^\s*function\b(?:[^=(\n]*=)?\s*([A-Za-z]\w*)\s*\(", re.MULTILINE)
_REMEDY = "Put the code into a file in the download, or enter the task's points in manual.csv."


def with_typed_code(submission: Submission, pages: Sequence[Node]) -> Submission:
    """The code on the pages is run, unless there are files of code: then they are mere remarks."""
    kinds = (CODE, ARCHIVE, FOREIGN_ARCHIVE)
    if not pages or any(k.search(path) for path, _ in walk(submission.nodes) for k in kinds):
        return submission
    source = "\n".join(map(_code_on, pages))
    if _PYTHON.search(source):
        if not _compiles(source):
            cause = "The online text is not valid Python; the editor may have changed its spacing."
            return replace(submission, obstacle=f"{cause} {_REMEDY}")
        name = "online_text.py"
    elif function := _OCTAVE.search(source):
        name = f"{function[1]}.m"
    else:
        cause = "There is online text or a link, but no code was found."
        return replace(submission, obstacle=f"{cause} {_REMEDY}")
    data = source.encode()
    typed = Node(name, open=lambda: io.BytesIO(data), size=len(data))
    remark = f"The code was handed in as online text, and read as {name}."
    return replace(
        submission, nodes=(*submission.nodes, typed), remarks=(*submission.remarks, remark)
    )


def _code_on(page: Node) -> str:
    """The page's blocks of code, or else its text from the first line that looks like code."""
    reader = _Reader()
    if page.open and page.size <= _MOST_BYTES:
        # The standard parser fails an assertion on some malformed declarations.
        with suppress(AssertionError, *DAMAGE):
            reader.feed(page.read().decode(errors="replace"))
            reader.close()
    for pieces in (reader.preformatted, reader.everything):
        text = "".join(pieces).replace("\N{NO-BREAK SPACE}", " ").replace("\r\n", "\n")
        if start := _FIRST_LINE.search(text):
            begin = 0 if pieces is reader.preformatted else start.start()
            return textwrap.dedent(text[begin:]).strip() + "\n"
    return ""


def _compiles(source: str) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.everything: list[str] = []
        self.preformatted: list[str] = []
        self._in_pre = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._in_pre |= tag == "pre"
        if tag in _BREAKS:
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in _BREAKS - {"br"}:
            self.handle_data("\n")
        self._in_pre &= tag != "pre"

    def handle_data(self, data: str) -> None:
        self.everything.append(data)
        if self._in_pre:
            self.preformatted.append(data)
