"""The history, recomputed from the points that the solver returns.

Times are only counted: the clock is the student's, and so is the type in which it is kept.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.reading import Answer
from ..model import Evidence, Fault, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes

Point = tuple[Array, Array | None]
"""x, and the barrier's u if it is known."""
Columns = Mapping[str, Callable[[Any, Point], Sequence[float]]]
"""For each key, the values that it may hold at a point. None at all leaves it open."""

_NO_START = "The start may be missing: record x0 before the first step."
_NO_END = "The last point may be missing: record each point before testing whether to stop."
_OWN_START = "The given start may be ignored: the first entry is that of the origin."
_ALIASED = "Every entry may be one array that is updated in place. Append a copy."


def records(columns: Columns, run: Runner, case: Any) -> Evidence:
    start: Point = case.x0, getattr(case, "u0", None)
    short: dict[str, float] = {"trace": True, "max_iter": 2}
    path = [start, *(_point(run(case, trace=True, max_iter=k), case) for k in (1, 2))]
    if not run(case, trace=True, max_iter=1).converged:
        yield from _faults(columns, run, case, short, dict(enumerate(path)))
    if (answer := run(case, trace=True)).converged:
        yield from _faults(
            columns, run, case, {"trace": True}, {0: start, -1: _point(answer, case)}
        )
    yield holds("the history fits the path")


def _point(answer: Answer, case: Any) -> Point:
    return answer.array("x", case.n), answer.values["u"]


def _faults(
    columns: Columns, run: Runner, case: Any, changes: dict[str, float], points: dict[int, Point]
) -> Iterator[Fault]:
    def fault(expected: str, actual: str, test: str, hint: str | None = None) -> Fault:
        replay = f"history = solve({keywords(changes)}).history\nassert {test}, history"
        return Fault(expected, with_changes(changes, actual), replay, hint)

    history = run(case, **changes).details["history"]
    if not isinstance(history, Mapping):
        yield fault("A dictionary of lists.", "it returned none.", "isinstance(history, dict)")
        return
    # For the barrier "x.size ≤ 2" may count u too, so its cases avoid two variables.
    keys = [*columns, "time", *["x"] * (case.n <= 2)]
    lists = {key: _entries(history.get(key)) for key in [*keys, "x"]}
    for key in keys:
        if not lists[key]:
            actual = f"it recorded {', '.join(map(str, history)) or 'nothing'}, and no {key}."
            yield fault(f"A list history[{key!r}].", actual, f"len(history.get({key!r}, ()))")
    if case.n > 2 and lists["x"]:
        yield fault("No x beyond two variables.", "it recorded x.", "not len(history['x'])")
    count = len(lists[keys[0]]) if -1 in points else len(points)
    for key in keys:
        if len(lists[key]) != count:
            yield fault(
                f"{count} entries in history[{key!r}]: the start, and one for each iteration.",
                f"it recorded {len(lists[key])}.",
                f"len(history[{key!r}]) == {count}",
                _count_hint(columns, case, lists, len(lists[key]) - count, points[0]),
            )
    for key in (key for key in keys if key != "time"):
        values = columns.get(key, lambda _, point: [point[0]])
        right = {index: values(case, point) for index, point in points.items()}
        for index, point in points.items():
            allowed = right[index]
            if not _fits(lists[key][index], allowed):
                wanted = np.asarray(allowed[0]).tolist()
                yield fault(
                    f"history[{key!r}][{index}] = {show(wanted)}, for the point {show(point[0])}.",
                    f"it recorded {_shown(lists[key][index])}.",
                    f"np.allclose(history[{key!r}][{index}], {wanted!r}, 1e-6, 1e-9)".replace(
                        "nan", "np.nan"
                    ),
                    _value_hint(key, lists[key], index, right, values(case, _origin(case))),
                )


def _entries(value: Any) -> list[Any]:
    listed = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim)
    return list(value) if listed else []


def _flat(entry: Any) -> Array:
    try:
        return np.ravel(np.array(entry, dtype=float))
    except (TypeError, ValueError):
        return np.empty(0)


def _shown(entry: Any) -> str:
    values = _flat(entry)
    return show(values.squeeze()) if values.size else "something that is no number"


def _fits(entry: Any, allowed: Sequence[Any]) -> bool:
    """An entry for x may go on with u."""
    values = _flat(entry)
    return not len(allowed) or any(
        values.size in (np.size(value), 2 * np.size(value) * np.ndim(value) or 1)
        and np.allclose(values[: np.size(value)], value, rtol=1e-6, atol=1e-9, equal_nan=True)
        for value in allowed
    )


def _count_hint(
    columns: Columns, case: Any, lists: dict[str, list[Any]], surplus: int, start: Point
) -> str:
    if surplus > 0:
        return "A point may be recorded twice, inner steps recorded, or one step too many taken."
    begun = any(_fits(lists[key][0], values(case, start)) for key, values in columns.items())
    return _NO_END if begun else _NO_START


def _origin(case: Any) -> Point:
    return np.zeros(case.n), np.ones(case.n)


def _value_hint(
    key: str,
    entries: list[Any],
    index: int,
    right: Mapping[int, Sequence[Any]],
    at_origin: Sequence[Any],
) -> str:
    if key == "x" and len(entries) > 1 and np.array_equal(_flat(entries[0]), _flat(entries[-1])):
        return _ALIASED
    # One point is not enough to tell: the square of 2 is also its double.
    if key != "x" and all(_fits(entries[i], [v**2 for v in right[i]]) for i in right):
        return f"The square of {key} may be recorded."
    if key != "x" and _fits(entries[index], [2 * value for value in right[index]]):
        return f"A factor ½ may be missing from {key}."
    if index == 0 and _fits(entries[0], at_origin):
        return _OWN_START
    if index == -1:
        return _NO_END
    return f"{key} may be another quantity, or belong to the point before or after."
