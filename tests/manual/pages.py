"""The pages of the manual, and the examples in them."""

import re
import textwrap
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
MANUAL = [README, *sorted((ROOT / "docs").rglob("*.md"))]

FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.DOTALL | re.MULTILINE)
FILE_NAME = re.compile(r"(?:#|%|//) *([\w./-]+\.[A-Za-z]\w*) *\n")
INSTALLS = re.compile(
    r"-m venv\b|\b(?:pip[3x]?|apt|apt-get|brew|conda) +install\b|(?:^|[;&] *)(?:make|\.ci/run)\b",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Block:
    language: str
    code: str
    place: str
    shown: str = ""
    """The output that the page shows for it."""

    @property
    def file(self):
        """The name under which the reader is to save it, if any."""
        named = FILE_NAME.match(self.code)
        return named and named[1]

    @property
    def runs(self):
        return self.language in ("python", "sh") and not self.file

    @property
    def installs(self):
        return self.language == "sh" and self.runs and bool(INSTALLS.search(self.code))


def text(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return FENCED.sub("", text(page))


def blocks(page):
    source, found, end = text(page), [], 0
    for fence in FENCED.finditer(source):
        language, code = fence[2], textwrap.dedent(fence[3])
        follows = found and found[-1].runs and not source[end : fence.start()].strip()
        if language == "text" and follows and not found[-1].shown:
            found[-1] = replace(found[-1], shown=code)
        else:
            line = source.count("\n", 0, fence.start()) + 1
            found.append(Block(language, code, f"{page.name}, line {line}"))
        end = fence.end()
    return found
