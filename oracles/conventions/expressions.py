"""A call's source, which looks much the same in Python and in Octave."""

import re
from collections.abc import Iterator, Mapping

from .model import Call

OURS = frozenset(
    re.findall(
        r"\w+",
        "f grad hess fg fgh dfdx dfdy oracle matvec x0 y0 s0 u0 a b A c lam L P Q m n tol max_iter",
    )
)
"""The names by which a call asks for the parts of a problem. `bracket` also has `step`."""
MORE = frozenset(("x", "d", "c1", "c2", "memory"))
"""Those of the line searches and L-BFGS. Another solver may have its own of the same name."""
WORDS = frozenset(("np", "eye", "zeros", "ones", "None", "True", "False", "true", "false"))
"""What else a call commonly names."""
EVALUATED = frozenset(("f", "grad", "hess", "fg", "fgh", "dfdx", "dfdy", "oracle"))
AS_ASKED = "@(parts) parts{1:max(nargout, 1)}"
"""Octave's way to return several values. With `parts{:}`, the call could not stand in a sum."""
# Not a keyword's name, an attribute, or the exponent of a number.
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*\b(?!\s*=[^=])")
_STRING = re.compile(r"""(?<![\w)\]'])'[^']*'|"[^"]*\"""")


def names(call: Call) -> set[str]:
    """Every name that the call reads."""
    return set(_NAME.findall(_STRING.sub("", "; ".join([call.source, *call.replaced.values()]))))


def given(call: Call) -> set[str]:
    """The parts of the problem that the call asks for."""
    return names(call) & (OURS | MORE - call.parameters.keys())


def substituted(source: str, values: Mapping[str, str]) -> str:
    return _NAME.sub(lambda name: values.get(name[0], name[0]), source)


def written(call: Call) -> str:
    """As it is typed after --call."""
    source = substituted(call.source, {k: f"{v:g}" for k, v in call.parameters.items()})
    return "; ".join([*(f"{own} = {ours}" for own, ours in call.replaced.items()), source])


def parsed(text: str) -> Call:
    """The inverse of `written`. Raises ValueError."""
    *before, source = [part for part in split(text, ";") if part] or [""]
    replaced = {}
    for statement in before:
        own, _, ours = (part.strip() for part in statement.partition("="))
        if not own.isidentifier() or not ours:
            raise ValueError(f"{statement!r} should replace a global, as `func = f` does")
        replaced[own] = ours
    # Octave's users write the outputs too.
    source = re.sub(r"^(\[[^\]]*\]|[\w, ]+)\s*=(?!=)\s*", "", source)
    if not (called := stages(source)):
        raise ValueError("it should be a call, such as gd(grad, x0, 0.1, tol)")
    if called[0][0].partition(".")[0] in replaced:
        raise ValueError("it should be one expression, such as Descent(f, grad).run(x0)")
    return Call(source, replaced=replaced)


def split(text: str, separator: str = ",") -> list[str]:
    """The parts between the separators that stand outside all brackets. Raises ValueError."""
    cuts = [i for i, depth in _depths(text) if depth == 0 and text[i] == separator]
    ends = zip([-1, *cuts], [*cuts, len(text)], strict=True)
    return [text[start + 1 : end].strip() for start, end in ends] if text.strip() else []


def stages(source: str) -> list[tuple[str, list[str]]]:
    """Each name that is called, with its arguments: two for `Descent(f).run(x0)`."""
    found, start, opened = [], 0, 0
    for i, depth in _depths(source):
        if source[i] == "(" and depth == 1:
            opened = i
        elif source[i] == ")" and depth == 0:
            found.append((source[start:opened].strip(" ."), split(source[opened + 1 : i])))
            start = i + 1
    return found


def title(call: Call) -> str:
    """The function that is called, or `Class.method`."""
    return ".".join(name for name, _ in stages(call.source))


def _depths(text: str) -> Iterator[tuple[int, int]]:
    """For each character outside strings, how many brackets are open after it."""
    depth = 0
    for i, character in enumerate(_STRING.sub(lambda found: "_" * len(found[0]), text)):
        depth += (character in "([{") - (character in ")]}")
        if depth < 0:
            break
        yield i, depth
    if depth:
        raise ValueError("its brackets do not match")
