"""A page of feedback as one file that needs no other: HTML, plain text, a notebook or a zip."""

import base64
import io
import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import PurePosixPath
from urllib.parse import unquote

import click
import jinja2
from markdown_it import MarkdownIt
from markdown_it.token import Token

from ...reporting import markdown as md
from ...reporting.pages import template
from ...reporting.plain_text import plain_text

# The earliest that a zip can hold. With the time of the run, no two runs would write one file.
_NO_DATE = (1980, 1, 1, 0, 0, 0)
_NOT_YOUR_FILE = "This is feedback on your work. Canvas shows it under the name of your own file."


@dataclass(frozen=True)
class Page:
    markdown: str
    files: Mapping[str, bytes]
    """The pictures and programs that it may link to, by their paths from the page."""

    def with_note(self, note: str) -> "Page":
        """Below the title."""
        title, _, rest = self.markdown.partition("\n")
        return Page(md.page(title, f"*{md.text(note)}*", rest), self.files)


def rendered(page: Page, form: str) -> bytes:
    if form == "html":
        return _html(page).encode()
    if form == "zip":
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            add(archive, "feedback.html", _html(page).encode())
            add(archive, "feedback.txt", _text(page).encode())
        return stream.getvalue()
    page = page.with_note(_NOT_YOUR_FILE)
    return (_notebook(page) if form == "notebook" else _text(page)).encode()


def add(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    member = zipfile.ZipInfo(name, _NO_DATE)
    member.external_attr = 0o100644 << 16
    archive.writestr(member, content, zipfile.ZIP_DEFLATED)


def _html(page: Page) -> str:
    """Whatever a link names but the page does not own is left out, so nothing is fetched."""
    tokens = _parser().parse(page.markdown)
    programs = _programs(page, tokens)
    for token in _inline(tokens):
        path = _target(token)
        if token.type == "image" and path in page.files:
            token.attrs["src"] = f"data:image/png;base64,{_base64(page.files[path])}"
        elif token.type == "image":
            token.type = "text"
        elif token.type == "link_open":
            token.attrs = {"href": f"#{_file(path)}"} if _file(path) in programs else {}
    return _template().render(
        title="".join(t.content for t in _inline(tokens[:2])),
        body=_parser().renderer.render(tokens, _parser().options, {}),
        programs=[(name, text, _base64(text.encode())) for name, text in programs.items()],
    )


def _text(page: Page) -> str:
    programs = _programs(page, _parser().parse(page.markdown))
    listings = (f"{f' {name} ':-^80}\n{source.rstrip()}" for name, source in programs.items())
    return "\n\n".join([click.unstyle(plain_text(page.markdown)), *listings]) + "\n"


def _notebook(page: Page) -> str:
    programs = _programs(page, _parser().parse(page.markdown))
    pictures = {}

    def relinked(link: re.Match[str]) -> str:
        path = unquote(link["path"])
        if path not in page.files:
            return link[0]
        if not link["picture"]:
            return link["text"]
        pictures[_file(path)] = {"image/png": _base64(page.files[path])}
        return f"![{link['text']}](attachment:{_file(path)})"

    links = r"(?<!\\)(?P<picture>!?)\[(?P<text>(?:\\.|[^\]\\\n])*)\]\((?P<path>[^)\s]+)\)"
    cells = [{"source": re.sub(links, relinked, page.markdown), "attachments": pictures}]
    for name, source in programs.items():
        listing = md.code(source, "python" if name.endswith(".py") else "matlab")
        cells.append({"source": md.page(f"### {md.text(name)}", listing)})
    marked = [{"cell_type": "markdown", "metadata": {}, **cell} for cell in cells]
    notebook = {"cells": marked, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(notebook, ensure_ascii=False, indent=1)


def _programs(page: Page, tokens: list[Token]) -> dict[str, str]:
    """Those that the page links to, by the names of their files."""
    paths = (_target(token) for token in _inline(tokens) if token.type == "link_open")
    return {
        _file(path): md.printable(page.files[path].decode(errors="replace"))
        for path in paths
        if path in page.files and not path.endswith(".png")
    }


def _inline(tokens: list[Token]) -> Iterator[Token]:
    return (child for token in tokens for child in token.children or ())


def _target(token: Token) -> str:
    return unquote(str(token.attrs.get("src") or token.attrs.get("href") or ""))


def _file(path: str) -> str:
    return PurePosixPath(path).name


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False}).enable("table")


@cache
def _template() -> jinja2.Template:
    return template(__package__, "templates/feedback.html")
