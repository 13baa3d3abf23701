"""The ways in which an f and its derivatives may be meant to be called, likeliest first.

A derivative is right for any data, so parameters such as `X, y, lam` get data of our own. Where
right code may assume something about them, each assumption is a way of its own.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .derivative_pairs import Pairing
from .errors import Misfit
from .names import meaning, plain
from .objective import Writing
from .signature import Parameter, Signature

_WEIGHTS = r"theta\d?|w|weights?|betas?|params?|coefs?|coeffs?|θ"
_MATRIX = r"[AXQHPMG]|tx|Phi|data|features|[Xx]_?(train|data|mat\w*)|[AQ]_?mat\w*"
_VECTOR = r"[bcqytd]|Y|labels?|targets?|y_?(train|data|true)"
_NUMBER = r"[a-eknmp]|alpha|beta|gamma|mu|rho|sigma|delta|tau|kappa|C|L|l|l2|eps\w*|reg\w*"
_COUNT = r"[nN]|n?_?dim\w*"
_SWITCH = r"flag|(eval|calc|compute|need|with|is|use|return|should)\w*hess\w*|hess\w*flag"
_SPREAD = r"[xyzuv]|[xw]_?\d"
# Small enough that no sigmoid saturates, which right code often guards against by clipping.
_TALL = np.array([[3, -1, 2], [1, 4, -2], [-2, 1, 1], [1, -3, -1], [2, 2, 3]]) / 10
_SQUARE = np.array([[7, 1, -2], [1, 5, 1], [-2, 1, 6]]) / 10
_LABELS = ((1, -1, 1, -1, -1), (1, 0, 1, 0, 0))
# None is 1 or equals another, so that a parameter that is left out or mixed up shows.
_NUMBERS = (0.7, 3.0, 1.9, 2.3, 1.3, 0.4)


def writings(pairing: Pairing) -> Iterator[Writing]:
    """Raises Misfit if some parameter cannot be filled."""
    f = pairing.parts["f"]
    point = _point(f)
    others = {p.name: p for s in pairing.signatures for p in _wanted(s) if p.name not in _point(s)}
    own = {p.name for p in _wanted(f)}
    if strange := [name for name in others if name not in own and not _is_flag(others[name])]:
        raise Misfit(f"A derivative takes {strange[0]}, which {f.title} does not.")
    has_matrix = any(re.fullmatch(_MATRIX, _alias(name)) for name in others)
    counts = [name for name in others if re.fullmatch(_COUNT, name) and not has_matrix]
    sources = {part: _source(pairing, part, counts) for part in pairing.parts}
    if "dfdy" in sources:
        sources["grad"] = f"[{sources['grad']}, {sources.pop('dfdy')}]"
    forms = ("column", "row") if f.language == "octave" else ("flat", "column", "row")
    asking = [n for n in others if re.fullmatch(_SWITCH, plain(n)) and not _is_flag(others[n])]
    switches = dict.fromkeys(asking if pairing.order else (), True)
    filled = {*counts, *switches}
    for numbers in _data([p for p in others.values() if not _is_flag(p) and p.name not in filled]):
        data = {**numbers, **switches}
        size = len(point) if len(point) > 1 else None
        for vectors in forms[: 1 if size else None]:
            yield Writing(sources, vectors, data, f.language, size)
        if not size and f.language == "python":
            yield Writing(sources, "number", data, f.language, 1)
    if len(_wanted(f)) == 1 and not pairing.order and not f.method:
        # The derivative of an activation function is often written in terms of its value.
        by_value = f"{pairing.parts['grad'].name}({sources['f']})"
        vectors = "number" if f.language == "python" else "column"
        yield Writing({"f": sources["f"], "grad": by_value}, vectors, {}, f.language, 1)


def _wanted(signature: Signature) -> list[Parameter]:
    """Those that get a value. In MATLAB an unused parameter may stand before a used one."""
    given = [*(signature.constructor or ()), *signature.parameters]
    first = signature.parameters[0]
    return [p for p in given if p.required or p is first or _is_flag(p) or p.kind == "position"]


def _is_flag(parameter: Parameter) -> bool:
    """Such as `hessian=False`, which asks for one more result."""
    return bool(re.search(r"hess|grad", plain(parameter.name))) and parameter.default == "False"


def _point(signature: Signature) -> list[str]:
    """The parameter for x, or one for each variable."""
    names = [p.name for p in signature.parameters if p in _wanted(signature)]
    weights = [name for name in names if re.fullmatch(_WEIGHTS, name.lower())]
    has_data = any(re.fullmatch(_MATRIX, name) for name in names) or {"x", "y"} < set(names)
    if has_data and (chosen := ["x"] * ("x" in names and not weights) or weights):
        return chosen[:1]
    spread = [name for name in names if re.fullmatch(_SPREAD, name)]
    return spread if len(spread) > 1 else ["x"] if "x" in names else names[:1]


def _source(pairing: Pairing, part: str, counts: Sequence[str]) -> str:
    """`counts` are the parameters for the number of variables."""
    signature = pairing.parts[part]
    point, in_octave = _point(signature), signature.language == "octave"
    entries = [f"x({i + 1})" if in_octave else f"x[{i}]" for i in range(len(point))]
    given = dict(zip(point, entries if len(point) > 1 else ["x"], strict=True))
    given |= dict.fromkeys(counts, "numel(x)" if in_octave else "np.size(x)")

    def arguments(parameters: Sequence[Parameter]) -> str:
        texts, skipped = [], False
        for p in parameters:
            if p not in _wanted(signature):
                skipped = True
                continue
            value = "True" if _is_flag(p) else given.get(p.name, _alias(p.name))
            texts.append(f"{p.name}={value}" if skipped or p.kind == "keyword" else value)
        return ", ".join(texts)

    callee, inner = signature.title, arguments(signature.parameters)
    if signature.constructor is not None:
        callee = f"{signature.name}({arguments(signature.constructor)}).{signature.method}"
    if not pairing.order:
        return f"{callee}({inner})"
    place = pairing.order.index(part)
    if in_octave:
        return f"nthargout({place + 1}, @{callee}, {inner})" if place else f"{callee}({inner})"
    return f"{callee}({inner})[{place}]"


def _alias(name: str) -> str:
    """x is our name for the point, also where the student's x is the data."""
    return "X" if name == "x" else name


def _data(parameters: list[Parameter]) -> Iterator[Mapping[str, Any]]:
    names = [_alias(p.name) for p in parameters]
    matrices = [name for name in names if re.fullmatch(_MATRIX, name)]
    vectors = [name for name in names if matrices and re.fullmatch(_VECTOR, name)][:1]
    numbers = [name for name in names if name not in matrices + vectors]
    unknown = [n for n in numbers if not (re.fullmatch(_NUMBER, n) or meaning(n, ["lam"]))]
    unknown += matrices[1:]
    if unknown or len(numbers) > len(_NUMBERS):
        raise Misfit(f"It is not known what to give to the parameter {(unknown or numbers)[0]}.")
    plain_numbers: dict[str, Any] = dict(zip(numbers, _NUMBERS, strict=False))
    if not matrices:
        yield plain_numbers
    for A in (_TALL, _SQUARE) if matrices else ():
        counts = {name: size for name, size in zip("mn", A.shape, strict=True) if name in numbers}
        for labels in _LABELS[: 1 + len(vectors)]:
            b = np.array(labels[: len(A)], float)
            yield {matrices[0]: A, **dict.fromkeys(vectors, b), **plain_numbers, **counts}
