"""One input of a task."""

from typing import Any

import numpy as np

from .functions import formula_of


class Case:
    """The arguments of one call, by name, with anything else that a check needs to know.

        Case(f=lambda x: x @ x, x0=[1, 2], tol=1e-6, answer=[0, 0])

    Each is an attribute. A list of numbers becomes an array of floats, of which the solver gets a
    copy. A function takes the point and at most two more arguments; `t` is one number. `n` is the
    number of variables: unless it is given, the length of x0 or x, or else the width of the first
    matrix, or else the length of the first vector.
    """

    def __init__(self, **values: Any) -> None:
        kept = {name: _kept(name, value) for name, value in values.items()}
        arrays = [value for value in kept.values() if isinstance(value, np.ndarray) and value.ndim]
        ordered = [kept.get("x0"), kept.get("x"), *sorted(arrays, key=lambda a: a.ndim != 2)]
        sizes = (v.shape[-1] for v in ordered if isinstance(v, np.ndarray) and v.ndim)
        vars(self).update({"n": next(sizes, None)} | kept)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"this case has no {name}; it has {', '.join(vars(self))}")

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a case cannot be changed; write solve(case, {name}=...)")

    def __repr__(self) -> str:
        return f"Case({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"


def changed(case: Case, changes: dict[str, Any]) -> Case:
    """Its n follows the changes, unless n was given."""
    values = {name: value for name, value in vars(case).items() if name != "n"}
    return Case(**values | ({"n": case.n} if Case(**values).n != case.n else {}) | changes)


def _kept(name: str, value: Any) -> Any:
    if callable(value):
        return formula_of(name, value)
    if isinstance(value, list | tuple):
        try:
            value = np.array(value, dtype=float)
        except (TypeError, ValueError):
            return value
    if isinstance(value, np.ndarray):
        # Checks share their cases, so one that changed an array would spoil the others.
        value = value.copy()
        value.flags.writeable = False
    return value.item() if isinstance(value, np.generic) else value
