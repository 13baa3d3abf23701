"""The calls that a function's parameter names allow, for a solver on its own terms.

A name may allow several things: `n` is a size or a number of steps, and `fun` may return the
gradient too. Each reading becomes a call, and learning tries them. A name that allows nothing is
never given what is left over. It is a Misfit, which asks the user.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from . import expressions
from .errors import Misfit
from .methods import family_of
from .model import Call
from .parameters import SURE, Argument, readings, surely
from .replacing import with_globals
from .signature import Parameter, Signature

_MOST_CALLS = 8
_SPARED = {"x0", "y0", "s0", "u0", "grad", "hess"}
# Each set holds names of which a call needs one.
_NEEDED = {
    "line": ({"f", "grad"}, {"a"}, {"b"}),
    "bracket": ({"f"},),
    "smooth": (
        {*expressions.EVALUATED, "A", "matvec"},
        {*expressions.EVALUATED - {"hess"}, "b"},
    ),
    "ray": ({"f", "fg", "oracle"}, {"x", "x0"}),
    # A feasible start says what b is.
    "program": ({"A"}, {"b", "x0"}, {"c"}),
    "lasso": ({"A"}, {"b"}, {"lam"}),
    "proximal": ({"A"}, {"b"}, {"lam"}),
    "pair": ({"P"}, {"Q"}),
}


@dataclass(frozen=True)
class Proposal:
    call: Call
    guessed: tuple[str, ...] = ()
    """The parameters whose meaning the names do not settle. No finding may rest on them."""


def propose(signature: Signature, task: str) -> list[Proposal]:
    """The likeliest call first. Raises Misfit."""
    parameters = explicit(signature)
    options = [readings(parameter, signature, task) for parameter in parameters]
    sure = [None if p.is_option else surely(p.name, family_of(task)) for p in parameters]
    # What one name surely means, another does not merely perhaps.
    taken = {name for name in sure if name not in (None, "tol", "a", "b", "A")}
    for i in (i for i, name in enumerate(sure) if name is None):
        options[i] = [a for a in options[i] if a is None or a.source not in taken]
    if unknown := [p.name for p, found in zip(parameters, options, strict=True) if not found]:
        raise Misfit(
            f"Its parameter{'s' * (len(unknown) > 1)} {', '.join(unknown)} could not be filled: "
            "the name does not say what it should get.",
            _suggestion(signature, task, options),
        )
    # An optional start or derivative may be wanted in a form that we do not have.
    calls = (*(_consistent(signature, task, options, spared) for spared in (set(), _SPARED)),)
    found = list({p.call.source: p for part in calls for p in islice(part, _MOST_CALLS)}.values())
    if not found:
        raise Misfit(
            "No way was found to give it a whole problem through "
            f"({', '.join(p.name for p in parameters)}).",
            _suggestion(signature, task, options),
        )
    return found


def is_complete(call: Call, task: str) -> bool:
    """Whether the call passes on the whole problem."""
    used = expressions.names(call)
    return all(used & needed for needed in _NEEDED[family_of(task)])


def asked_outputs(signature: Signature) -> int:
    return len(signature.outputs) if signature.language == "octave" else 1


def with_argument(call: Call, signature: Signature, parameter: Parameter, source: str) -> Call:
    """The call with one more keyword, which goes to the constructor if the parameter is its."""
    stages = expressions.stages(call.source)
    is_early = any(parameter is p for p in signature.constructor or ())
    stages[0 if is_early else -1][1].append(f"{parameter.name}={source}")
    return replace(call, source=".".join(f"{name}({', '.join(given)})" for name, given in stages))


def explicit(signature: Signature) -> list[Parameter]:
    """The constructor's parameters and the function's, without *args and **kwargs."""
    both = (*(signature.constructor or ()), *signature.parameters)
    return [p for p in both if p.kind not in ("rest", "options")]


def _consistent(
    signature: Signature, task: str, options: list[list[Argument | None]], spared: set[str]
) -> Iterator[Proposal]:
    parameters, split = explicit(signature), len(explicit(replace(signature, parameters=())))
    family = family_of(task)
    offered: set[str] = set()
    for chosen in islice(product(*options), 20_000):
        if not all(_is_coherent(part, family) for part in (chosen[:split], chosen[split:])):
            continue
        call = with_globals(written_call(signature, list(chosen)), signature, task)
        used = expressions.names(call)
        # A default is fallen back on only where another parameter has what it would get.
        left = (o[0] for a, o in zip(chosen, options, strict=True) if a is None and o[0])
        if any(not expressions.names(Call(a.source)) <= used | spared for a in left):
            continue
        if is_complete(call, task) and _is_whole(used, call) and call.source not in offered:
            offered.add(call.source)
            guessed = (p.name for p, a in zip(parameters, chosen, strict=True) if a and a.guessed)
            yield Proposal(call, tuple(guessed))


def _is_coherent(chosen: tuple[Argument | None, ...], family: str) -> bool:
    """No part of the problem goes to two parameters. Several may be tolerances."""
    sources = [a.source for a in chosen if a and a.value is None and a.source != "0"]
    once = [source for source in sources if source != "tol" or family == "line"]
    return len(set(once)) == len(once) and ("tol / 4" not in once or "tol" in once)


def _is_whole(used: set[str], call: Call) -> bool:
    """Nothing comes in two forms, or by half."""
    coordinates = len(set(re.findall(r"\bx0[\[(](\d)", call.source)))
    whole = bool(re.search(r"\bx0\b(?![\[(=])", call.source))
    gradients = len(used & {"grad", "fg", "fgh", "dfdx"})
    return (
        coordinates in (0, 2 * (not whole))
        and gradients <= 1
        and ("dfdx" in used) == ("dfdy" in used)
        and not {"A", "matvec"} <= used
        and ("s0" not in used or not used.isdisjoint({"x0", "y0"}))
        and ("b" not in used or not used.isdisjoint({"a", "A", "matvec"}))
    )


def written_call(signature: Signature, chosen: Sequence[Argument | None]) -> Call:
    """`chosen` has an argument for each explicit parameter, or None for its default."""
    given = dict(zip(map(id, explicit(signature)), chosen, strict=True))

    def listed(parameters: tuple[Parameter, ...]) -> str:
        parts: list[str] = []
        for place, parameter in enumerate(parameters):
            if argument := given.get(id(parameter)):
                in_turn = len(parts) == place and not any("=" in part for part in parts)
                if in_turn and parameter.kind != "keyword":
                    parts.append(argument.source)
                elif signature.language == "python":
                    parts.append(f"{parameter.name}={argument.source}")
        return ", ".join(parts)

    source = f"{signature.title}({listed(signature.parameters)})"
    if signature.constructor is not None:
        owner = f"{signature.name}({listed(signature.constructor)})"
        source = source.replace(signature.name, owner, 1)
    own = {a.source: a.value for a in chosen if a and a.value is not None}
    return Call(source, own, outputs=asked_outputs(signature))


def _suggestion(signature: Signature, task: str, options: list[list[Argument | None]]) -> str:
    """A call for the user to correct. Here, and only here, a gap is filled with a guess."""
    chosen: list[Argument | None] = []
    for found in options:
        free = (a for a in found if a is None or a not in chosen or a.source == "tol")
        chosen.append(next(free, Argument("?")))
    used = {a.source for a in chosen if a}
    wanted = SURE[family_of(task)]
    if family_of(task) == "smooth":
        on_matrix = task in ("conjugate-gradients", "bfgs") or "A" in used
        wanted = ("A", "b", "x0", "tol") if on_matrix else ("f", "x0", "tol")
    spare = [name for name in wanted if name not in {*used, "y0", "s0", "u0", "grad"}]
    spare = [name for name in spare if name != "f" or used.isdisjoint(expressions.EVALUATED)]
    spare = [name for name in spare if name != "x0" or family_of(task) in ("smooth", "bracket")]
    for i, (argument, parameter) in enumerate(zip(chosen, explicit(signature), strict=True)):
        if argument == Argument("?") and parameter.called and "f" not in spare:
            chosen[i] = Argument(parameter.name)
        elif argument == Argument("?"):
            chosen[i] = Argument(spare.pop(0) if spare else "0.1")
    return expressions.written(with_globals(written_call(signature, chosen), signature, task))
