"""Rewriting MATLAB that Octave would refuse, or would take to mean something else.

An `arguments` block becomes statements that give the defaults and shapes that it declares:

    x0 (:,1) double        if isvector(x0), x0 = reshape(x0, [], 1); end
    c (1,1) double = 0.1   if ~exist('c', 'var'), c = 0.1; end

Its validators are dropped. What cannot be rewritten gets a note, which tells the grader if the line
is ever run. Every line keeps its number.
"""

import re
from collections.abc import Iterator

from .code import code_of

NOTE = re.compile(r"optcheck_note \('\w+'\); ")
_BLOCK = re.compile(
    r"^[ \t]*(?P<head>arguments[ \t]*+(?:\((?P<kind>[\w, ]*)\))?)[ \t;]*+\n"
    r"(?P<entries>(?:.*\n){0,200}?)[ \t]*(?P<end>end)\b",
    re.MULTILINE,
)
_LINE = re.compile(r"^[ \t]*+\S.*", re.MULTILINE)
_HEADER = re.compile(r"\bfunction\b[^(\n]{0,500}\([^()]{0,2000}(?=\))")
_ENTRY = re.compile(
    r"\s*+(?P<name>\w++)(?P<field>\.\??[\w.]++)?\s*+(?:\((?P<size>[^()]*)\))?\s*+(?P<type>[\w.]++)?"
    r"\s*+(?:\{.*?\})?\s*+(?P<default>=|;?\s*+$)"
)
_SHAPES = {"1,:": "1, []", ":,1": "[], 1"}
_CONVERTED = re.compile(r"u?int\d+|single|logical")
# To Octave "a" is a row of characters, so ["a", "b"] is "ab" and "a" + 1 is 98.
_STRING_VALUE = re.compile(
    r"""^[ \t]*(?=\w[\w.]*[ \t]*=[ \t]*(?:\[\s*"_*"[\s,;]+"_*"[\s,;_"]*\]"""
    r"""|(?:"_*"|string\([^()\n]*\))[ \t]*\+|[\w.]+[ \t]*\+[ \t]*"))""",
    re.MULTILINE,
)

_Edit = tuple[int, int, str]
"""From one offset to another, with what takes its place."""


def for_octave(text: str) -> str:
    code = code_of(text, strings=True)
    blocks = list(_BLOCK.finditer(code))
    edits = [edit for block in blocks for edit in _block(block, code)]
    edits += [
        (found.end(), found.end(), _note("strings"))
        for found in _STRING_VALUE.finditer(code)
        if not any(block.start() <= found.end() < block.end() for block in blocks)
    ]
    parts, done = [], 0
    for start, end, new in sorted(set(edits)):
        lost = text.count("\n", start, end)
        parts += [text[done:start], new, "...\n" * lost if new.endswith("=") else "\n" * lost]
        done = end
    return "".join([*parts, text[done:]])


def _note(feature: str) -> str:
    return f"optcheck_note ('{feature}'); "


def _block(block: re.Match[str], code: str) -> Iterator[_Edit]:
    """A default stays where it is with its comment, so its `if` is closed on the next line."""
    kind = block["kind"] or ""
    yield *block.span("head"), _note("arguments") if "Repeating" in kind else ""
    after, structs = "", set()
    for line in _LINE.finditer(code, *block.span("entries")):
        entry = _ENTRY.match(line[0])
        name, field = (entry["name"], entry["field"] or "") if entry else ("", "")
        if not entry or "?" in field or re.search("Output|Repeating", kind):
            yield *line.span(), after + _note("arguments") * ("Output" not in kind)
            after = ""
            continue
        before, after = after, "" if field else _conversion(entry)
        if field and name not in structs:
            structs.add(name)
            yield from _taking_options(code, block.start())
            before += f"if exist('{name}', 'var'), {_note('options')}end; {name} = struct(); "
        if entry["default"] != "=":
            yield *line.span(), before
        elif field:
            yield line.start(), line.start() + entry.end(), f"{before}{name}{field} ="
        else:
            test = f"if ~exist('{name}', 'var'), {name} ="
            yield line.start(), line.start() + entry.end(), before + test
            after = f"end; {after}"
    yield *block.span("end"), after


def _conversion(entry: re.Match[str]) -> str:
    name, kind = entry["name"], entry["type"] or ""
    shape = _SHAPES.get(re.sub(r"\b(?!1\b)\d+", ":", (entry["size"] or "").replace(" ", "")))
    reshaped = f"if isvector({name}), {name} = reshape({name}, {shape}); end; " if shape else ""
    return reshaped + f"{name} = {kind}({name}); " * bool(_CONVERTED.fullmatch(kind))


def _taking_options(code: str, block: int) -> Iterator[_Edit]:
    """Options are passed as any number of names and values, which the header must let in."""
    if (start := code.rfind("function ", 0, block)) >= 0 and (header := _HEADER.match(code, start)):
        yield header.end(), header.end(), ", varargin"
