"""The calls that a function's parameter names allow, for a solver on its own terms.

A name may allow several things: `n` is a size or a number of steps, and `fun` may return the
gradient too. Each reading becomes a call, and learning tries them. A name that allows nothing is
never given what is left over. It is a Misfit, which asks the user.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, product

from . import expressions
from .errors import Misfit
from .methods import family_of
from .model import Call
from .names import meaning, plain
from .signature import Global, Parameter, Signature

NEWTON_STEP = 0.5
"""Long enough to arrive soon. With 1, a test of the step would look like one of the direction."""
_MOST_CALLS = 8
_SPARED = {"x0", "y0", "s0", "u0", "grad", "hess"}
_SURE = {
    "line": ("f", "grad", "a", "b", "tol", "max_iter"),
    "bracket": ("f", "x0", "a", "b", "step", "max_iter"),
    "smooth": ("f", "grad", "hess", "A", "b", "x0", "matvec", "tol", "max_iter"),
    "program": ("c", "A", "b", "x0", "y0", "s0", "tol", "max_iter"),
    "lasso": ("A", "b", "lam", "x0", "u0", "tol", "max_iter"),
    "pair": ("P", "Q", "tol", "max_iter"),
}
# Each set holds names of which a call needs one.
_NEEDED = {
    "line": ({"f", "grad"}, {"a"}, {"b"}),
    "bracket": ({"f"},),
    "smooth": (
        {*expressions.EVALUATED, "A", "matvec"},
        {*expressions.EVALUATED - {"hess"}, "b"},
    ),
    "program": ({"A"}, {"b"}, {"c"}),
    "lasso": ({"A"}, {"b"}, {"lam"}),
    "pair": ({"P"}, {"Q"}),
}
_TOL = r"e|e\d|es|er|err|error|erro|acc|(min|max)err(or)?|stop\w*|crit\w*"
_STEPS = r"k|it|itr|limit|steps|count|maxi|rounds"
_ENDS = r"(x|interval|bound)?{}(er|erbound|bound|limit|lim|end|border|point|x|val)?"
# What else a name may stand for, likeliest first. Capitals count only where both are listed.
_MAYBE = {
    "line": {
        _ENDS.format("(a|a0|a1|ak|lo|low|left|lb|start|begin|min|inf)")
        + "|xl|li|a(start|init)": "a",
        _ENDS.format("(b0|b1|bk|hi|high|right|up|upp|ub|end|stop|max|sup|r|u)")
        + "|ls|b(start|init)": "b",
        r"b|bx|xb|c|cx|xc|x2|x3": "b | x0",
        r"x0|x1": "a | x0 | b",
        r"l": "a | tol",
        r"x|m|xm|mid|middle|xinit|guess": "x0",
        r"interval|intervalo|bounds?|borders?|bracket|brack|range|limits|ab|segment": "[a, b]",
        r"delta|sigma|d|dx": "tol / 4 | tol",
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
        r"(a|mat)(mul|mult|prod|op|fun|func|x|vec)|mv|operator": "matvec",
        r"c|q|y": "b",
        r"x1|xinit|xstart|x0|x": "x0[0]",
        r"x2|y0?|yinit|ystart": "x0[1]",
        r"theta|w|p|v|u|u0|z|z0|x1|beta0|pos|position|params|weights|xn|xi|xin|xold": "x0",
        r"(start|init|initial)(arg|val|x0|approx\w*)|\w*(start|initial)point": "x0",
        r"b0|h0|hess0|binv0|hinv0": "eye(n)",
        _TOL: "tol",
        _STEPS + r"|T": "max_iter",
        r"n|dims?|ndim|dimensions?|size|nvars?": "n | max_iter",
    },
    "program": {
        r"f|cost|costs|obj|objective": "c",
        r"y|lam(bda?)?0?|lamda0?|l0|w0?|v0|nu0?|pi0?": "y0",
        r"s|z|z0": "s0",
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
        _TOL + r"|targap": "tol",
        _STEPS: "max_iter",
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
_SWITCHES = (
    r"(is|do|if)?(verbose|verbosity|verb|disp|display|debug|trace|plot|show|print|log|draw)\w*"
    r"|momentum|counter|depth"
)
# Values for a solver's own parameters. Each is a guess until an experiment confirms its role.
_GUESSES = {
    _STEP + r"|alpha|alfa|alph|t|tk|gamma|lambda|lam|lmbda|lamda|a": 0.1,
    r"s|t0|alpha0|alfa0|a0|alphamax|alphainit": 1.0,
    r"c|c1|sigma|sigma1|armijo\w*": 0.01,
    r"c2|sigma2": 0.9,
    r"beta|rho|tau|shrink\w*|decay|factor|theta|delta": 0.5,
    r"h|dx": 1e-6,
}
_BARRIER_GUESSES = {
    r"mu|gamma": 10.0,
    r"t|t0": 1.0,
    r"alpha|beta|eta|tau|theta|r|rho": 0.9,
    r"sigma|delta": 0.2,
}


@dataclass(frozen=True)
class Proposal:
    call: Call
    guessed: tuple[str, ...] = ()
    """The parameters whose meaning the names do not settle. No finding may rest on them."""


@dataclass(frozen=True)
class _Argument:
    source: str
    value: float | None = None
    """If it is a parameter of the solver's own."""
    guessed: bool = False


def propose(signature: Signature, task: str) -> list[Proposal]:
    """The likeliest call first. Raises Misfit."""
    parameters = _explicit(signature)
    options = [_options(parameter, signature, task) for parameter in parameters]
    sure = [_sure(p.name, family_of(task)) for p in parameters]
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


def with_globals(call: Call, signature: Signature, task: str) -> Call:
    """A call in which the submission's own f, gradient and Hessian make way for ours."""
    family, used = family_of(task), expressions.names(call)
    # A formula has no loop. One that uses f, or is given it, is the solver's own differencing.
    formulas = [g for g in signature.globals if g.kind != "data" and not _is_tool(g)]
    meant = {g.name: _global_meaning(g.name, family) for g in formulas}
    # Beside a parameter for f, a global f1 is one of the author's examples, used by mistake.
    meant |= {name: None for name in meant if meant[name] in used and name[-1].isdigit()}
    if "f" not in meant.values() and used.isdisjoint({"f", "fg", "fgh", "oracle", "A", "matvec"}):
        nameless = [g for g in formulas if not (meant[g.name] or g.loops) and g.parameters]
        meant |= {g.name: "f" for g in nameless if len(nameless) == 1}
    replaced = {
        g.name: ours
        for g in formulas
        if (ours := meant[g.name])
        and family in ("line", "bracket", "smooth")
        and (ours == "f" or not any(meant.get(name) == "f" for name in g.uses))
    }
    if used.isdisjoint(expressions.EVALUATED) and not replaced:
        data = (g.name for g in signature.globals if g.kind != "function")
        replaced = {
            name: name for name in data if name in {"A", "b", "c"} & {*_SURE[family]} - used
        }
    return replace(call, replaced=replaced | {**call.replaced})


def is_complete(call: Call, task: str) -> bool:
    """Whether the call passes on the whole problem."""
    used = expressions.names(call)
    return all(used & needed for needed in _NEEDED[family_of(task)])


def asked_outputs(signature: Signature) -> int:
    return len(signature.outputs) if signature.language == "octave" else 1


def is_step(name: str) -> bool:
    return bool(re.fullmatch(_STEP, plain(name)))


def _is_tool(helper: Global) -> bool:
    """Whether it is a tool such as `gradient(func, h, x)`, where a formula begins with its point."""
    first = plain(helper.parameters[0]) if len(helper.parameters) > 1 else "x"
    named = any(meaning(name, ("f", "grad")) for name in helper.parameters)
    return named or not (re.fullmatch(r"[a-eh-z]\d?", first) or meaning(first, ("x0",)))


def _global_meaning(name: str, family: str) -> str | None:
    if family != "smooth":
        return meaning(re.sub(r"_?\d$", "", name), ("f", "grad"))
    for pattern, ours in _MAYBE[family].items():
        if ours in ("dfdx", "dfdy") and re.fullmatch(pattern, plain(name)):
            return ours
    if sure := meaning(name, ("f", "grad", "hess")):
        return sure
    spelt = plain(name)
    if re.search(r"descent|update|inv|step|search|norm|method|dir", spelt):
        return None
    if spelt == "h" or re.search(r"hes|^d2|^dd", spelt):
        return "hess"
    return "grad" if re.search(r"grad|deriv|^df", spelt) else meaning(spelt.rstrip("0123"), ("f",))


def _sure(name: str, family: str) -> str | None:
    # Theta is the unknown in machine learning, and a factor elsewhere.
    return None if name == "theta" else meaning(name, _SURE[family])


def _explicit(signature: Signature) -> list[Parameter]:
    both = (*(signature.constructor or ()), *signature.parameters)
    return [p for p in both if p.kind not in ("rest", "options")]


def _options(parameter: Parameter, signature: Signature, task: str) -> list[_Argument | None]:
    """None leaves it to its default."""
    family, name = family_of(task), parameter.name
    sure = _sure(name, family)
    if (
        family != "line"
        and re.search(_INNER, plain(name))
        and (sure == "tol" or re.search("tol|eps", plain(name)))
    ):
        return [_Argument(name, 1e-8) if parameter.required else None]
    maybe = [
        source
        for pattern, sources in _MAYBE[family].items()
        if re.fullmatch(pattern, name) or re.fullmatch(pattern, plain(name))
        for source in sources.split(" | ")
    ]
    if sure == "f" and family == "smooth":
        maybe += ["fg", "fgh"]
    if sure == "tol" and family == "line":
        maybe += ["tol / 4"]
    if sure == "A" and family == "smooth":
        maybe += ["matvec"]
    sources = list(dict.fromkeys([sure, *maybe] if sure else maybe))
    if not parameter.required:
        return _for_optional(parameter, sure, sources, task)
    found: list[_Argument | None] = [_Argument(_spelt(s, signature)) for s in sources]
    if parameter.called:
        functions = [s for s in sources if s in {*expressions.EVALUATED, "matvec"}]
        guesses = [s for s in ("f", "grad", "hess") if s in _SURE[family] and not functions]
        return [*map(_Argument, functions), *(_Argument(s, guessed=True) for s in guesses)]
    if re.fullmatch(_SWITCHES, plain(name)):
        return [_Argument("0")]
    if plain(name) == "h" and task == "newton":
        found.append(_Argument("hess"))
    return found + _own(name, task) * (sure is None or name == "a")


def _for_optional(
    parameter: Parameter, sure: str | None, sources: list[str], task: str
) -> list[_Argument | None]:
    """The author's default is the author's choice, so only the problem takes its place."""
    if task == "newton" and is_step(parameter.name) and _is_short(parameter.default):
        return [_Argument(parameter.name, NEWTON_STEP)]
    if sure == "hess" and task != "newton":
        return [None]
    # A default that is a number does not stand for a vector or a function.
    if re.fullmatch(r"[-\d.e]+", parameter.default or "") and sure in ("f", "grad", "c", "x0"):
        return [None] if family_of(task) != "bracket" else [_Argument(sure), None]
    if not sure:
        kept = ("a", "b", "[a, b]", "tol / 4" if task == "dichotomy" else "", "tol")
        sources = [source for source in sources if source in kept]
    return [*map(_Argument, sources), None]


def _is_short(default: str | None) -> bool:
    """Newton's method would take thousands of such steps. A smaller one is for differences."""
    return bool(default and re.fullmatch(r"[\d.]+", default) and 0.005 <= float(default) < 0.5)


def _own(name: str, task: str) -> list[_Argument | None]:
    family = family_of(task)
    table = {"smooth": _GUESSES, "program": _BARRIER_GUESSES, "lasso": _BARRIER_GUESSES}
    for pattern, value in table.get(family, {}).items():
        if re.fullmatch(pattern, plain(name)):
            full = task == "newton" and is_step(name)
            own = name + "_" * (name in expressions.OURS or name == "lambda")
            return [_Argument(own, NEWTON_STEP if full else value, guessed=not is_step(name))]
    return []


def _spelt(source: str, signature: Signature) -> str:
    if signature.language == "octave":
        return re.sub(r"\[(\d)\]", lambda index: f"({int(index[1]) + 1})", source)
    return source.replace("eye(", "np.eye(")


def _consistent(
    signature: Signature, task: str, options: list[list[_Argument | None]], spared: set[str]
) -> Iterator[Proposal]:
    parameters, split = _explicit(signature), len(_explicit(replace(signature, parameters=())))
    family = family_of(task)
    offered: set[str] = set()
    for chosen in islice(product(*options), 20_000):
        if not all(_is_coherent(part, family) for part in (chosen[:split], chosen[split:])):
            continue
        call = with_globals(_call(signature, list(chosen)), signature, task)
        used = expressions.names(call)
        # A default is fallen back on only where another parameter has what it would get.
        left = (o[0] for a, o in zip(chosen, options, strict=True) if a is None and o[0])
        if any(not expressions.names(Call(a.source)) <= used | spared for a in left):
            continue
        if is_complete(call, task) and _is_whole(used, call) and call.source not in offered:
            offered.add(call.source)
            guessed = (p.name for p, a in zip(parameters, chosen, strict=True) if a and a.guessed)
            yield Proposal(call, tuple(guessed))


def _is_coherent(chosen: tuple[_Argument | None, ...], family: str) -> bool:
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
    )


def _call(signature: Signature, chosen: list[_Argument | None]) -> Call:
    given = dict(zip(map(id, _explicit(signature)), chosen, strict=True))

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


def _suggestion(signature: Signature, task: str, options: list[list[_Argument | None]]) -> str:
    """A call for the user to correct. Here, and only here, a gap is filled with a guess."""
    chosen: list[_Argument | None] = []
    for found in options:
        free = (a for a in found if a is None or a not in chosen or a.source == "tol")
        chosen.append(next(free, _Argument("?")))
    used = {a.source for a in chosen if a}
    wanted = _SURE[family_of(task)]
    if family_of(task) == "smooth":
        on_matrix = task in ("conjugate-gradients", "bfgs") or "A" in used
        wanted = ("A", "b", "x0", "tol") if on_matrix else ("f", "x0", "tol")
    spare = [name for name in wanted if name not in {*used, "y0", "s0", "u0", "grad"}]
    spare = [name for name in spare if name != "f" or used.isdisjoint(expressions.EVALUATED)]
    spare = [name for name in spare if name != "x0" or family_of(task) in ("smooth", "bracket")]
    for i, argument in enumerate(chosen):
        if argument == _Argument("?"):
            chosen[i] = _Argument(spare.pop(0) if spare else "0.1")
    return expressions.written(with_globals(_call(signature, chosen), signature, task))
