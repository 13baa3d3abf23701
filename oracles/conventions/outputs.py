"""Reading a MATLAB function's named outputs as a contract's fields.

From `[x, fval, exitflag]`, the contract (x, status) takes the first output and the third.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .names import is_result, plain

# As linprog and fminunc give it.
_EXIT_FLAGS = {1: "converged", 0: "max_iterations", -2: "infeasible", -3: "unbounded"}


@dataclass(frozen=True)
class Outputs:
    names: tuple[str, ...]
    """The outputs that are asked for."""
    fields: tuple[str, ...]
    """The contract's."""
    deviations: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """A function without outputs is asked for one, so that Octave says what is wrong."""
        return max(1, len(self.names))

    def read(self, returned: Any) -> Any:
        """What a call with `count` outputs returned, as the contract's result."""
        values = returned if self.count > 1 else [returned]
        if not isinstance(values, list) or len(values) != len(self.names):
            return None
        # A cell around one value, as in {'converged'}, means that value.
        values = [v[0] if isinstance(v, list) and len(v) == 1 else v for v in values]
        names = self.names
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
        missed = any(_says_no(name, value) for name, value in zip(names, values, strict=True))
        return None if missed and self.fields == ("point",) else result


def bind_outputs(outputs: tuple[str, ...], fields: tuple[str, ...]) -> Outputs:
    outputs = fields if outputs[:1] == ("varargout",) else outputs
    places = _places(outputs, fields)
    # Later outputs may be costly, or set only on request.
    asked = outputs[: max(places.values(), default=0) + 1]
    if all(fields.index(field) == place for field, place in places.items()):
        return Outputs(asked, fields)
    taken = ", ".join(f"{outputs[place]} as {field}" for field, place in places.items())
    deviation = f"The outputs are not [{', '.join(fields)}], and were read so: {taken}."
    return Outputs(asked, fields, (deviation,))


def _places(outputs: Sequence[str], fields: tuple[str, ...]) -> dict[str, int]:
    """By name where it tells, and then in order, passing over counts, values and histories."""
    places = _by_name(outputs, fields)
    free = [
        i
        for i, name in enumerate(outputs)
        if i not in places.values() and not _is_surely(name, "count", "extra", "status", "yes")
    ]
    places |= dict(zip((field for field in fields if field not in places), free, strict=False))
    if outputs and fields[0] not in places and 0 not in places.values():
        places[fields[0]] = 0
    return {field: places[field] for field in fields if field in places}


def _by_name(names: Sequence[str], fields: Iterable[str]) -> dict[str, int]:
    places = {}
    for field in fields:
        kinds = (field, "yes") if field == "status" else (field,)
        found = [i for i, name in enumerate(names) if plain(name) == plain(field)]
        found += [i for i, name in enumerate(names) if _is_surely(name, *kinds)]
        if found:
            places[field] = found[0]
    return places


def _is_surely(name: str, *kinds: str) -> bool:
    """`info` holds statistics as often as a status, so only its place can tell."""
    return is_result(name, *kinds) and plain(name) != "info"


def _says_no(name: str, value: Any) -> bool:
    return is_result(name, "yes") and isinstance(value, bool | float) and value == 0


def _status(name: str, value: Any) -> Any:
    """A number is read only if its name says how: as a `flag`, 0 means success to pcg alone."""
    if isinstance(value, float):
        if plain(name) == "exitflag" and value in _EXIT_FLAGS:
            return _EXIT_FLAGS[int(value)]
        if is_result(name, "yes") and value in (0, 1):
            return bool(value)
    return value.tolist() if isinstance(value, np.ndarray) else value
