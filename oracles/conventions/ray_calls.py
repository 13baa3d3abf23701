"""The calls that a line search's parameter names allow.

Whatever a search wants is written in terms of f, grad, x and d: φ as `lambda t: f(x + t * d)`, and
the slope at x as `np.vdot(grad(x), d)`. So a call says all by itself, and can be pasted.

The Greek letters have no agreed meaning: α is the first step in one book and c1 in the next. Each
gets a number that would suit any role, and learning finds out which it has.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from . import expressions
from .errors import Misfit
from .expressions import AS_ASKED
from .methods import words
from .model import Call
from .names import meaning, plain
from .parameters import SWITCHES, Argument
from .problem_objects import stand_in
from .proposing import Proposal, explicit, written_call
from .replacing import with_globals
from .signature import Parameter, Signature

# A call that does not fit is refused at once, so many can be tried.
_MOST_CALLS = 16
_MOST_UNKNOWN = 3
_SOURCES = {
    "python": {
        "phi": "lambda t: f(x + t * d)",
        "dphi": "lambda t: np.vdot(grad(x + t * d), d)",
        "both": "lambda t: (f(x + t * d), np.vdot(grad(x + t * d), d))",
        "ordered": "(lambda z, order: (f(z), grad(z)) if order else f(z))",
        "three": "(lambda z, *_: (f(z), grad(z), None))",
        "slope": "np.vdot(grad(x), d)",
    },
    "octave": {
        "phi": "@(t) f(x + t * d)",
        "dphi": "@(t) dot(grad(x + t * d), d)",
        "both": f"@(t) feval({AS_ASKED}, {{f(x + t * d), dot(grad(x + t * d), d)}})",
        "ordered": f"@(z, order) feval({AS_ASKED}, {{f(z), grad(z)}})",
        "three": f"@(z, varargin) feval({AS_ASKED}, {{f(z), grad(z), []}})",
        "slope": "dot(grad(x), d)",
    },
}
# A search that is written for plain numbers gets φ as its f, and goes from 0 along 1.
_IN_NUMBERS = {"f": "phi", "grad": "dphi", "grad(x)": "slope", "x": "0.0", "d": "1.0"}
_FUNCTIONS = {"f", "grad", "fg", "phi", "dphi", "both", "ordered", "three"}
_WITH_SLOPE = {"fg", "both", "oracle", "ordered", "three", "object"}
"""Each of these gives the search both the values and the slopes."""
_HERE = r"(0|1|k|c|x|xk|x0|old|prev|cur|curr|current|val|value|init|start|atx|at0|zero)+"
_DERIVATIVE = r"(g|gf|df|grad|gradf|gradient|nabla|nablaf|jac|der|deriv|derivative)"
_DPHI = r"(d|der|deriv|grad|diff)phi|phi(p|d|prime|der|deriv|grad|dash)"
_POINT = (
    rf"[xw]({_HERE}|i|n|t)?|(cur|curr|current|old|start|initial)?(x|w|point|pt|pos|position)"
    r"|params|weights|iterate|vector"
)
_DIRECTION = (
    r"[dp][kin01]?|(search|descent|desc|step|newton)?(dir|direc|direction)k?"
    r"|direccion|direcao|kierunek|richtung"
)
# What a name may stand for, likeliest first. Every pattern that matches adds its readings.
_NAMES = {
    _POINT: "x",
    rf"{_DIRECTION}|d(elta|el)?[xw]|(newton|search)step|update": "d | -d",
    r"slope0?|m|g[tx]?[dp]0?|dg0?|dginit|(d|dir|directional)(drv|der|deriv|derivative)"
    rf"|({_DPHI}){_HERE}|phi0prime|g(rad)?dot(d|p|dir)": "slope",
    _DPHI: "dphi | grad",
    r"phi(fun|func|fn)?": "phi | both | f",
    rf"([fhjl]|fun|func|obj|phi|loss|cost){_HERE}|(old|prev|cur|curr|current)(f|fx|fval|loss|value)"
    r"|val|value|y0": "f(x) | f",
    r"fg|fandg|fgrad|valueandgrad(ient)?|func?andgrad|fdf|funobj": "fg | both",
    r"oracle": "oracle | fg | f",
    rf"{_DERIVATIVE}{_HERE}|(old|prev|cur|curr|current){_DERIVATIVE}": "grad(x) | slope | grad",
    r"(grad|deriv|diff)\w*|\w+(grad|gradient|prime)": "grad | dphi | grad(x)",
    r"[hj]|loss|cost|obj|objective|problem|\w+(fun|func|function|fn)": "f | fg | phi",
    r"s|sk|v|h|z|step|delta": "d",
    r"u|y|z|theta": "x",
    r"c1|armijo\w*|sigma1|mu1|ftol|suff\w*": "c1",
    r"c2|curv\w*|sigma2|mu2|gtol": "c2",
}
# A name that says nothing may be any of these. No finding rests on such a guess.
_ANYTHING = ("f", "x", "d", "grad", "grad(x)", "slope", "f(x)")
_COUNTER = r"\w*(evals?|evaluations|calls|count)|n[fg]ev|n[fg]"
_STEP = r"(alpha|alfa|alph|a|t|s|step|stepsize|steplength|lr|eta|lam|lambda|lamb|stp)"
_FIRST = rf"{_STEP}(0|1|init|initial|bar|start|guess)|(init|initial|start|first){_STEP}"
_LONGEST = rf"{_STEP}(max|hi|high)|max{_STEP}"
_SHORTEST = rf"{_STEP}(min|lo|low)|min{_STEP}"
_FACTOR = r"\w*(shrink|decay|contract|reduc|backtrack|factor|decrease)\w*"
_GROWTH = r"\w*(expan|grow|increase)\w*"
_GREEK = rf"({_STEP}|beta|rho|ro|tau|c|sigma|gamma|theta|delta|mu|nu|eps|epsilon|p|q|r|b|m|u)[k12]?"
# Each suits c1, c2, a factor or a first step, and differs enough from the others to be told apart.
_NEUTRAL = (0.23, 0.31, 0.37, 0.43, 0.47, 0.17)
_UNSETTLED = -1.0


def named(signature: Signature) -> str | None:
    """The task that a name states: `armijo`, `wolfe`, or an empty text for just any line search."""
    title = words(signature.title)
    if re.search(
        r"exact|gold(?!stein)|non ?monoton|project|prox|\bzoom|cond|check|plot|test", title
    ):
        return None
    if re.search(r"wolf|more thuente", title):
        return "wolfe"
    if re.search(r"armijo|back ?track", title):
        return "armijo"
    searches = (
        r"line? ?s(ea)?rch|\bb?ls\b|step ?(size|length)|^(get|find|choose|compute) (step|alpha)"
    )
    names = [plain(parameter.name) for parameter in signature.parameters]
    takes_line = all(any(re.fullmatch(part, n) for n in names) for part in (_POINT, _DIRECTION))
    return "" if (takes_line or re.search(searches, title)) and "goldstein" not in title else None


def is_fraction(name: str) -> bool:
    """Whether in backtracking this is a first step, a factor or c1, whichever book it is from."""
    return bool(re.fullmatch(rf"{_STEP}|{_FACTOR}|beta|rho|tau|c|sigma|gamma", plain(name)))


def longest_step(signature: Signature) -> bool:
    """Whether it has a parameter that limits the step."""
    return any(re.fullmatch(_LONGEST, plain(p.name)) for p in explicit(signature))


def without_hessian(call: Call, signature: Signature) -> Call:
    """A search may share its function with Newton's method, and so unpack a Hessian too."""
    three = {"fgh": _SOURCES[signature.language]["three"]}
    replaced = {own: expressions.substituted(ours, three) for own, ours in call.replaced.items()}
    return replace(call, source=expressions.substituted(call.source, three), replaced=replaced)


def propose(signature: Signature) -> list[Proposal]:
    """The likeliest call first. Raises Misfit."""
    parameters = explicit(signature)
    options = [_readings(parameter) for parameter in parameters]
    unknown = [p.name for p, found in zip(parameters, options, strict=True) if not found]
    for i, parameter in enumerate(parameters):
        anything = [Argument(source, guessed=True) for source in _ANYTHING]
        options[i] = options[i] or [*anything, *_own(parameter.name, "beta")]
    found = list(islice(_proposals(signature, options), _MOST_CALLS))
    found += islice(_proposals(signature, options, for_numbers=True), 1)
    if found and len(unknown) <= _MOST_UNKNOWN:
        return found
    names = ", ".join(unknown or [p.name for p in parameters])
    raise Misfit(
        f"Its parameters ({names}) could not be filled: the names do not say what they should get.",
        expressions.written(found[0].call if found else _suggestion(signature, options)),
    )


def _suggestion(signature: Signature, options: list[list[Argument | None]]) -> Call:
    chosen: list[Argument | None] = []
    for found in options:
        taken = {argument.source for argument in chosen if argument}
        chosen.append(next((a for a in found if a is None or a.source not in taken), Argument("0")))
    return _call(signature, chosen, _NEUTRAL)


def _readings(parameter: Parameter) -> list[Argument | None]:
    """Each source is one of `_NAMES`, and None leaves the parameter to its default."""
    name = plain(parameter.name)
    if name != "oracle" and stand_in(parameter):
        return [Argument("object")]
    sources = [
        source
        for pattern, listed in _NAMES.items()
        if re.fullmatch(pattern, name)
        for source in listed.split(" | ")
    ]
    if (sure := meaning(parameter.name, ("f", "grad", "max_iter"))) == "f":
        sources += ["f", "fg", "phi", "both", "ordered", "three", "f(x)"]
    elif sure == "grad":
        sources = [s for s in sources if s not in ("f", "fg", "phi")]
        sources += ["grad", "grad(x)", "dphi", "slope"]
    elif sure:
        sources = [sure]
    if parameter.called:
        return [Argument(s) for s in dict.fromkeys([*sources, "f", "grad"]) if s in _FUNCTIONS]
    if name in ("c1", "c2") and parameter.required:
        # Were it also tried as a number of its own, a search that ignores it would pass.
        return [Argument(name)]
    if parameter.required:
        return [*map(Argument, dict.fromkeys(sources)), *_own(parameter.name)]
    # The author's default is the author's choice, and a number does not stand for a vector.
    is_number = bool(re.fullmatch(r"[-\d.e]+", parameter.default or ""))
    wanted = {"c1", "c2", "max_iter"} if is_number else {"f", "grad", "x", "d", "dphi", "c1", "c2"}
    given = [Argument(s) for s in dict.fromkeys(sources[:1]) if s in wanted]
    return [*given] if given and is_number else [*given, None]


def _own(name: str, like: str = "") -> list[Argument]:
    """A number for a parameter of its own, as for one that is named `like`."""
    values = {
        f"{SWITCHES}|{_COUNTER}": 0,
        _FIRST: 1.0,
        _LONGEST: 100.0,
        rf"{_SHORTEST}|\w*tol(erance)?": 1e-12,
        _GROWTH: 2.0,
        f"{_FACTOR}|{_GREEK}": _UNSETTLED,
    }
    own = name + "_" * (name in {*expressions.OURS, *expressions.MORE, "lambda", "t"})
    found = (
        value for pattern, value in values.items() if re.fullmatch(pattern, like or plain(name))
    )
    return [Argument(own, value, guessed=value == _UNSETTLED) for value in islice(found, 1)]


def _proposals(
    signature: Signature, options: list[list[Argument | None]], *, for_numbers: bool = False
) -> Iterator[Proposal]:
    def sources(chosen: Sequence[Argument | None]) -> list[str]:
        return [argument.source for argument in chosen if argument and argument.value is None]

    def lacking(chosen: Sequence[Argument | None]) -> int:
        """A search is likelier to get its direction and its slope than to do without."""
        given = {source.lstrip("-") for source in sources(chosen)}
        slopes = {"grad", "grad(x)", "slope", "dphi", *_WITH_SLOPE}
        return given.isdisjoint({"d", "phi", "both"}) + given.isdisjoint(slopes)

    has_own_f = "f" in with_globals(Call(""), signature, "gradient-descent").replaced.values()
    every = islice(product(*options), 20_000)
    for chosen in sorted((c for c in every if _is_coherent(sources(c), has_own_f)), key=lacking):
        pairs = zip(explicit(signature), chosen, strict=True)
        guessed = tuple(
            p.name if a.value is None else a.source for p, a in pairs if a and a.guessed
        )
        if for_numbers and not {"f", "d"} <= {*sources(chosen)}:
            continue
        if for_numbers:
            chosen = tuple(
                a and replace(a, source=_IN_NUMBERS.get(a.source, a.source)) for a in chosen
            )
        yield Proposal(_call(signature, chosen, _NEUTRAL), guessed)
        if named(signature) == "wolfe" and sum(a.value == _UNSETTLED for a in chosen if a) > 1:
            # c1 must be the smaller, and may come second.
            yield Proposal(_call(signature, chosen, _NEUTRAL[4::-1]), guessed)


def _is_coherent(sources: list[str], has_own_f: bool) -> bool:
    """It gets one function for the values, on the line or in space, and nothing twice."""
    given = {source.lstrip("-") for source in sources}
    values = given & {"f", "phi", *_WITH_SLOPE}
    if len(given) < len(sources) or len(values) > 1 or not (values or has_own_f):
        return False
    if values & {"phi", "both"}:
        return given.isdisjoint({"x", "d", "grad", "grad(x)"})
    return "x" in given and "dphi" not in given and ("slope" not in given or "d" in given)


def _call(
    signature: Signature, chosen: Sequence[Argument | None], neutral: tuple[float, ...]
) -> Call:
    made = next(filter(None, map(stand_in, explicit(signature))), "")
    numbers, spelt = iter(neutral), _SOURCES[signature.language] | {"object": made}

    def filled(argument: Argument) -> Argument:
        value = next(numbers, 0.29) if argument.value == _UNSETTLED else argument.value
        is_own = value is not None
        return Argument(
            argument.source if is_own else spelt.get(argument.source, argument.source), value
        )

    call = written_call(signature, [argument and filled(argument) for argument in chosen])
    return with_globals(call, signature, "gradient-descent")
