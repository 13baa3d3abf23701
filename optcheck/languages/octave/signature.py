"""Fitting a contract to a function's parameters and outputs, by their names and places."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...loading.names import is_setting, meaning
from .source import Function

_OPTIONAL = {"tol", "max_iter", "x0", "step"}
_YES_OR_NO = "converged isconverged success ok found hit intersect intersects collision collide"
_NAMES = {
    "x": "xmin xopt xstar xk xbest xsol sol solution",
    "y": "yopt ystar dual lambda",
    "status": f"flag exitflag msg message state {_YES_OR_NO}",
    "hess_inv": "h hk hinv invh invhess",
    "point": "p x pt",
}
_EXTRAS = """
    k i n it its iter iters iteration iterations nit niter numiter count steps evals nfev calls
    f fx fval fmin fopt fun value obj gap res resid residual relres err g gnorm
    history hist trace path trajectory xs output time
"""
# As linprog and fminunc give it.
_EXIT_FLAGS = {1: "converged", 0: "max_iterations", -2: "infeasible", -3: "unbounded"}


@dataclass(frozen=True)
class Fit:
    arguments: tuple[int, ...]
    """For each argument, its place in the contract."""
    outputs: tuple[str, ...]
    """The outputs that are asked for."""
    fields: tuple[str, ...]
    """The contract's."""
    deviations: tuple[str, ...]

    def read(self, values: Any) -> Any:
        """The list of outputs as the contract's result."""
        if not isinstance(values, list) or len(values) != len(self.outputs) or not values:
            return None
        names = self.outputs
        if isinstance(values[0], dict):
            names, values = tuple(values[0]), list(values[0].values())
            places = _by_name(names, self.fields)
            if self.fields[0] not in places:
                return dict(zip(names, values, strict=True))
        elif len(values) == 1:
            return values[0]
        else:
            places = _places(names, self.fields)
        result = {field: values[place] for field, place in places.items()}
        if "status" in result:
            result["status"] = _status(names[places["status"]], result["status"])
        # For "no point", [hit, point] may leave anything in the point.
        missed = any(_among(n, _YES_OR_NO) and v == 0 for n, v in zip(names, values, strict=True))
        return None if missed and self.fields == ("point",) else result


def fit(function: Function, parameters: tuple[str, ...], fields: tuple[str, ...]) -> Fit:
    arguments = _arguments(function.parameters, parameters)
    deviations = []
    if arguments != tuple(range(len(parameters))):
        given = ", ".join(parameters[i] for i in arguments)
        deviations.append(f"It was called with ({given}), and not ({', '.join(parameters)}).")
    outputs = fields if function.outputs[:1] == ("varargout",) else function.outputs
    places = _places(outputs, fields)
    if any(fields.index(field) != place for field, place in places.items()):
        taken = ", ".join(f"{outputs[place]} as {field}" for field, place in places.items())
        deviations.append(f"The outputs are not [{', '.join(fields)}], and were read so: {taken}.")
    # Later outputs may be costly, or set only on request.
    asked = outputs[: max(places.values(), default=0) + 1]
    return Fit(arguments, asked, fields, tuple(deviations))


def _arguments(own: Sequence[str], contract: tuple[str, ...]) -> tuple[int, ...]:
    """The contract's order, unless the names show that it would not fit."""
    meant = [meaning(name, contract) for name in own]
    for i, name in enumerate(own[: len(contract)]):
        if meant[i] is None and contract[i] not in meant and not is_setting(name):
            meant[i] = contract[i]
    while meant and meant[-1] is None:
        meant.pop()
    known = [name for name in meant if name]
    fitting = len(set(known)) == len(meant) and set(contract) - set(known) <= _OPTIONAL
    if "varargin" in own or not fitting:
        return tuple(range(len(contract)))
    return tuple(map(contract.index, known))


def _places(outputs: Sequence[str], fields: tuple[str, ...]) -> dict[str, int]:
    """By name where it tells, and then in order, passing over counts, values and histories."""
    places = _by_name(outputs, fields)
    others = f"{_EXTRAS} {_NAMES['status']}"
    free = [i for i, n in enumerate(outputs) if i not in places.values() and not _among(n, others)]
    places |= dict(zip((field for field in fields if field not in places), free, strict=False))
    if outputs and fields[0] not in places and 0 not in places.values():
        places[fields[0]] = 0
    return {field: places[field] for field in fields if field in places}


def _by_name(names: Sequence[str], fields: Iterable[str]) -> dict[str, int]:
    places = {}
    for field in fields:
        found = [i for i, name in enumerate(names) if _among(name, field.replace("_", ""))]
        found += [i for i, name in enumerate(names) if _among(name, _NAMES.get(field, ""))]
        if found:
            places[field] = found[0]
    return places


def _among(name: str, words: str) -> bool:
    return name.lower().replace("_", "") in words.split()


def _status(name: str, value: Any) -> Any:
    """A number is read only if its name says how: as a `flag`, 0 means success to pcg alone."""
    if isinstance(value, float):
        if _among(name, "exitflag") and value in _EXIT_FLAGS:
            return _EXIT_FLAGS[int(value)]
        if _among(name, _YES_OR_NO) and value in (0, 1):
            return bool(value)
    return value
