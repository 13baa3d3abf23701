"""The calls that a line search's parameter names allow.

Whatever a search wants is written in terms of f, grad, x and d: φ as `lambda t: f(x + t * d)`, and
the slope at x as `np.vdot(grad(x), d)`. So a call says all by itself, and can be pasted.

The Greek letters have no agreed meaning: α is the first step in one book and c1 in the next. Each
gets a number that would suit any role, and learning finds out which it has.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, product

from . import expressions
from .errors import Misfit
from .methods import words
from .model import Call
from .names import meaning, plain
from .parameters import SWITCHES, Argument
from .proposing import Proposal, explicit, written_call
from .replacing import with_globals
from .signature import Parameter, Signature

_MOST_CALLS = 12
_SOURCES = {
    "python": {
        "phi": "lambda t: f(x + t * d)",
        "dphi": "lambda t: np.vdot(grad(x + t * d), d)",
        "both": "lambda t: (f(x + t * d), np.vdot(grad(x + t * d), d))",
        "slope": "np.vdot(grad(x), d)",
    },
    "octave": {
        "phi": "@(t) f(x + t * d)",
        "dphi": "@(t) dot(grad(x + t * d), d)",
        "both": "@(t) feval(@(parts) parts{:}, {f(x + t * d), dot(grad(x + t * d), d)})",
        "slope": "dot(grad(x), d)",
    },
}
_FUNCTIONS = {"f", "grad", "fg", "phi", "dphi", "both"}
_HERE = r"(0|k|c|x|xk|x0|old|prev|cur|curr|current|val|value|init|start|atx|at0|zero)+"
_DERIVATIVE = r"(g|gf|df|grad|gradf|gradient|nabla|nablaf|jac|der|deriv|derivative)"
_DPHI = r"(d|der|deriv|grad|diff)phi|phi(p|d|prime|der|deriv|grad|dash)"
# What a name may stand for, likeliest first. Every pattern that matches adds its readings.
_NAMES = {
    rf"[xw]({_HERE}|i|n|t)?|(cur|curr|current|old|start|initial)?(x|w|point|pt|pos|position)"
    r"|params|weights|iterate": "x",
    r"[dp][kin0]?|(search|descent|desc|step|newton)?(dir|direc|direction)k?|d(elta|el)?[xw]"
    r"|(newton|search)step|update|direccion|direcao|kierunek|richtung": "d | -d",
    r"slope0?|m|g[tx]?[dp]0?|dg0?|dginit|(dir|directional)(der|deriv|derivative)"
    rf"|({_DPHI}){_HERE}|phi0prime|g(rad)?dot(d|p|dir)": "slope",
    _DPHI: "dphi | grad",
    r"phi(fun|func|fn)?": "phi | both | f",
    rf"(f|fun|func|obj|phi|loss|cost){_HERE}|(old|prev|cur|curr|current)(f|fx|fval|loss|value)"
    r"|val|value|y0": "f(x) | f",
    r"fg|fandg|fgrad|valueandgrad(ient)?|func?andgrad|fdf|funobj": "fg | both",
    r"oracle": "oracle | fg | f",
    rf"{_DERIVATIVE}{_HERE}|(old|prev|cur|curr|current){_DERIVATIVE}": "grad(x) | slope | grad",
    r"(grad|deriv)\w+|\w+(grad|gradient|prime)": "grad | dphi | grad(x)",
    r"j|loss|cost|obj|objective|problem|\w+(fun|func|function|fn)": "f | fg | phi",
    r"s|sk|v|h|z|step|delta": "d",
    r"u|y|z|theta": "x",
    r"c1|armijo\w*|sigma1|mu1|ftol|suff\w*": "c1",
    r"c2|curv\w*|sigma2|mu2|gtol": "c2",
}
_STEP = r"(alpha|alfa|alph|a|t|s|step|stepsize|steplength|lr|eta|lam|lambda|lamb|stp)"
_FIRST = rf"{_STEP}(0|1|init|initial|bar|start|guess)|(init|initial|start|first){_STEP}"
_LONGEST = rf"{_STEP}(max|hi|high)|max{_STEP}"
_SHORTEST = rf"{_STEP}(min|lo|low)|min{_STEP}"
_FACTOR = r"\w*(shrink|decay|contract|reduc|backtrack|factor|decrease)\w*"
_GROWTH = r"\w*(expan|grow|increase)\w*"
_GREEK = rf"({_STEP}|beta|rho|ro|tau|c|sigma|gamma|theta|delta|mu|nu|eps|epsilon|p|q|r|b|m)[k12]?"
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
    return "" if re.search(searches, title) and "goldstein" not in title else None


def is_fraction(name: str) -> bool:
    """Whether in backtracking this is a first step, a factor or c1, whichever book it is from."""
    return bool(re.fullmatch(rf"{_STEP}|{_FACTOR}|beta|rho|tau|c|sigma|gamma", plain(name)))


def longest_step(signature: Signature) -> bool:
    """Whether it has a parameter that limits the step."""
    return any(re.fullmatch(_LONGEST, plain(p.name)) for p in explicit(signature))


def propose(signature: Signature) -> list[Proposal]:
    """The likeliest call first. Raises Misfit."""
    parameters = explicit(signature)
    options = [_readings(parameter) for parameter in parameters]
    likeliest = [found[0] if found else Argument("0.5") for found in options]
    if unknown := [p.name for p, found in zip(parameters, options, strict=True) if not found]:
        raise Misfit(
            f"Its parameter{'s' * (len(unknown) > 1)} {', '.join(unknown)} could not be filled: "
            "the name does not say what it should get.",
            expressions.written(_call(signature, likeliest, _NEUTRAL)),
        )
    if found := list(islice(_proposals(signature, options), _MOST_CALLS)):
        return found
    raise Misfit(
        "No way was found to give it a function and a line through "
        f"({', '.join(p.name for p in parameters)}).",
        expressions.written(_call(signature, likeliest, _NEUTRAL)),
    )


def _readings(parameter: Parameter) -> list[Argument | None]:
    """Each source is one of `_NAMES`, and None leaves the parameter to its default."""
    name = plain(parameter.name)
    sources = [
        source
        for pattern, listed in _NAMES.items()
        if re.fullmatch(pattern, name)
        for source in listed.split(" | ")
    ]
    if (sure := meaning(parameter.name, ("f", "grad", "max_iter"))) == "f":
        sources += ["f", "fg", "phi", "both", "f(x)"]
    elif sure == "grad":
        sources = [s for s in sources if s not in ("f", "fg", "phi")]
        sources += ["grad", "grad(x)", "dphi", "slope"]
    elif sure:
        sources = [sure]
    if parameter.called:
        return [Argument(s) for s in dict.fromkeys([*sources, "f", "grad"]) if s in _FUNCTIONS]
    if parameter.required:
        return [*map(Argument, dict.fromkeys(sources)), *_own(parameter.name)]
    # The author's default is the author's choice, and a number does not stand for a vector.
    is_number = bool(re.fullmatch(r"[-\d.e]+", parameter.default or ""))
    wanted = {"c1", "c2", "max_iter"} if is_number else {"f", "grad", "x", "d", "dphi", "c1", "c2"}
    given = [Argument(s) for s in dict.fromkeys(sources[:1]) if s in wanted]
    return [*given, *([None] if is_number <= (not given) else [])]


def _own(name: str) -> list[Argument]:
    values = {
        SWITCHES: 0,
        _FIRST: 1.0,
        _LONGEST: 100.0,
        rf"{_SHORTEST}|\w*tol(erance)?": 1e-12,
        _GROWTH: 2.0,
        f"{_FACTOR}|{_GREEK}": _UNSETTLED,
    }
    own = name + "_" * (name in {*expressions.OURS, *expressions.MORE, "lambda", "t"})
    found = (value for pattern, value in values.items() if re.fullmatch(pattern, plain(name)))
    return [Argument(own, value, guessed=value == _UNSETTLED) for value in islice(found, 1)]


def _proposals(signature: Signature, options: list[list[Argument | None]]) -> Iterator[Proposal]:
    for chosen in islice(product(*options), 20_000):
        sources = [a.source for a in chosen if a and a.value is None]
        call = _call(signature, chosen, _NEUTRAL)
        if not _is_coherent(sources, {*call.replaced.values()}):
            continue
        guessed = tuple(a.source for a in chosen if a and a.guessed)
        yield Proposal(call, guessed)
        if len(guessed) > 1 and named(signature) == "wolfe":
            # c1 must be the smaller, and may come second.
            yield Proposal(_call(signature, chosen, _NEUTRAL[4::-1]), guessed)


def _is_coherent(sources: list[str], replaced: set[str]) -> bool:
    """It gets one function for the values, on the line or in space, and nothing twice."""
    given = {source.lstrip("-") for source in sources}
    values = given & {"f", "fg", "oracle", "phi", "both"}
    if len(given) < len(sources) or len(values) > 1 or not (values or "f" in replaced):
        return False
    if values & {"phi", "both"}:
        return given.isdisjoint({"x", "d", "grad", "grad(x)"})
    return "x" in given and "dphi" not in given and ("slope" not in given or "d" in given)


def _call(
    signature: Signature, chosen: Sequence[Argument | None], neutral: tuple[float, ...]
) -> Call:
    numbers, spelt = iter(neutral), _SOURCES[signature.language]

    def filled(argument: Argument) -> Argument:
        value = next(numbers, 0.29) if argument.value == _UNSETTLED else argument.value
        is_own = value is not None
        return Argument(
            argument.source if is_own else spelt.get(argument.source, argument.source), value
        )

    call = written_call(signature, [argument and filled(argument) for argument in chosen])
    return with_globals(call, signature, "gradient-descent")
