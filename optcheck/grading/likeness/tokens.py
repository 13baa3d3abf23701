"""Source code as tokens, without its comments, its layout and the spelling of its own names.

Python is read as a syntax tree, a function at a time. Any other language, and Python that does
not parse, is split by Pygments.
"""

import ast
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from pygments import lexers, token
from pygments.lexer import Lexer
from pygments.util import ClassNotFound

from ...languages.decoding import decode
from ...languages.file_names import is_python
from ...languages.python import notebooks
from ...languages.python.sources import Cell

# Some 5000 lines. More is data or generated code, and would only cost time.
_MOST_CHARACTERS = 200_000
# No line written by hand is longer, and some of Pygments's patterns are quadratic in a line.
_LONGEST_LINE = 1000
_LEXERS = {"m": "octave", "r": "r", "h": "c", "fs": "fsharp", "f": "fortran", "pyw": "python"}
# A word, or any sign but those that a formatter or a habit adds and removes.
_WORD = re.compile(r"\w+|[^\w\s.,;{})\]]")
_IMPORT = re.compile(r"\s*(import|using|package|from)\s+\w")
_SKIPPED = (ast.Import, ast.ImportFrom, ast.Pass, ast.expr_context, ast.arguments)
_SKIPPED_FIELDS = ("annotation", "returns", "decorator_list", "type_params", "simple")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


class Token(NamedTuple):
    text: str
    is_name: bool
    """Whether the author was free to spell it otherwise."""
    line: int


@dataclass(frozen=True, eq=False)
class Piece:
    """A function or method, the rest of a script or cell, or a whole file that is not Python."""

    name: str
    """`function` or `Class.method`, and otherwise empty."""
    place: str
    """The file, with the cell of a notebook."""
    lines: list[str]
    """All of that place."""
    tokens: list[Token]


def pieces(path: str, data: bytes) -> list[Piece]:
    text = unicodedata.normalize("NFC", decode(data)[0])
    if re.match(r'\s*\{\s*"\w+"\s*:', text) and is_python(path):
        cells = [(f"{path}, cell {n}", cell) for n, cell in enumerate(_cells(text), start=1)]
    else:
        cells = [(path, text)]
    found, left = [], _MOST_CHARACTERS
    for place, source in cells:
        source, left = source[: max(left, 0)], left - len(source)
        tree = Cell(place, place, source).parsed if is_python(path) else None
        lines = source.split("\n")
        if isinstance(tree, ast.Module):
            found += [Piece(name, place, lines, tokens) for name, tokens in _functions(tree)]
        else:
            suffix = "py" if is_python(path) else path.rpartition(".")[2].lower()
            found.append(Piece("", place, lines, list(_lexed(lines, _lexer(suffix)))))
    return found


def _cells(text: str) -> list[str]:
    try:
        return [notebooks.without_cell_magic(cell)[0] for cell in notebooks.code_cells(text)]
    except ValueError:
        return []


def _functions(tree: ast.Module) -> Iterator[tuple[str, list[Token]]]:
    """Bodies alone, since the assignment prescribes the heads."""
    classes = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    members = {name for each in classes for name in _members(each)}
    for prefix, body in (("", tree.body), *((f"{c.name}.", c.body) for c in classes)):
        for node in body:
            if isinstance(node, _FUNCTIONS):
                yield prefix + node.name, list(_walked(node.body, members))
    rest = [node for node in tree.body if not isinstance(node, (ast.ClassDef, *_FUNCTIONS))]
    yield "", list(_walked(rest, members))


def _members(owner: ast.ClassDef) -> Iterator[str]:
    """Its methods and fields. Unlike a library's attributes, they can be renamed."""
    for node in ast.walk(owner):
        match node:
            case ast.FunctionDef(name=name) | ast.AnnAssign(target=ast.Name(id=name)):
                yield name
            case ast.Attribute(attr=name, ctx=ast.Store()):
                yield name


def _walked(statements: list[ast.stmt], members: set[str]) -> Iterator[Token]:
    # With a stack, for a long sum nests deeper than Python may recurse.
    stack: list[tuple[ast.AST, int]] = [(statement, 0) for statement in reversed(statements)]
    while stack:
        node, line = stack.pop()
        is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_text or isinstance(node, _SKIPPED):
            continue
        line = getattr(node, "lineno", line)
        yield Token(*_spelling(node, members), line)
        for field in reversed(node._fields):
            value = None if field in _SKIPPED_FIELDS else getattr(node, field, None)
            for child in reversed(value) if isinstance(value, list) else (value,):
                if isinstance(child, ast.AST):
                    stack.append((child, line))


def _spelling(node: ast.AST, members: set[str]) -> tuple[str, bool]:
    match node:
        case ast.Name(id=name):
            return name, True
        case ast.Attribute(attr=name):
            return f".{name}", name in members
        case ast.Constant(value=str() | bytes()):
            return '""', False
        case ast.Constant(value=value):
            # A number by its hash, since Python refuses to spell a very long one.
            return repr(hash(value) if isinstance(value, int | float) else value), False
        case ast.AnnAssign():
            return "Assign", False
    return type(node).__name__, False


@cache
def _lexer(suffix: str) -> Lexer:
    try:
        if suffix in _LEXERS:
            return lexers.get_lexer_by_name(_LEXERS[suffix])
        return lexers.get_lexer_for_filename(f"file.{suffix}")
    except ClassNotFound:
        return lexers.get_lexer_by_name("c")


def _lexed(lines: Iterable[str], lexer: Lexer) -> Iterator[Token]:
    """Lexers cut `x-1` otherwise than `x - 1`, so they only tell code from text and keywords."""
    text = "".join(f"{line[:_LONGEST_LINE] * (not _IMPORT.match(line))}\n" for line in lines)
    line, in_string = 1, False
    found: Iterator[tuple[int, Any, str]] = lexer.get_tokens_unprocessed(text)
    for _, kind, value in found:
        if kind in token.String:
            if not in_string and kind not in token.String.Doc:
                yield Token('""', False, line)
        elif kind in token.Keyword and value.startswith("end"):
            # Octave's endif and endwhile are MATLAB's end.
            yield Token("end", False, line)
        elif kind not in token.Comment:
            is_free = kind not in token.Keyword and kind not in token.Operator
            for word in _WORD.findall(value.replace("!", "~")):
                yield Token(word, is_free and word.isidentifier(), line)
        line, in_string = line + value.count("\n"), kind in token.String
