"""The functions in a .m file, found without running it."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..decoding import decode
from ..file_names import is_octave
from .code import code_of
from .translating import for_octave

_MOST_BYTES = 2**20
_TOKEN = re.compile(r"(?<![\w.])[A-Za-z_]\w*|[(\[{}\])]")
_HEADER = re.compile(
    r"function\b[ \t]*(?:(?P<outputs>\[[^\]\n]*\]|\w+)[ \t]*=[ \t]*)?"
    r"(?P<name>[\w.]+)[ \t]*(?:\((?P<parameters>[^)]*)\))?"
)
_OPENERS = ("function", "if", "for", "parfor", "while", "switch", "try", "do", "unwind_protect")
_CLOSER = re.compile(
    r"until|end(function|if|for|parfor|while|switch|arguments|_try_catch|_unwind_protect)?"
)
# As a starter file leaves it: at most, it copies names or constants to its outputs.
# `(?>(…)*)` is `(…)*+`, which Python before 3.11.5, as in Debian 12, can match wrongly.
_EMPTY = re.compile(
    r"""(?>(\w++ *+=[\w .'"\[\]]*+[;\n][\s;]*+)*)(error\b.*+\s*+)?(end\w*+)?[\s;]*+"""
)
_ARGUMENTS = re.compile(r"arguments[ \t]*(\(\w+\))?[ \t]*\n")


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    parameters: tuple[str, ...]
    outputs: tuple[str, ...]
    start: int
    end: int | None
    """Offsets in the text. A function need not be closed by `end`."""
    is_empty: bool
    name_at: int
    header: str
    body: str
    """Both with blanks for comments and strings."""

    @property
    def title(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})"


@dataclass(frozen=True)
class Source:
    text: str
    functions: tuple[Function, ...]
    """Those at the top level."""
    is_script: bool

    def without(self, names: Collection[str]) -> "Source":
        """With the functions of these names renamed, so that calls go past them."""
        text = self.text
        for function in reversed(self.functions):
            if function.name in names:
                text = f"{text[: function.name_at]}optcheck_was_{text[function.name_at :]}"
        return self if text == self.text else parse(text)

    def exposing(self, entry: str) -> str:
        """A function file whose first function, `entry`, evaluates a text among the others.

        That reaches a subfunction too, or a function of a script without running the script.
        Every line keeps its number.
        """
        closed = self.functions[0].end is not None
        head = f"function handle = {entry} (optcheck_text), handle = eval (optcheck_text); "
        parts = [head + "end, " * closed]
        done = 0
        for each in self.functions:
            parts.append("\n" * self.text.count("\n", done, each.start) or " ")
            done = each.end or len(self.text)
            parts.append(self.text[each.start : done])
            if each.end is None:
                break
        return "".join(parts) + "\n"


def read_sources(folder: Path, files: Iterable[str]) -> dict[str, Source]:
    paths = {name: folder / name for name in files if is_octave(name)}
    return {
        name: parse(for_octave(decode(path.read_bytes())[0]))
        for name, path in paths.items()
        if path.stat().st_size <= _MOST_BYTES
    }


def parse(text: str) -> Source:
    code = code_of(text)
    if re.match(r"\s*classdef\b", code):
        return Source(text, (), is_script=False)
    spans = list(_spans(code))
    if spans and spans[-1][1] is None:
        # With no `end` of their own, functions cannot be nested.
        starts = [t.start() for t in _keywords(code) if t[0] == "function"]
        spans[-1:] = [(start, None) for start in starts if start >= spans[-1][0]]
    functions = []
    for i, (start, end) in enumerate(spans):
        if header := _HEADER.match(code, start):
            stop = end or (spans[i + 1][0] if i + 1 < len(spans) else len(code))
            body = code[header.end() : stop]
            parameters = tuple(re.findall(r"(?:^|,)\s*(\w+|~)", header["parameters"] or ""))
            outputs = tuple(re.findall(r"\w+", header["outputs"] or ""))
            empty = bool(_EMPTY.fullmatch(body.lstrip(" \t\n;")))
            details = start, end, empty, header.start("name"), header[0], body
            functions.append(Function(header["name"], parameters, outputs, *details))
    return Source(text, tuple(functions), not re.match(r"\s*function\b", code))


def _keywords(code: str) -> Iterator[re.Match[str]]:
    """The words outside all brackets, within which `end` is an index."""
    depth = 0
    for token in _TOKEN.finditer(code):
        if token[0] in "([{":
            depth += 1
        elif token[0] in ")]}":
            depth = max(0, depth - 1)
        elif not depth or token[0] == "function":
            depth = 0
            yield token


def _spans(code: str) -> Iterator[tuple[int, int | None]]:
    depth, start = 0, None
    for token in _keywords(code):
        if token[0] == "function" and start is None:
            depth, start = 1, token.start()
        elif start is None:
            continue
        elif token[0] in _OPENERS or _ARGUMENTS.match(code, token.start()):
            depth += 1
        elif _CLOSER.fullmatch(token[0]) and not (depth := depth - 1):
            yield start, token.end()
            start = None
    if start is not None:
        yield start, None
