"""What a solver gets in place of a teacher's function, which may take more than the point."""

from typing import Any

import numpy as np

from ...conventions.probe import Probe
from ...conventions.repeatable import Repeatable
from ...generators.formula import Formula
from .functions import Written

# What numpy and Python raise for arguments that do not fit.
_MISUSE = (ValueError, IndexError, TypeError)


def probe(name: str, formula: Formula, size: int | None) -> Probe:
    is_open = isinstance(formula, Written) and (size is not None or len(formula.required) > 1)
    return (_OpenProbe if is_open else Probe)(name, formula, size)


class _OpenProbe(Probe):
    """It passes on whatever it is given, so the function behaves as it does in a finding's snippet.

    An error at arguments of the usual sizes is the teacher's. At others it is the solver's.
    """

    _formula: Written

    @property
    def repeatable(self) -> Repeatable:
        return Repeatable((self._formula, self._size, _OpenProbe), self._note)

    def __call__(self, *given: Any, **named: Any) -> Any:
        formula, n = self._formula, self._size or 1
        self._note(*given, *named.values())
        parts = [np.array(each, dtype=float) for each in given]
        if len(parts) == 1 < len(formula.required) and not named:
            parts = _parted(parts[0].ravel(), formula.required, n)
        columns = [part.shape for part in parts if part.shape in ((n, 1), (1, n))]
        at, *others = (i for i, name in enumerate(formula.required) if name != "t")
        vectors = [at, *(i for i in others if i < len(parts) and parts[i].ndim)]
        parts = [_plain(part, i in vectors and self._size == 1) for i, part in enumerate(parts)]
        usual = (
            len(parts) == len(formula.required)
            and parts[at].shape == ((n,) if self._size else ())
            and all(part.shape in ((), (n,)) for part in parts)
            and not named
        )
        before = len(formula.errors)
        try:
            value = formula(*parts, **named)
        except _MISUSE as error:
            if usual:
                raise
            del formula.errors[before:]
            shapes = " and ".join(str(np.shape(each)) for each in given)
            raise ValueError(f"{self._name} cannot take the shape {shapes}: {error}") from None
        # A solver that works in column vectors gets its gradient as a column.
        if columns and isinstance(value, np.ndarray) and value.ndim == 1:
            return value[:, None] if columns[0] == (n, 1) else value[None]
        return value

    def _note(self, *given: Any) -> Any:
        joined = np.concatenate([np.empty(0), *(np.ravel(np.asarray(g, float)) for g in given)])
        self._count(joined)


def _plain(part: Any, is_vector: bool) -> Any:
    """A row or a column as a vector, and one number as a number unless it is a whole vector."""
    if part.size == 1 and not is_vector:
        return part.ravel()[0]
    return part.ravel() if part.size in (1, *part.shape) else part


def _parted(joined: Any, names: tuple[str, ...], n: int) -> list[Any]:
    """Other languages send all arguments as one vector: t is one number, and the point is n."""
    vectors = [name for name in names if name != "t"]
    sizes = {vectors[0]: n, "t": 1}
    rest = joined.size - sum(sizes.get(name, 0) for name in names)
    if rest < 0 or bool(rest) != (len(vectors) > 1):
        return [joined]
    return np.split(joined, np.cumsum([sizes.get(name, rest) for name in names])[:-1])
