"""What one parameter may be given, by its name, for a solver on its own terms."""

import re
from dataclasses import dataclass

from . import expressions, proximal_parameters
from .methods import family_of
from .names import meaning, plain
from .problem_objects import stand_in
from .signature import Parameter, Signature

NEWTON_STEP = 0.5
"""Long enough to arrive soon. With 1, a test of the step would look like one of the direction."""
SURE = {
    "line": ("f", "grad", "a", "b", "tol", "max_iter"),
    "bracket": ("f", "x0", "a", "b", "step", "max_iter"),
    "smooth": ("f", "grad", "hess", "A", "b", "x0", "matvec", "tol", "max_iter"),
    "ray": ("f", "grad", "x", "d", "c1", "c2"),
    "program": ("c", "A", "b", "x0", "y0", "s0", "tol", "max_iter"),
    "lasso": ("A", "b", "lam", "x0", "u0", "tol", "max_iter"),
    "proximal": ("A", "b", "lam", "x0", "tol", "max_iter"),
    "pair": ("P", "Q", "tol", "max_iter"),
}
_TOL = r"e|e\d|es|er|err|error|erro|erreur|errore|fehler|acc|(min|max)err(or)?|stop\w*|crit\w*"
_STEPS = r"k|it|itr|limit|steps|count|maxi|rounds"
_ENDS = r"(x|interval|bound)?{}(er|erbound|bound|limit|lim|end|border|point|x|val)?"
# What else a name may stand for, likeliest first. Capitals count only where both are listed.
_MAYBE = {
    "line": {
        _ENDS.format("(a|a0|a1|ak|lo|low|left|lb|start|begin|min|inf)")
        + "|xl|li|a(start|init)": "a",
        _ENDS.format("(b0|b1|bk|hi|high|right|up|upp|ub|end|stop|max|sup|r|u)")
        + "|xh|ls|b(start|init)": "b",
        r"b|bx|xb|c|cx|xc|x2|x3": "b | x0",
        r"x0|x1": "a | x0 | b",
        r"l": "a | tol",
        r"x|m|xm|mid|middle|xinit|guess": "x0",
        r"interval|intervalo|bounds?|borders?|bracket|brack|range|limits|ab|segment": "[a, b]",
        r"delta|sigma|d|dx|e": "tol / 4 | tol",
        _TOL + r"|len|(interval|final|min)?length": "tol",
        _STEPS + r"|n": "max_iter",
        r"phi|g|y|h|fx": "f",
    },
    "bracket": {r"h|s|d|delta|dx|t|alpha|h0": "step", r"a0|t0|alpha0|xa": "a", r"xb": "b"},
    "smooth": {
        r"fg|fandg|fgrad|valueandgrad(ient)?|fun[c]?andgrad|fdf": "fg",
        r"oracle": "oracle | fg | fgh",
        r"dfdx|dfdx1|dfx|dfx1|gradx|dx1": "dfdx",
        r"dfdy|dfdx2|dfy|dfx2|grady|dx2": "dfdy",
        r"H": "hess | A",
        r"Q|G|P|S|K": "A",
        r"M": "eye(n) | max_iter | A",
        r"J|f1": "grad | f",
        r"(grad|deriv|diff)\w+|\w+(grad|gradient|prime)": "grad",
        r"hess\w+|\w+(hess|hessian)": "hess",
        r"(a|mat)(mul|mult|prod|op|fun|func|x|v|vec)|mv|operator": "matvec",
        r"c|q|y": "b",
        r"x1|xinit|xstart|x0|x": "x0[0]",
        r"x2|y0?|yinit|ystart": "x0[1]",
        r"theta|w|p|v|u|u0|z|z0|x1|beta0|pos|position|params|weights|xn|xi|xin|xold": "x0",
        r"(start|init|initial)(arg|val|at|x0|approx\w*)|\w*(start|initial)point": "x0",
        r"b0|h0|hess0|binv0|hinv0": "eye(n)",
        _TOL: "tol",
        _STEPS + r"|T": "max_iter",
        r"n|dims?|ndim|dimensions?|size|nvars?": "n | max_iter",
    },
    "program": {
        r"f|g|c0|cost|costs|obj|objective": "c",
        r"a0": "A",
        r"b0": "b",
        r"y|lam(bda?)?0?|lamda0?|l0|w0?|v0|nu0?|pi0?": "y0",
        r"s|z|z0": "s0 | x0",
        r"m|n?rows|numrows|(n|num)constraints": "m",
        r"n|n?cols|columns|numcols|(n|num)var(s|iables)": "n | max_iter",
        _TOL: "tol",
        _STEPS: "max_iter",
    },
    "lasso": {
        r"X|Phi|D": "A",
        r"y|target": "b",
        r"alpha|l|mu|tau|rho|reg\w*|l1\w*": "lam",
        r"u": "u0",
        r"w|beta0|theta": "x0",
        _TOL + r"|targap": "tol",
        _STEPS: "max_iter",
    },
    "proximal": {
        r"X|Phi|D|H|M|K|W|features|data|dictionary|design\w*|(\w+_)?[AX](_\w+)?": "A",
        r"y|targets?|labels?|response|signal|obs\w*|measurements?|(\w+_)?[by](_\w+)?|d|f": "b",
        r"w|beta0?|theta|z0?|u0?|(beta|coef|weights?)(init|start)?|init\w*": "x0",
        _TOL: "tol",
        _STEPS + r"|T|N|nsteps|\w*iter\w*": "max_iter",
        r"n|p|d|dims?|nfeatures": "n | max_iter",
        r"m|nsamples": "m",
    },
    "pair": {
        r"(t|tet|tetra|tetrahedron|v|vertices|points|p|poly)?(1|a)": "P",
        r"(t|tet|tetra|tetrahedron|v|vertices|points|p|poly)?(2|b)": "Q",
    },
}
_STEP = (
    r"lr|learn(ing)?rate|rate|eta|(init|initial|start|max|fixed)?step(size|length|len|0)?"
    r"|krok|passo|paso|pas"
)
# A tolerance with one of these in its name is for a loop within the method.
_INNER = r"inner|^(ls|line|gss|golden|search|newton|cg)|(ls|line|search|newton|cg)$"
# A function with one of these in its name is a part of the method, and none of the problem.
_RULE = r"search|step|rule|method|solver|update|callback"
SWITCHES = (
    r"(is|do|if)?(verbose|verbosity|verb|disp|display|debug|trace|plot|show|print|log|draw)\w*"
    r"|momentum|counter|depth"
)
# Values for a solver's own parameters. Each is a guess until an experiment confirms its role.
_GUESSES = {
    _STEP + r"|alpha|alfa|alph|t|tk|gamma|lambda|lam|lmbda|lamda|a": 0.1,
    r"s|t0|alpha0|alfa0|a0|alphamax|maxalpha|alphainit": 1.0,
    r"c|c1|sigma|sigma1|armijo\w*": 0.01,
    r"c2|sigma2": 0.9,
    r"beta|rho|tau|shrink\w*|decay|factor|theta|delta": 0.5,
    r"h|dx": 1e-6,
}
_BARRIER_GUESSES = {
    r"mu0?|gamma": 10.0,
    r"t|t0": 1.0,
    r"alphak?|beta|eta|tau|theta|r|rho": 0.9,
    r"sigmak?|delta": 0.2,
}


@dataclass(frozen=True)
class Argument:
    source: str
    value: float | None = None
    """If it is a parameter of the solver's own."""
    guessed: bool = False


def readings(parameter: Parameter, signature: Signature, task: str) -> list[Argument | None]:
    """None leaves it to its default."""
    family, name = family_of(task), parameter.name
    if task == "lbfgs" and is_memory(parameter):
        return [Argument("memory")]
    if family == "smooth" and name != "oracle" and (made := stand_in(parameter)):
        return [Argument(made), *[None] * (not parameter.required)]
    sure = surely(name, family)
    if parameter.is_option and sure in (None, "lam"):
        return [None]
    if (
        family != "line"
        and re.search(_INNER, plain(name))
        and (sure == "tol" or re.search("tol|eps", plain(name)))
    ):
        return [Argument(name, 1e-8) if parameter.required else None]
    maybe = possibly(name, family)
    is_open = family == "proximal" and (sure is None or parameter.called)
    if is_open and (special := _for_proximal(parameter, signature, maybe)):
        return special
    sources = _sources(sure, maybe, task)
    if not parameter.required:
        return _for_optional(parameter, sure, sources, task)
    if parameter.called and re.search(_RULE, plain(name)):
        return []
    if parameter.called:
        functions = [s for s in sources if s in {*expressions.EVALUATED, "matvec"}]
        guesses = [s for s in ("f", "grad", "hess") if s in SURE[family] and not functions]
        return [*map(Argument, functions), *(Argument(s, guessed=True) for s in guesses)]
    if re.fullmatch(SWITCHES, plain(name)):
        return [Argument("0")]
    found: list[Argument | None] = [Argument(_spelt(s, signature)) for s in sources]
    if plain(name) == "h" and task == "newton":
        found.append(Argument("hess"))
    return found + _own(name, task) * (sure is None or name == "a")


def _sources(sure: str | None, maybe: list[str], task: str) -> list[str]:
    """All that a name may stand for, with the other forms in which the same thing is given."""
    family, maybe = family_of(task), [*maybe]
    if sure == "f" and family == "smooth":
        maybe += ["fg", "fgh"]
    if sure == "tol" and family == "line":
        maybe += ["tol / 4"]
    if sure == "A" and family == "smooth" and task != "newton":
        maybe += ["matvec"]
    return list(dict.fromkeys([sure, *maybe] if sure else maybe))


def _for_proximal(
    parameter: Parameter, signature: Signature, maybe: list[str]
) -> list[Argument | None]:
    name = parameter.name + "_" * (parameter.name in expressions.OURS)
    found = [
        None if r is None else Argument(r) if isinstance(r, str) else Argument(name, r)
        for r in proximal_parameters.readings(parameter, signature)
    ]
    others = maybe if parameter.required else [s for s in maybe if s == "max_iter"][:1]
    defaults = [None] * (bool(others) and not parameter.required)
    if parameter.called:
        return found
    return [*found, *map(Argument, others), *defaults]


def _for_optional(
    parameter: Parameter, sure: str | None, sources: list[str], task: str
) -> list[Argument | None]:
    """The author's default is the author's choice, so only the problem takes its place."""
    if task == "newton" and is_step(parameter.name) and _is_short(parameter.default):
        return [Argument(parameter.name, NEWTON_STEP)]
    if sure == "hess" and task != "newton":
        return [None]
    # A default that is a number does not stand for a vector or a function.
    if re.fullmatch(r"[-\d.e]+", parameter.default or "") and sure in ("f", "grad", "c", "x0"):
        return [None] if family_of(task) != "bracket" else [Argument(sure), None]
    # A tolerance of 10 is a number of digits.
    if sure == "tol" and re.fullmatch(r"[2-9]|\d\d", parameter.default or ""):
        return [None]
    if not sure:
        kept = ["tol", *["a", "b", "[a, b]"] * (family_of(task) == "line")]
        kept += ["tol / 4"] * (task == "dichotomy")
        sources = [source for source in sources if source in kept]
    return [*map(Argument, sources), None]


def _is_short(default: str | None) -> bool:
    """Newton's method would take thousands of such steps. A smaller one is for differences."""
    return bool(default and re.fullmatch(r"[\d.]+", default) and 0.005 <= float(default) < 0.5)


def _own(name: str, task: str) -> list[Argument | None]:
    family = family_of(task)
    table = {"smooth": _GUESSES, "program": _BARRIER_GUESSES, "lasso": _BARRIER_GUESSES}
    for pattern, value in table.get(family, {}).items():
        if re.fullmatch(pattern, plain(name)):
            full = task == "newton" and is_step(name)
            own = name + "_" * (name in expressions.OURS or name == "lambda")
            return [Argument(own, NEWTON_STEP if full else value, guessed=not is_step(name))]
    return []


def _spelt(source: str, signature: Signature) -> str:
    if signature.language == "octave":
        return re.sub(r"\[(\d)\]", lambda index: f"({int(index[1]) + 1})", source)
    return source.replace("eye(", "np.eye(")


def possibly(name: str, family: str) -> list[str]:
    return [
        source
        for pattern, sources in _MAYBE[family].items()
        if re.fullmatch(pattern, name) or re.fullmatch(pattern, plain(name))
        for source in sources.split(" | ")
    ]


def surely(name: str, family: str) -> str | None:
    # Theta is the unknown in machine learning, and a factor elsewhere.
    return None if name == "theta" else meaning(name, SURE[family])


def is_memory(parameter: Parameter) -> bool:
    """Whether it may say how many steps L-BFGS remembers. `history=False` does not."""
    named = meaning(parameter.name, ("memory",)) or plain(parameter.name) in ("m", "history")
    is_count = (parameter.default or "").isdigit() or (
        parameter.default is None and parameter.name != "history"
    )
    return bool(named) and is_count and not parameter.called


def is_step(name: str) -> bool:
    return bool(re.fullmatch(_STEP, plain(name)))
