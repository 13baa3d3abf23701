"""Describing the functions of a .m file from their source alone."""

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from oracles.conventions.names import meaning
from oracles.conventions.signature import Global, Parameter, Signature

from ...isolation.link import clean
from .source import Function, Source

_MOST_FUNCTIONS, _MOST_HELPERS, _LONGEST_REMARKS = 500, 200, 2000
_WORD = re.compile(r"(?<![\w.])[A-Za-z_]\w*")
_CALLED = re.compile(r"(?<![\w.])([A-Za-z_]\w*)[ \t]*\(|@[ \t]*([A-Za-z_]\w*)")
_LOOP = re.compile(r"(?<![\w.])(for|parfor|while|until)\b")
_BY_TEXT = re.compile(r"""\bfeval\s*\(\s*['"](\w+)['"]""")
_ASSIGNED = re.compile(
    r"(?<![\w.])(\w+)(?:\.\w+|\([^()\n]*\)|\{[^{}\n]*\})*[ \t]*=(?!=)"
    r"|\[([^\][\n]*)\][ \t]*=(?!=)|@[ \t]*\(([^()]*)\)"
)
# A test that only refuses the call, as in `if nargin < 3, error(...)`, makes nothing optional.
_COUNTED = re.compile(
    r"\bnargin\s*(<=?|>=?|==|[~!]=)\s*(\d{1,3})"
    r"(?![^\n,;]*[\s,;]+(?:error|print_usage|usage|help)\b)"
)
_INDICES = {"i", "j", "k", "l", "m", "n", "ii", "jj", "idx", "ind", "index", "it", "iter"}

_Place = tuple[str, Function]
"""A function, with the file that holds it."""


def public_names(file: str, source: Source) -> dict[str, Function]:
    """MATLAB calls a file's first function by the name of the file."""
    names, stem = [function.name for function in source.functions], PurePosixPath(file).stem
    if names and not source.is_script and stem.isidentifier() and stem not in names:
        names[0] = stem
    return dict(zip(names, source.functions, strict=True))


def signatures(file: str, sources: Mapping[str, Source]) -> tuple[Signature, ...]:
    functions = list(public_names(file, sources[file]).values())[:_MOST_FUNCTIONS]
    reader = _Reader(sources)
    return tuple(reader.signature((file, function)) for function in functions)


def signature_of(file: str, function: Function, sources: Mapping[str, Source]) -> Signature:
    return _Reader(sources).signature((file, function))


def declared_global(function: Function) -> list[str]:
    lines = re.findall(r"(?<![\w.])global[ \t]+([^\n;,=]*)", function.body)
    return _WORD.findall(" ".join(lines))


def variables(function: Function) -> set[str]:
    declared = (*function.parameters, *function.outputs, *declared_global(function))
    return {*declared, *_assigned(function)}


class _Reader:
    def __init__(self, sources: Mapping[str, Source]) -> None:
        self._sources = sources
        self._names: dict[_Place, dict[str, _Place | str]] = {}
        self._globals: dict[tuple[str, _Place], Global] = {}
        self._calls: dict[_Place, set[str]] = {}

    def signature(self, place: _Place) -> Signature:
        file, function = place
        named = public_names(file, self._sources[file])
        used, loops = self._reach(place)
        return Signature(
            next((name for name in named if named[name] is function), function.name),
            tuple(_parameters(function, self._text(place), self._called(place))),
            outputs=function.outputs,
            language="octave",
            remarks=clean(_comments(self._sources[file], function), _LONGEST_REMARKS),
            loops=loops,
            globals=tuple(self._global(name, what) for name, what in used.items() if what != place),
        )

    def _text(self, place: _Place) -> str:
        """With its strings, which the function's `body` lacks."""
        file, function = place
        length = len(function.header) + len(function.body)
        return self._sources[file].text[function.start : function.start + length]

    def _global(self, name: str, what: _Place | str) -> Global:
        if isinstance(what, str):
            return Global(name, "data" if what == "data" else "undefined")
        if (name, what) not in self._globals:
            used, loops = self._reach(what)
            parameters = _parameters(what[1], self._text(what), set())
            required = tuple(p.name for p in parameters if p.required)
            uses = tuple(other for other in used if other != name)
            self._globals[name, what] = Global(name, "function", required, uses, loops)
        return self._globals[name, what]

    def _reach(self, start: _Place) -> tuple[dict[str, _Place | str], bool]:
        """The globals of a function and of all that it leads to, and whether any of them loops."""
        used: dict[str, _Place | str] = {}
        reached, seen, loops = [start], {start}, False
        for place in reached:
            uses = self._uses(place)
            used |= {name: what for name, what in uses.items() if name not in used}
            helpers = [what for what in uses.values() if not isinstance(what, str)]
            loops |= place in helpers or start in helpers
            loops = loops or bool(_LOOP.search(place[1].body))
            if len(reached) < _MOST_HELPERS:
                reached += [helper for helper in helpers if helper not in seen]
                seen.update(helpers)
        return used, loops

    def _uses(self, place: _Place) -> dict[str, _Place | str]:
        """For each global that the function itself names: a function, `data` or `undefined`."""
        if place not in self._names:
            file, function = place
            by_text = _BY_TEXT.findall(self._text(place))
            called = {*by_text, *map("".join, _CALLED.findall(function.body))}
            found: dict[str, _Place | str] = dict.fromkeys(declared_global(function), "data")
            local = variables(function)
            for name in dict.fromkeys([*_WORD.findall(function.body), *by_text]):
                if name in local:
                    continue
                if helper := self._defined(name, file):
                    found[name] = helper
                elif name in called and meaning(name, ("f", "grad", "hess")):
                    found[name] = "undefined"
            self._names[place] = found
        return self._names[place]

    def _defined(self, name: str, file: str) -> _Place | None:
        """In the same file, or else as the nearest function file of that name."""
        for function in self._sources[file].functions:
            if function.name == name:
                return file, function
        folder, ending = PurePosixPath(file).parent, (f"/{name}.m", f"/{name}.M")
        files = [
            other
            for other, source in self._sources.items()
            if f"/{other}".endswith(ending) and source.functions and not source.is_script
        ]
        nearest = min(files, key=lambda f: PurePosixPath(f).parent != folder, default=None)
        return (nearest, self._sources[nearest].functions[0]) if nearest else None

    def _called(self, place: _Place, depth: int = 0) -> set[str]:
        """The parameters that the function surely calls, or hands to a helper that does."""
        function = place[1]
        if place not in self._calls and depth < 10:
            self._calls[place] = {p for p in function.parameters if _is_called(p, function)}
            for name, helper in self._uses(place).items():
                if not isinstance(helper, str):
                    inner = self._called(helper, depth + 1)
                    for given in _arguments(name, function.body):
                        pairs = zip(helper[1].parameters, given, strict=False)
                        self._calls[place] |= {value for own, value in pairs if own in inner}
        return self._calls.get(place, set())


def _parameters(function: Function, text: str, called: set[str]) -> Iterator[Parameter]:
    fewest = _fewest(function, text)
    for place, name in enumerate(function.parameters):
        required = place < fewest and name != "varargin"
        default = None if required else _default(name, function)
        # Each `~` needs a name of its own.
        own = f"ignored{place + 1}" if name == "~" else name
        yield Parameter(
            own, required, default, "rest" if name == "varargin" else "position", name in called
        )


def _fewest(function: Function, text: str) -> int:
    """With how few arguments it can be called. A parameter that is never used may be left out."""
    names, words = function.parameters, set(_WORD.findall(function.body))
    counts = [max((i + 1 for i, name in enumerate(names) if name in words), default=0)]
    for test, digits in _COUNTED.findall(function.body):
        number = int(digits)
        # `nargin < 3` and `nargin >= 3` both expect a call with two arguments.
        counts.append(number - (test in ("<", ">=") or number >= len(names)))
    if switch := re.search(r"(?s)\bswitch[ \t(]*nargin\b(.*?)\b(end|otherwise)", function.body):
        counts += map(int, re.findall(r"\bcase[ \t{]*(\d{1,3})", switch[1]))
    tested = re.findall(r"""\bexist\s*\(\s*['"](\w+)['"]""", text)
    tested += re.findall(r"\b(\w++)\s*+=", function.header.partition("(")[2])
    counts += [names.index(name) for name in tested if name in names]
    return max(0, min(counts))


def _default(name: str, function: Function) -> str | None:
    number = r"-?(?:0|[1-9]\d{0,17})(?:\.\d*)?(?:[eE][-+]?\d{1,2})?"
    first = re.search(
        rf"(?<![\w.]){name}[ \t]*=(?!=)[ \t]*([^\n;,)]*)", function.header + function.body
    )
    return first[1].strip() if first and re.fullmatch(number, first[1].strip()) else None


def _assigned(function: Function) -> set[str]:
    return set(_WORD.findall(" ".join(map(" ".join, _ASSIGNED.findall(function.body)))))


def _is_called(name: str, function: Function) -> bool:
    """`f(x)` may be a call or an index, so any sign that this is an array counts against it."""
    body, word = function.body, rf"(?<![\w.]){re.escape(name)}\b"
    if re.search(rf"\bfeval\s*\(\s*{word}", body):
        return True
    operand = re.search(rf"{word}[ \t]*[-+*/\\^'.]|[-+*/\\^][ \t]*{word}(?![ \t]*\()", body)
    sized = re.search(rf"\b(size|length|numel|norm)\s*\(\s*{word}\s*[,)]", body)
    given = " ".join(part for parts in _arguments(name, body) for part in parts)
    indices = _INDICES | set(re.findall(r"\bfor[ \t(]+(\w+)", body))
    sliced = any(":" in parts or "end" in parts for parts in _arguments(name, body))
    return bool(set(_WORD.findall(given)) - indices) and not (operand or sized or sliced)


def _arguments(name: str, body: str) -> Iterator[list[str]]:
    """The source of the arguments, for each place at which brackets follow this name."""
    for call in re.finditer(rf"(?<![\w.]){re.escape(name)}[ \t]*\(", body):
        parts, depth = [""], 0
        for character in body[call.end() : call.end() + 1000]:
            depth += (character in "([{") - (character in ")]}")
            if depth < 0:
                break
            if character == "," and not depth:
                parts.append("")
            else:
                parts[-1] += character
        yield [part.strip() for part in parts]


def _comments(source: Source, function: Function) -> str:
    """Those just above the function's first line, and those just below it."""
    above = source.text[: function.start].rstrip().split("\n")[::-1]
    below = source.text[function.start + len(function.header) :].lstrip(" \t\n;").split("\n")
    lines = [*_leading_comments(above)[::-1], *_leading_comments(below)]
    return "\n".join(line.strip().lstrip("%# ") for line in lines).strip()


def _leading_comments(lines: list[str]) -> list[str]:
    code = (i for i, line in enumerate(lines) if line.strip()[:1] not in "%#")
    return lines[: next(code, len(lines))]
