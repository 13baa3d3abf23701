"""Gather a value for each name from the arguments: NAME=FILE, NAME=VALUE, or a file of many."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from ..phrases import listed
from ..readers.detect import read_file, read_in_place
from ..readers.mps import MpsModel
from ..readers.value import NONE, Value, of_word, unusable
from .kind import Kind, Name, WrongCall
from .saving import without_stamp

IN_PLACE = "the command line"
_TYPED = re.compile(
    r"[\[({\s]*[-+−]?([.,]?\d|nan|inf|\])([-+−\d\s.,;/eE\[\](){}']|nan|inf)*", re.IGNORECASE
)
_WHOLE_FILE = ("model", "data")
# With these beside them, A and b would mean something else than Ax = b, x ≥ 0.
_GENERAL_FORM = {"a_ub", "b_ub", "a_eq", "b_eq", "aeq", "beq", "lb", "ub", "bounds"}


@dataclass
class Gathered:
    values: dict[str, Value] = field(default_factory=dict)
    model: tuple[str, MpsModel] | None = None
    """An MPS or LP file's path and content."""
    files: dict[str, Mapping[str, Value] | MpsModel] = field(default_factory=dict)
    unused: list[Value] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def gather(kind: Kind, arguments: Sequence[str], *, answer: bool) -> Gathered:
    """NAME=… overrides a file of many wherever it stands, and a later file an earlier one."""
    names = [name for name in kind.names if answer or not name.answer]
    found, named = Gathered(), {}
    for argument in arguments:
        key, equals, text = argument.partition("=")
        if not equals or _is_file(argument):
            _take_all(found, kind, names, argument)
        elif not key or not text.strip():
            raise WrongCall(f"{argument!r} is incomplete; write NAME=FILE, with no space around =.")
        elif key.lower() in _WHOLE_FILE:
            _take_all(found, kind, names, text)
        elif (name := _meant(kind, key, names)) in named:
            raise WrongCall(f"{name.name} is given twice.")
        else:
            named[name] = text
    for name, text in named.items():
        found.values[name.name] = _take_one(found, name, text)
    if "b" not in found.values and (A := found.values.get("A")):
        # A=FILE of LIBSVM, or of both names, brings its b along.
        content = found.files.get(A.source.removesuffix(":A"))
        if isinstance(content, Mapping) and "b" in content:
            found.values["b"] = content["b"]
    _require_complete(found, kind, names)
    return found


def _meant(kind: Kind, key: str, names: list[Name]) -> Name:
    for name in kind.names:
        if key.lower() in map(str.lower, (name.name, *name.aliases)):
            if name not in names:
                raise WrongCall(
                    f"{key} belongs to an answer; to judge one, use `optcheck certify`."
                )
            return name
    known = ", ".join(name.name for name in names)
    raise WrongCall(f"{kind.name} has no value called {key!r}. Its names are {known}.")


def _is_file(text: str) -> bool:
    try:
        return Path(text).expanduser().exists()
    except (OSError, RuntimeError):
        return False


def _content(found: Gathered, path: str) -> Mapping[str, Value] | MpsModel:
    path = str(Path(path).expanduser()) if path.startswith("~") and _is_file(path) else path
    if path not in found.files:
        content = read_file(path)
        found.files[path] = content if isinstance(content, MpsModel) else without_stamp(content)
    return found.files[path]


def _take_all(found: Gathered, kind: Kind, names: list[Name], path: str) -> None:
    if not _is_file(path) and any(path == name.name for name in kind.names):
        raise WrongCall(f"Write {path}=FILE, with no space around =.")
    content = _content(found, path)
    if isinstance(content, MpsModel):
        if kind.name != "lp" or found.model:
            raise InputError(
                path, "is a linear program; the kind lp takes one, and no other kind does"
            )
        found.model = path, content
        return
    if "" in content and not any(_keys(content, name) for name in kind.names):
        if not content[""].readings and content[""].fault:
            raise content[""].fault
        raise InputError(path, f"does not name its numbers; write NAME={path}. {kind.usage}")
    general = [key for key in content if key.rpartition(".")[2].lower() in _GENERAL_FORM]
    if kind.name == "lp" and general:
        cause = f"has {', '.join(general)}, but c, A and b mean Ax = b, x ≥ 0. Give other forms as"
        raise InputError(path, f"{cause} MPS, or pick each value, as in A={path}:NAME")
    for name in names:
        if value := _value(path, content, name):
            if earlier := found.values.get(name.name):
                found.notes.append(f"{value.source} overrides {earlier.source}.")
            found.values[name.name] = value
    known = {key for name in kind.names for key in _keys(content, name)}
    if unused := [key for key in content if key and key not in known]:
        found.unused += [content[key] for key in unused]
        found.notes.append(f"Not used from {path}: {_listed(unused)}.")


def _keys(content: Mapping[str, Value], name: Name) -> list[str]:
    """The name itself, else an alias, else a struct's field, else another case of it."""
    spellings = (name.name, *name.aliases)
    # A workspace's h or Y is seldom the optional H or y.
    any_case = not name.optional or len(name.name) > 1
    tiers = [
        [key for key in content if key == name.name],
        [key for key in content if key in spellings],
        [key for key in content if key.rpartition(".")[2] in spellings],
        [key for key in content if any_case and key.lower() in map(str.lower, spellings)],
    ]
    return next(filter(None, tiers), [])


def _value(path: str, content: Mapping[str, Value], name: Name) -> Value | None:
    keys = _keys(content, name)
    if len(keys) > 1:
        cause = f"{' and '.join(keys[:4])} could each be {name.name}"
        return unusable(path, f"{cause}; pick one, as in {name.name}={path}:{keys[0]}")
    return content[keys[0]] if keys else None


def _take_one(found: Gathered, name: Name, text: str) -> Value:
    word = of_word(IN_PLACE, text)
    spelt = name.shape is None and text.replace("_", "").isalpha() and not _is_file(text)
    if spelt or word.word in (NONE, *name.words):
        return word
    if _TYPED.fullmatch(text):
        return read_in_place(IN_PLACE, text)
    path, colon, key = text.rpartition(":")
    if _is_file(text) or not (colon and _is_file(path)):
        path, key = text, ""
    content = _content(found, path)
    if isinstance(content, MpsModel):
        raise InputError(path, f"is a whole model; give it without `{name.name}=`")
    if value := content.get(key) if key else _value(path, content, name) or content.get(""):
        return value
    if not key and "status" in content and content["status"].word in name.words:
        return content["status"]
    if not key and len(content) == 1:
        return next(iter(content.values()))
    cause = f"has no {key or name.name}, only {_listed(list(content))}"
    raise InputError(path, f"{cause}; pick one with {name.name}={path}:NAME")


def _require_complete(found: Gathered, kind: Kind, names: list[Name]) -> None:
    in_model = ("c", "A", "b") if found.model else ()
    if found.model and (clash := [name for name in in_model if name in found.values]):
        raise WrongCall(f"{found.model[0]} is the whole problem, so leave out {_listed(clash)}.")
    given = (*found.values, *in_model)
    if missing := [n.name for n in names if not n.optional and n.name not in given]:
        raise WrongCall(lacking(found, kind, missing))
    # Leaving out the point is a claim, which a misspelt name must not make.
    for name in (n for n in names if NONE in n.words and n.name not in given):
        for value in found.unused:
            if value.readings and (math.prod(value.readings[0].array.shape),) == name.shape:
                choice = f"{name.name}={value.source} if that is it, or else {name.name}=none"
                raise WrongCall(f"{name.name} is missing. Write {choice}.")


def lacking(found: Gathered, kind: Kind, missing: list[str]) -> str:
    lines = [f"{_listed(missing)} {'is' if len(missing) == 1 else 'are'} missing. {kind.usage}"]
    for path, content in found.files.items():
        if isinstance(content, Mapping) and "" not in content:
            lines.append(f"{path} has {_listed(list(content))}.")
    if found.unused:
        lines.append(f"A value under another name is given as {missing[0]}=FILE:NAME.")
    return "\n".join(lines)


def _listed(names: Sequence[str]) -> str:
    return listed(names, 20) or "nothing"
