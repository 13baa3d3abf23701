"""Which of a submission's functions are an f and its derivatives, going by their names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from . import methods
from .names import plain
from .signature import Signature

TOGETHER = "derivatives"
"""The contract's name for one function that returns f with its derivatives."""
_GRADIENT = (
    r"gradi[ae]nte?s?|gradiente?|grads?|deriv\w*?tives?|derivada|deriv|der|nabla|jacobian|jac"
)
_HESSIAN = (
    r"hessi[ae]na?|hessienne|hesse|hess|hes|(?:second|2nd)(?:order)?(?:derivative|deriv|der)"
    r"|doubleprime|primeprime|prime2|grad2|nabla2|deriv2|der2"
)
# Each with whether it can mean nothing else. The rest of the name says whose derivative it is.
_PATTERNS = (
    ("hess", rf"(?P<a>.*?)(?:{_HESSIAN})(?:matrix)?(?:of)?(?P<b>.*)", True),
    ("hess", r"(?:d2|dd)(?P<a>.+?)(?:dx2|dxdx)?|(?P<b>f\d*)(?:pp|dd|xx)", True),
    ("dfdy", r"(?:df?|partialf?|gradf?)(?P<a>\d?)d?(?:y|x2)|(?P<b>f\d?)y", False),
    ("grad", rf"(?P<a>.*?)(?:{_GRADIENT}|prime)(?:vector)?(?:of)?(?P<b>.*)", True),
    ("grad", r"d1?(?P<a>f\d*|fun|func)(?:dx)?|(?P<b>f\d*)p", True),
    ("grad", r"(?:d|g)(?P<a>.*?)(?:dx)?|(?P<b>.+?)[gd]", False),
    ("hess", r"h(?P<a>.*)|(?P<b>.+?)h", False),
)
_DFDX = r"(?:df?|partialf?|gradf?)\d?d?(?:x|x1)|f\d?x"
# Words that tell nothing about which function is meant.
_FILLER = re.compile(
    r"^(?:get|compute|calculate|calc|evaluate|eval|my|true|exact|analytic(?:al)?|first|partial)+"
    r"|(?:exact|analytic(?:al)?|true|value|at|eval)+$"
)
_GENERIC = re.compile(
    r"function|funcao|funcion|fonction|funktion|objective|func?|fcn|fn|obj|cost|loss|^fx?(?=\d*$)"
    r"|^f(?=[a-z]{3})|(?<=[a-z]{3})f$|^j$|^call$"
)
_VALUE = r"f\w?|fval|fun\w*|val(ue)?|obj\w*|cost|loss|j|y|z|l|e|energy|n?ll|phi|v"
_SLOPES = rf"g\w?|gval|d[a-z]\w*|\w*(?:{_GRADIENT})\w*|j"
_CURVATURES = rf"h\w?|hval|d2\w+|dd\w+|\w*(?:{_HESSIAN})\w*"
_BOTH = re.compile(
    rf"fgh?|{TOGETHER}|(?:f|fun|func|value|val|loss|cost|obj\w*?)(?:and|with)?grad\w*"
)
# Such a derivative is not meant to be that of the whole f, or to be exact.
_PARTIAL = re.compile(r"stoch|sgd|batch|nois|sample|wrong|bad|bug|approx|numer|finite|check|test")


@dataclass(frozen=True)
class Pairing:
    parts: Mapping[str, Signature]
    """By `f`, `grad` and `hess`. With `dfdy`, `grad` is the derivative in the first variable."""
    is_sure: bool
    """Whether the names can mean nothing else. A function g may well be a constraint."""
    order: tuple[str, ...] = ()
    """If one function returns them all: the parts, in the order of its results."""
    clips: bool = False
    """Whether the source keeps the argument of a logarithm away from 0."""

    @property
    def signatures(self) -> tuple[Signature, ...]:
        return tuple(dict.fromkeys(self.parts.values()))

    @property
    def title(self) -> str:
        return ", ".join(signature.title for signature in self.signatures)


def clips(source: str) -> bool:
    return bool(re.search(r"\blog\s*\(.*(\d[eE]-\d|eps|realmin)|\bclip\s*\(", source))


def pairings(signatures: Sequence[Signature], *, stated: bool = False) -> list[Pairing]:
    """`stated` says that derivatives are looked for, so that a weaker sign is enough."""
    formulas = [s for s in signatures if _is_formula(s)]
    found = [pairing for s in formulas if (pairing := _together(s, stated))]
    apart = [s for s in formulas if all(s is not pairing.parts["f"] for pairing in found)]
    for owner in dict.fromkeys(s.name if s.method else None for s in apart):
        found += _apart([s for s in apart if (s.name if s.method else None) == owner], stated)
    return sorted(found, key=lambda pairing: signatures.index(pairing.parts["grad"]))


def _name(signature: Signature) -> str:
    return _FILLER.sub("", plain(signature.method or signature.name))


def _is_formula(signature: Signature) -> bool:
    takes_function = any(p.called and p.required for p in signature.parameters)
    name = signature.method or signature.name
    is_method = signature.loops and methods.named(name) not in (None, methods.OTHER)
    return bool(signature.parameters) and not (
        takes_function or is_method or _PARTIAL.search(plain(name))
    )


def _together(signature: Signature, stated: bool) -> Pairing | None:
    outputs, name = [plain(output) for output in signature.outputs], _name(signature)
    kinds = {"f": _VALUE, "grad": _SLOPES, "hess": _CURVATURES}
    by_name = bool(_BOTH.fullmatch(name))
    for order in (("f", "grad", "hess"), ("grad", "f"), ("f", "grad")):
        pairs = list(zip(order, outputs, strict=False))
        if len(pairs) == len(order) and all(re.fullmatch(kinds[k], o) for k, o in pairs):
            plainly = re.search(rf"{_GRADIENT}|^df|^g$", outputs[order.index("grad")])
            return Pairing(dict.fromkeys(order, signature), by_name or bool(plainly), order)
    if name == TOGETHER or (len(outputs) in (2, 3) and (by_name or stated) and not _role(name)):
        parts = ("f", "grad", "hess")[: len(outputs) if len(outputs) > 1 else 3]
        return Pairing(dict.fromkeys(parts, signature), by_name, parts)
    return None


def is_derivative(name: str) -> bool:
    return _role(plain(name)) is not None


def _role(name: str) -> str | None:
    """Of a name that surely is a derivative's."""
    if _BOTH.fullmatch(name):
        return None
    return next((role for role, _, sure in _readings(name) if sure), None)


def _readings(name: str) -> Iterator[tuple[str, str, bool]]:
    """What the name may stand for, whose derivative it then is, and whether that is sure."""
    if re.fullmatch(_DFDX, name):
        yield "grad", "".join(re.findall(r"(?<!x)\d", name)), name.startswith("df")
    for role, pattern, sure in _PATTERNS:
        if match := re.fullmatch(pattern, name):
            yield role, (match["a"] or "") + (match["b"] or ""), sure
            if sure:
                return


def _apart(signatures: list[Signature], stated: bool) -> Iterator[Pairing]:
    values = [s for s in signatures if not _role(_name(s))]
    found: dict[Signature, dict[str, list[tuple[bool, Signature]]]] = {}
    for signature in signatures:
        others = [s for s in values if s is not signature]
        for role, rest, sure in _readings(_name(signature)):
            f, fits = _meant(rest, signature, others, guess=sure or stated)
            if f is not None:
                found.setdefault(f, {}).setdefault(role, []).append((sure and fits, signature))
                break
    for f, roles in found.items():
        best = {role: max(named, key=lambda pair: pair[0]) for role, named in roles.items()}
        if "grad" not in best:
            continue
        # Beside a gradient that is plainly named, an h is more likely a constraint than a Hessian.
        vague = "hess" in best and best["grad"][0] > best["hess"][0]
        if vague and not (best["hess"][1].method or best["hess"][1].name).startswith("H"):
            del best["hess"]
        if not re.fullmatch(_DFDX, _name(best["grad"][1])):
            best.pop("dfdy", None)
        parts = {"f": f} | {role: signature for role, (_, signature) in best.items()}
        # A gradient without one of f's parameters may be that of a part of f, on purpose.
        counts = [sum(p.required for p in parts[part].parameters) for part in ("f", "grad")]
        yield Pairing(parts, best["grad"][0] and counts[0] <= counts[1])


def _meant(
    rest: str, derivative: Signature, values: list[Signature], *, guess: bool
) -> tuple[Signature | None, bool]:
    """The function that the rest of a derivative's name points to, and whether it surely does."""
    rest = _FILLER.sub("", rest)
    exact = [s for s in values if _name(s) == rest]
    alike = [s for s in values if _GENERIC.sub("", _name(s)) == _GENERIC.sub("", rest)]
    for candidates in (exact, alike):
        if len(candidates) == 1:
            return candidates[0], True
    names = [p.name for p in derivative.parameters]
    same = [s for s in alike or values if [p.name for p in s.parameters] == names]
    same = [s for s in same if alike or not any(_name(s) == word for word in "gh")]
    if guess and len(same) == 1 and (alike or not _GENERIC.sub("", rest)):
        return same[0], False
    return None, False
