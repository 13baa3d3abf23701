"""From a function's names to the calls that would make it take finite differences."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from . import expressions, methods
from .errors import Misfit
from .model import Call
from .names import meaning, plain
from .signature import Parameter, Signature

_NAMED = re.compile(r"finite|diff|numer|approx|\b(fd|cd|num)\b|grad|hess|deriv|jac|nabla|^d2?f$")
_OTHERWISE = re.compile(
    r"desc|asc|check|test|verif|plot|search|method|solve|minim|optim|update|error|compar|vec\b"
    r"|direction|product|complex|auto|sym|evolution|stoch|step\b|norm|inv|anti|neg|minus|unit"
)
_POINT = (
    r"x\w{0,2}|x(val|vec|point|eval|in)\w*|(eval)?point|pt|p|w|theta|params?|v|vec\w*|args?|t|a|z"
)
_STEP = r"h\w?|d|dx|dh|e|eps\w*|\w*eps(ilon)?|delta\w*|step\w*|\w*step|pert\w*|inc\w*|tol|diff"


def may_be_differences(signature: Signature) -> bool:
    """Whether it is named like a derivative, and has a function to differentiate."""
    words = methods.words(signature.method or signature.name)
    if not _NAMED.search(words) or _OTHERWISE.search(words) or methods.named(words):
        return False
    try:
        next(calls(signature))
    except (Misfit, StopIteration):
        return False
    return True


def calls(signature: Signature) -> Iterator[Call]:
    """With f, and then with the gradient if that may be what it differentiates."""
    everything = [*(signature.constructor or ()), *signature.parameters]
    if any(meaning(p.name, ["max_iter"]) for p in everything):
        return
    given: dict[str, str] = {}
    for kind, fits in (("f", _is_function), ("x", _is_point), ("h", _is_step)):
        fitting = [p.name for p in everything if p.name not in given and fits(p)]
        pair = kind == "x" and fitting[:1] == ["x"] and any(p.name == "y" for p in everything)
        given |= {"x": "x[0]", "y": "x[1]"} if pair else dict.fromkeys(fitting[:1], kind)
    in_octave = signature.language == "octave"
    given |= {p.name: "n" for p in everything if plain(p.name) in ("n", "dim") and p.required}
    given |= {
        p.name: "f(x)"
        for p in everything
        if plain(p.name) in ("fx", "f0", "fval") and p.name not in given
    }
    if not any(value.startswith("x") for value in given.values()):
        return
    if strange := [p.name for p in everything if p.required and p.name not in given]:
        raise Misfit(f"It is not known what to give to its parameter {strange[0]}.")
    source = signature.title
    if signature.constructor is not None:
        source = f"{signature.name}({_arguments(signature.constructor, given)}).{signature.method}"
    source += f"({_arguments(signature.parameters, given)})"
    source = source.replace("x[0], x[1]", "x(1), x(2)") if in_octave else source
    call = Call(source, outputs=max(1, len(signature.outputs)) if in_octave else 1)
    if "f" not in given.values():
        used = [g for g in signature.globals if g.kind != "data" and meaning(g.name, ["f", "grad"])]
        for own in used[:1]:
            yield replace(call, replaced={own.name: meaning(own.name, ["f", "grad"]) or "f"})
        return
    [taken] = (name for name in given if given[name] == "f")
    of_gradient = replace(call, source=expressions.substituted(source, {"f": "grad"}))
    if meaning(taken, ["grad"]):
        yield of_gradient
    yield call
    if states_hessian(signature):
        yield of_gradient


def _is_function(parameter: Parameter) -> bool:
    named = meaning(parameter.name, ["f", "grad"]) and plain(parameter.name) != "fx"
    return parameter.called or bool(named)


def _is_point(parameter: Parameter) -> bool:
    return bool(re.fullmatch(_POINT, plain(parameter.name)) or meaning(parameter.name, ["x0"]))


def _is_step(parameter: Parameter) -> bool:
    return bool(re.fullmatch(_STEP, plain(parameter.name)))


def _arguments(parameters: tuple[Parameter, ...], given: Mapping[str, str]) -> str:
    texts, skipped = [], False
    for p in parameters:
        if p.name not in given:
            skipped = True
        elif not (skipped and p.kind == "position"):
            by_name = skipped or p.kind == "keyword"
            texts.append(f"{p.name}={given[p.name]}" if by_name else given[p.name])
    return ", ".join(texts)


def states_hessian(signature: Signature) -> bool:
    return bool(re.search(r"hess|second|2nd|\bd2|\bdd", methods.words(signature.title)))
