"""Markdown as it is read in a terminal."""

import textwrap
from collections.abc import Iterator

import click
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from tabulate import tabulate

from .markdown import printable

_WIDTH = 100


def plain_text(markdown: str) -> str:
    """Headings are in bold, and pictures are left out."""
    tree = SyntaxTreeNode(MarkdownIt("commonmark").enable("table").parse(markdown))
    return "\n\n".join(_blocks(tree, _WIDTH))


def _blocks(parent: SyntaxTreeNode, width: int) -> Iterator[str]:
    return filter(None, (_block(node, width) for node in parent.children))


def _block(node: SyntaxTreeNode, width: int) -> str:
    match node.type:
        case "heading":
            return click.style(_filled(node, width), bold=True)
        case "paragraph":
            return _filled(node, width)
        case "fence" | "code_block":
            return textwrap.indent(printable(node.content.rstrip()), "    ")
        case "table":
            lines = (row for part in node.children for row in part.children)
            head, *rows = ([_words(cell) for cell in row.children] for row in lines)
            return tabulate(rows, head, disable_numparse=True)
        case "bullet_list" | "ordered_list":
            items = ("\n".join(_blocks(item, width - 2)) for item in node.children)
            return "\n".join("- " + textwrap.indent(item, "  ")[2:] for item in items)
    return "\n\n".join(_blocks(node, width))


def _filled(node: SyntaxTreeNode, width: int) -> str:
    return textwrap.fill(_words(node), width, break_on_hyphens=False, break_long_words=False)


def _words(node: SyntaxTreeNode) -> str:
    if node.type in ("text", "code_inline"):
        return printable(node.content)
    if node.type in ("softbreak", "hardbreak"):
        return " "
    return "" if node.type == "image" else "".join(map(_words, node.children))
