"""What the parameters of a proximal gradient method may be given, beyond the LASSO's own data.

Such a solver may ask for its step length or for the Lipschitz constant L, and may take the problem
as functions: a gradient and a proximal map. Those are written into the call, in the solver's own
language, so that the user sees what was passed and can correct it.
"""

import re

from .methods import states_search
from .names import meaning, plain
from .signature import Parameter, Signature

_LIPSCHITZ = r"l|l[fk0]|linit|lip\w*|\w*lipschitz\w*|smoothness"
_STEP = (
    r"lr|learn(ing)?rate|(init|initial|start|max|fixed)?step(size|length|len|0|init)?"
    r"|ss|t[k0]|tinit"
)
# Other books give each of these to λ, or to the factor of backtracking.
_MAYBE_STEP = r"alpha0?|eta|gamma|t|s|tau|mu|h|delta|rate"
_FACTOR = r"beta|eta|rho|shrink\w*|decay|factor|\w*backtrack\w*"
_MAYBE_LAM = r"alpha|l|mu|tau|rho|gamma|beta|\w*reg|reg\w*|l1\w*|lam\w*|\w*lambda\w*|weight"
_PROX = r"prox\w*|\w*prox|soft\w*|shrink(age)?|thresh\w*|proj\w*"
_PENALTY = r"g|h|r|[ghr]fun\w*|fun\w*[ghr]|reg\w*|pen\w*|nonsmooth\w*"
_WHOLE = r"(calc|eval)?(obj|objective|cost)\w*|calcf"
_GRADIENT = r"\w*grad\w*|d[fg]"
_ADJOINT = r"(a|h|k|phi)(t|h|adj|adjoint|star|trans|transpose)|adjoint|rmatvec"
# Backtracking from here has work to do, and with 1 a threshold of λ would look like one of t·λ.
_FIRST_STEP = 0.5

_SOURCES = {
    "python": {
        "function": "(lambda {}: {})",
        "rest": "*_",
        "smooth": "np.sum((A @ x - b)**2) / 2",
        "penalty": "lam * np.sum(abs(x))",
        "gradient": "A.T @ (A @ x - b)",
        "soft": "np.sign(v) * np.maximum(abs(v) - {}, 0)",
        "product": "A @ x",
        "transposed": "A.T",
        "adjoint": "A.T @ x",
        "options": "{}",
    },
    "octave": {
        "function": "(@({}) {})",
        "rest": "varargin",
        "smooth": "sum((A * x - b).^2) / 2",
        "penalty": "lam * sum(abs(x))",
        "gradient": "A' * (A * x - b)",
        "soft": "sign(v) .* max(abs(v) - {}, 0)",
        "product": "A * x",
        "transposed": "A'",
        "adjoint": "A' * x",
        "options": "struct()",
    },
}

Reading = str | float | None
"""The source of an argument, a value for a parameter of the solver's own, or the default."""


def gives_gradient(source: str) -> bool:
    """Whether a call passes our gradient, which leaves the solver no choice of the scaling."""
    return any(sources["gradient"] in source for sources in _SOURCES.values())


def is_suggested(signature: Signature) -> bool:
    """Whether it asks for something that other solvers of the LASSO have no use for."""
    parameters = _parameters(signature)
    # t0 is a barrier's first weight too.
    has_step = any(_is_length(p) and plain(p.name) != "t0" for p in parameters)
    has_lam = any(meaning(p.name, ("lam",)) or p.name == "alpha" for p in parameters)
    return (has_step and has_lam) or any(_is(r"prox\w*", p) for p in parameters)


def backtracks(signature: Signature) -> bool:
    """Whether its words say so. A step that it is given is then only the first one to try."""
    parameters = _parameters(signature)
    lengths = [p for p in parameters if _is_length(p)]
    return (
        states_search(signature)
        or any(re.search(r"0$|init|start", p.name) for p in lengths)
        or any(_is(_FACTOR, p) and not p.called for p in parameters if lengths)
    )


def readings(parameter: Parameter, signature: Signature) -> list[Reading]:
    """The likeliest first. With none, the name is left to the rules for any LASSO solver."""
    if products := _products(parameter, signature):
        return products
    if functions := _functions(parameter, signature):
        return [*functions, *[None] * (not parameter.required)]
    others = [p for p in _parameters(signature) if p is not parameter and not p.is_option]
    has_lam = any(meaning(p.name, ("lam",)) or (_is(_PROX, p) and p.called) for p in others)
    found: list[Reading] = ["lam"] * _may_be_lam(parameter)
    if _is_length(parameter) or (_is(_MAYBE_STEP, parameter) and not any(map(_is_length, others))):
        lengths = _lengths(parameter, signature)
        found = lengths + found if has_lam else found + lengths
    elif _is(_FACTOR, parameter) and parameter.required:
        # Beck and Teboulle multiply L by η, where others multiply the step by β.
        grows = any(_is_lipschitz(p) for p in others) and plain(parameter.name) == "eta"
        found.insert(0 if has_lam else len(found), 2.0 if grows else 0.5)
    elif _is(r"opts?|options|params?|pars", parameter) and parameter.required:
        found = [_SOURCES[signature.language]["options"]]
    elif _is(r"(fit|use|add|with)?(intercept|bias)|normali[sz]e|standardi[sz]e", parameter):
        found = ["0"]
    elif has_lam and not meaning(parameter.name, ("lam",)):
        return []
    return found + [None] * (bool(found) and not parameter.required and None not in found)


def of_global(name: str) -> str | None:
    """What takes the place of a global that holds the step or L."""
    return "L" if name == "L" else "1 / L" if re.fullmatch(_STEP, plain(name)) else None


def _parameters(signature: Signature) -> tuple[Parameter, ...]:
    return (*(signature.constructor or ()), *signature.parameters)


def _is(pattern: str, parameter: Parameter) -> bool:
    return bool(re.fullmatch(pattern, plain(parameter.name)))


def _may_be_lam(parameter: Parameter) -> bool:
    named = meaning(parameter.name, ("lam",)) or _is(_MAYBE_LAM, parameter)
    return bool(named) and parameter.name != "L"


def _is_lipschitz(parameter: Parameter) -> bool:
    return _is(_LIPSCHITZ, parameter) and parameter.name != "l"


def _is_length(parameter: Parameter) -> bool:
    return _is_lipschitz(parameter) or _is(_STEP, parameter)


def _lengths(parameter: Parameter, signature: Signature) -> list[Reading]:
    """A default that is no number stands for a step that the solver finds by itself."""
    if not parameter.required and (
        backtracks(signature) or not re.fullmatch(r"[\d.e-]*[1-9][\d.e-]*", parameter.default or "")
    ):
        return [None]
    if backtracks(signature):
        return [1 / _FIRST_STEP if _is_lipschitz(parameter) else _FIRST_STEP]
    if _is_length(parameter):
        return ["L" if _is_lipschitz(parameter) else "1 / L"]
    # A mere letter is as often divided by.
    return ["1 / L", "L"]


def _products(parameter: Parameter, signature: Signature) -> list[Reading]:
    """A may be wanted as two functions. In Octave a call cannot be told from an index."""
    sources = _SOURCES[signature.language]
    if not any(_is(_ADJOINT, p) and p.required for p in _parameters(signature)):
        return []
    for pattern, matrix, product in (
        (_ADJOINT, sources["transposed"], sources["adjoint"]),
        (r"a|h|k|phi|forward|matvec", "A", sources["product"]),
    ):
        if _is(pattern, parameter):
            function = sources["function"].format("x", product)
            return [function] if parameter.called else [matrix, function]
    return []


def _functions(parameter: Parameter, signature: Signature) -> list[str]:
    """A function that is only handed on to a helper is known by the company that it keeps."""
    sources, others = _SOURCES[signature.language], _parameters(signature)
    function, spelt = sources["function"].format, {plain(p.name) for p in others}
    has_data = any(p.name in ("A", "X") for p in others)
    if not parameter.required and (has_data or parameter.default not in (None, "None")):
        return []
    if _is(r"prox\w*|\w+prox", parameter) or (parameter.called and _is(_PROX, parameter)):
        weighted = [("v, s", "s * lam"), ("s, v", "s * lam"), ("v", "lam / L")]
        weighted += [("v, s", "lam / s")] * any(map(_is_lipschitz, others))
        has_lam = any(_may_be_lam(p) and not (p.called or _is_length(p)) for p in others)
        forms = [("v, s", "s"), ("v, s, w", "s * w")] * has_lam + weighted
        return [function(given, sources["soft"].format(threshold)) for given, threshold in forms]
    if not (parameter.called or (any(_is(r"\w*prox\w*", p) for p in others) and not has_data)):
        return []
    given = f"x, {sources['rest']}" if has_data else "x"
    has_gradient = any(_is(_GRADIENT, p) for p in others)
    if _is(_GRADIENT, parameter) or (parameter.name == "g" and not has_gradient):
        return [function(given, sources["gradient"])]
    if (parameter.name == "F" and "f" in {p.name for p in others}) or _is(_WHOLE, parameter):
        whole = function(given, f"{sources['smooth']} + {sources['penalty']}")
        return [whole, function(given, sources["smooth"])]
    # Some books minimise f + g, and others g + h.
    is_first = parameter.name == "g" and "h" in spelt and "f" not in spelt
    if is_first or meaning(parameter.name, ("f",)) or _is(r"smooth\w*|f(val|eval)", parameter):
        return [function(given, sources["smooth"])]
    if _is(_PENALTY, parameter) and (parameter.called or len(parameter.name) == 1):
        return [function(given, sources["penalty"])]
    return []
