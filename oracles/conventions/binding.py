"""Fitting a contract's arguments to a solver's own parameters, in whatever language.

For the contract (A, b, x0, tol, max_iter), a function `cg(b, A, start, *, eps)` is called as
`cg(b, A, x0, eps=tol)`. Names decide, never the outcome of a trial. Where they do not, the
contract's call is made unchanged, and the student sees the error that it gives.
"""

import ast
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from .model import Call
from .names import is_loose, is_setting, meaning
from .signature import Parameter, Signature

# A solver without one of these still has the whole problem. The suite sees what that costs it.
_DISPENSABLE = ("tol", "max_iter", "x0", "step")
_POSITIONAL = ("either", "position")
_VARIADIC = ("rest", "options")
# The course template's parameters, under the names by which `meaning` knows them.
_IN_TEMPLATE = {"tol": "tolerance", "max_iter": "max_iter", "x0": "x_0", "lam": "reg_coef"}

_Bound = dict[str, str]
"""For each of the solver's parameters that gets an argument, the name of that argument."""


@dataclass(frozen=True)
class Binding:
    call: Call
    deviations: tuple[str, ...] = ()
    unfilled: tuple[str, ...] = ()
    """Required parameters that get nothing. The call is then the contract's, by position."""


def bind_contract(signature: Signature, parameters: tuple[str, ...]) -> Binding:
    """How to call this function with the arguments of a contract."""
    if signature.constructor is not None:
        return _bind_method(signature, signature.constructor, parameters)
    own, plain = signature.parameters, Call(f"{signature.title}({', '.join(parameters)})")
    if _fits(own, parameters):
        return Binding(plain, unfilled=_unfilled(own, _by_place(own, parameters)))
    bound = _bind(own, parameters)
    if not _is_callable(own, bound) or _loses_data(bound.values(), parameters):
        return Binding(plain, unfilled=_unfilled(own, bound))
    call = Call(f"{signature.title}({_arguments(own, bound)})")
    if signature.language == "octave":
        given, asked = ", ".join(bound.values()), ", ".join(parameters)
        return Binding(call, (f"It was called with ({given}), and not ({asked}).",))
    return Binding(call, _differences(bound, parameters))


def _bind_method(
    signature: Signature, setup: Sequence[Parameter], contract: tuple[str, ...]
) -> Binding:
    """The arguments are shared between the constructor and the method by their names."""
    run = signature.parameters
    to_setup = _bind(setup, contract, by_position=not run)
    to_run = _bind(run, contract, by_position=not to_setup)
    if as_asked := not to_setup and _fits(run, contract):
        to_run = _by_place(run, contract)
    given = {*to_setup.values(), *to_run.values()}
    callable_ = _is_callable(setup, to_setup) and _is_callable(run, to_run)
    if as_asked or not callable_ or _loses_data(given, contract):
        plain = Call(f"{signature.name}().{signature.method}({', '.join(contract)})")
        return Binding(plain, unfilled=_unfilled(setup, to_setup) + _unfilled(run, to_run))
    instance = f"{signature.name}({_arguments(setup, to_setup)})"
    call = Call(f"{instance}.{signature.method}({_arguments(run, to_run)})")
    return Binding(call, _dropped(given, contract))


def _meanings(parameters: Sequence[Parameter], contract: tuple[str, ...]) -> _Bound:
    """A contract's own name beats another word for it, and two other words settle nothing."""
    guessed = {p.name: meaning(p.name, contract) for p in parameters if p.kind not in _VARIADIC}
    bound = {}
    for meant in contract:
        rivals = [name for name in guessed if guessed[name] == meant]
        best = [meant] if meant in rivals else [n for n in rivals if not is_loose(n)] or rivals
        if len(best) == 1:
            bound[best[0]] = meant
    return bound


def _by_place(parameters: Sequence[Parameter], contract: tuple[str, ...]) -> _Bound:
    positional = (p.name for p in parameters if p.kind in _POSITIONAL)
    return dict(zip(positional, contract, strict=False))


def _fits(parameters: Sequence[Parameter], contract: tuple[str, ...]) -> bool:
    """Whether the contract's positional call puts each argument where its name says."""
    positional = [p for p in parameters if p.kind in _POSITIONAL]
    places = _by_place(parameters, contract)
    for name, meant in _meanings(parameters, contract).items():
        # An optional `eps` after the contract's own parameters may well mean something else.
        if places.get(name) != meant and (name in places or name == meant):
            return False
    if any(_is_own(p, name) for p, name in zip(positional, contract, strict=False)):
        return False
    return len(positional) >= len(contract) or any(p.kind == "rest" for p in parameters)


def _is_own(parameter: Parameter, place: str) -> bool:
    """Whether a setting such as `lr=0.1` stands where the contract has a tolerance or a cap."""
    return not parameter.required and place in ("tol", "max_iter") and is_setting(parameter.name)


def _bind(
    parameters: Sequence[Parameter], contract: tuple[str, ...], by_position: bool = True
) -> _Bound:
    bound = _meanings(parameters, contract)
    for parameter, name in zip(parameters, contract if by_position else (), strict=False):
        free = parameter.name not in bound and name not in bound.values()
        if free and parameter.kind in _POSITIONAL and not _is_own(parameter, name):
            bound[parameter.name] = name
        # Once the author has left the contract's order, a place no longer tells what is meant.
        if bound.get(parameter.name) != name:
            break
    ordered = {p.name: bound[p.name] for p in parameters if p.name in bound}
    if any(p.kind == "options" for p in parameters):
        ordered |= {
            name: name for name in contract if name in _DISPENSABLE and name not in bound.values()
        }
    return ordered


def _unfilled(parameters: Sequence[Parameter], bound: _Bound) -> tuple[str, ...]:
    required = (p.name for p in parameters if p.required and p.kind not in _VARIADIC)
    return tuple(name for name in required if name not in bound)


def _is_callable(parameters: Sequence[Parameter], bound: _Bound) -> bool:
    """A parameter that is given only by position cannot follow one that is left out."""
    later = parameters[len(_leading(parameters, bound)) :]
    stranded = any(p.kind == "position" and p.name in bound for p in later)
    return not stranded and not _unfilled(parameters, bound)


def _loses_data(given: Iterable[str], contract: tuple[str, ...]) -> bool:
    return bool(set(contract) - {*given, *_DISPENSABLE})


def _leading(parameters: Sequence[Parameter], bound: _Bound) -> list[str]:
    names = []
    for parameter in parameters:
        if parameter.kind not in _POSITIONAL or parameter.name not in bound:
            break
        names.append(parameter.name)
    return names


def _arguments(parameters: Sequence[Parameter], bound: _Bound) -> str:
    """By position as far as possible, which also suits a decorator that takes only *args."""
    leading = _leading(parameters, bound)
    named = (f"{own}={name}" for own, name in bound.items() if own not in leading)
    return ", ".join([*(bound[own] for own in leading), *named])


def _differences(bound: _Bound, contract: tuple[str, ...]) -> tuple[str, ...]:
    given = list(bound.values())
    dropped = _dropped(set(given), contract)
    renamed = [f"{name} as {own}" for own, name in bound.items() if own != name]
    if dropped and not renamed and given == [name for name in contract if name in given]:
        return dropped
    how = f"The parameters are not ({', '.join(contract)}), so they were passed by name"
    return (f"{how}: {', '.join(renamed)}." if renamed else f"{how}.", *dropped)


def _dropped(given: set[str], contract: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"The solver takes no {name}." for name in contract if name not in given)


@dataclass(frozen=True)
class KeywordBinding:
    """For a contract whose calls name some of its optional parameters, and leave out others."""

    required: tuple[str, ...]
    keywords: Mapping[str, str]
    """The function's own name for each optional parameter that it has."""
    moved: tuple[str, ...] = ()
    """Its names for the required ones, if they are in other places and so must be named."""
    deviations: tuple[str, ...] = ()

    def arguments(self, sources: Mapping[str, str]) -> str:
        """What stands between the brackets, given the source of each argument in the call."""
        first = [sources[name] for name in self.required]
        if self.moved:
            first = [f"{own}={source}" for own, source in zip(self.moved, first, strict=True)]
        named = (f"{self.keywords[n]}={s}" for n, s in sources.items() if n in self.keywords)
        return ", ".join([*first, *named])


def bind_keywords(signature: Signature, contract: Signature) -> KeywordBinding:
    """How to call a function that may have renamed or dropped some of the contract's keywords."""
    required = tuple(p.name for p in contract.parameters if p.required)
    optional = [p.name for p in contract.parameters if not p.required]
    as_asked = {keyword: keyword for keyword in optional}
    named = [p for p in signature.parameters if p.kind not in _VARIADIC]
    names = _matched(contract.parameters, named)
    if any(wanted not in names for wanted in required):
        return KeywordBinding(required, as_asked)
    if any(p.kind == "options" for p in signature.parameters):
        names = as_asked | names
    first = tuple(names[wanted] for wanted in required)
    moved = () if first == tuple(p.name for p in named[: len(required)]) else first
    renamed = [f"{ours} as {names[ours]}" for ours in optional if names.get(ours, ours) != ours]
    takes = [f"no {keyword}" for keyword in optional if keyword not in names]
    takes += [", ".join(renamed)] if renamed else []
    takes += [f"{', '.join(required)} in other places"] if moved else []
    keywords = {keyword: names[keyword] for keyword in optional if keyword in names}
    deviations = tuple(f"{contract.name} takes {what}." for what in takes)
    return KeywordBinding(required, keywords, moved, deviations)


def _matched(contract: Sequence[Parameter], own: Sequence[Parameter]) -> dict[str, str]:
    """The function's name for each of the contract's, by the surest evidence first."""
    places = dict(zip((p.name for p in contract), own, strict=False))

    def usual(ours: Parameter, theirs: Parameter) -> bool:
        meant = _IN_TEMPLATE.get(meaning(theirs.name, _IN_TEMPLATE) or "")
        return meant == ours.name and not is_loose(theirs.name)

    tests: tuple[Callable[[Parameter, Parameter], bool], ...] = (
        lambda ours, theirs: ours.name == theirs.name,
        lambda ours, theirs: meaning(theirs.name, (ours.name,)) is not None,
        usual,
        # In the same place but with another default, it is a setting of the student's own.
        lambda ours, theirs: places.get(ours.name) is theirs and _same_default(ours, theirs),
    )
    names: dict[str, str] = {}
    for test in tests:
        for ours in contract:
            free = (p.name for p in own if p.name not in names.values() and test(ours, p))
            if ours.name not in names and (found := next(free, None)):
                names[ours.name] = found
    return names


def _same_default(ours: Parameter, theirs: Parameter) -> bool:
    if theirs.required or ours.required:
        return True
    if theirs.default is None or ours.default is None:
        # Where the template has None for the gap, a student may put the function itself.
        return ours.name == "lasso_duality_gap"
    return bool(ast.literal_eval(theirs.default) == ast.literal_eval(ours.default))
