"""The history, recomputed from the points that the solver returns.

Times are only counted: the clock is the student's, and so is the type in which it is kept.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.reading import Answer
from ..checks.miscount import extra_steps
from ..checks.stop_rule import PREVIOUS_ITERATE, StopRule, stopping_mistake
from ..model import Bug, Evidence, Fault, Hint, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes

Point = tuple[Array, Array | None]
"""x, and the barrier's u if it is known."""
Columns = Mapping[str, Callable[[Any, Point], Sequence[float]]]
"""For each key, the values that it may hold at a point. None at all leaves it open."""

_NO_START = Bug(
    "The history lacks the start", "The start may be missing: record x0 before the first step."
)
_NO_END = Bug(
    "The history lacks the last point", "Record each point before testing whether to stop."
)
_OWN_START = Bug(
    "The given start is ignored",
    "The given start may be ignored: the first entry is that of the origin.",
)
_ALIASED = Bug("Every x in the history is the same array", "It is updated in place. Append a copy.")
_SURPLUS = Bug(
    "The history has too many entries", "A point may be recorded twice, or inner steps recorded."
)
_UNEVEN = Bug("The history's lists differ in length", "Append to all of them in one place.")
_NO_HISTORY = Bug("It returns no history")
_LARGE_X = Bug("The history holds x beyond two variables", "Record x only if x.size <= 2.")


def records(columns: Columns, rule: StopRule, run: Runner, case: Any) -> Evidence:
    start: Point = case.x0, getattr(case, "u0", None)
    short: dict[str, float] = {"trace": True, "max_iter": 2}
    # Reruns show which point an entry is for, but only if max_iter counts the steps.
    reruns = not extra_steps(run, rule.witness) and run.returns(case, **short)
    if reruns and not run(case, trace=True, max_iter=1).converged:
        path = [start, *(_point(run(case, trace=True, max_iter=k), case) for k in (1, 2))]
        yield from _faults(columns, run, case, short, dict(enumerate(path)))
    if (answer := run(case, trace=True)).converged:
        for fault in _faults(
            columns, run, case, {"trace": True}, {0: start, -1: _point(answer, case)}
        ):
            # The last entry may be right, and the returned point not.
            early = fault.hint == _NO_END and stopping_mistake(run, rule) == PREVIOUS_ITERATE
            yield replace(fault, hint=PREVIOUS_ITERATE) if early else fault
    yield holds("the history fits the path")


def entries(answer: Answer, key: str) -> Array:
    """The numbers that the history holds under a key. There are none if it cannot be read."""
    history = answer.details["history"]
    return _flat(_entries(history.get(key))) if isinstance(history, Mapping) else np.empty(0)


def _point(answer: Answer, case: Any) -> Point:
    return answer.array("x", case.n), answer.values["u"]


def _faults(
    columns: Columns, run: Runner, case: Any, changes: dict[str, float], points: dict[int, Point]
) -> Iterator[Fault]:
    def fault(expected: str, actual: str, test: str, hint: Hint = None) -> Fault:
        replay = f"history = solve({keywords(changes)}).history\nassert {test}, history"
        return Fault(expected, with_changes(changes, actual), replay, hint)

    history = run(case, **changes).details["history"]
    if not isinstance(history, Mapping):
        test = "isinstance(history, dict)"
        yield fault("A dictionary of lists.", "it returned none.", test, _NO_HISTORY)
        return
    # For the barrier "x.size ≤ 2" may count u too, so its cases avoid two variables.
    keys = [*columns, "time", *["x"] * (case.n <= 2)]
    lists = {key: _entries(history.get(key)) for key in [*keys, "x"]}
    for key in keys:
        if not lists[key]:
            actual = f"it recorded {', '.join(map(str, history)) or 'nothing'}, and no {key}."
            yield fault(
                f"A list history[{key!r}].",
                actual,
                f"len(history.get({key!r}, ()))",
                Bug(f"The history lacks {key}"),
            )
    if case.n > 2 and lists["x"]:
        expected = f"No history['x'], since there are {case.n} variables."
        yield fault(expected, "it recorded x.", "not len(history['x'])", _LARGE_X)
    count = len(lists[keys[0]]) if -1 in points else len(points)
    for key in keys:
        if len(lists[key]) != count:
            yield fault(
                f"{count} entries in history[{key!r}]"
                + (
                    f", as in history[{keys[0]!r}]."
                    if -1 in points
                    else ": the start, and one for each iteration."
                ),
                f"it holds {len(lists[key])}.",
                f"len(history[{key!r}]) == {count}",
                _UNEVEN
                if -1 in points
                else _count_hint(columns, case, lists, len(lists[key]) - count, points[0]),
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
                    f"that entry is {_shown(lists[key][index])}.",
                    f"np.allclose(history[{key!r}][{index}], {wanted!r}, 1e-6, 1e-9)".replace(
                        "nan", "np.nan"
                    ),
                    _misplaced(columns, run, case, lists, key, index, point)
                    or _value_hint(key, lists[key], index, right, values(case, _origin(case))),
                )


def _misplaced(
    columns: Columns,
    run: Runner,
    case: Any,
    lists: Mapping[str, list[Any]],
    key: str,
    index: int,
    point: Point,
) -> Bug | None:
    """Whether the first or last entry is a right one, but that of another point."""
    if index == -1:
        fitting = (_fits(lists[name][-1], values(case, point)) for name, values in columns.items())
        return None if any(fitting) else _NO_END
    aliased = key == "x" and np.array_equal(_flat(lists[key][0]), _flat(lists[key][-1]))
    if index != 0 or aliased or not run.returns(case, trace=True, max_iter=1):
        return None
    second = _point(run(case, trace=True, max_iter=1), case)
    allowed = columns[key](case, second) if key in columns else [second[0]]
    return _NO_START if len(allowed) and _fits(lists[key][0], allowed) else None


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
) -> Bug:
    if surplus > 0:
        return _SURPLUS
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
) -> Bug:
    if key == "x" and len(entries) > 1 and np.array_equal(_flat(entries[0]), _flat(entries[-1])):
        return _ALIASED
    # One point is not enough to tell: the square of 2 is also its double.
    if key != "x" and all(_fits(entries[i], [v**2 for v in right[i]]) for i in right):
        return Bug(
            f"The history holds the square of {key}", f"The square of {key} may be recorded."
        )
    if key != "x" and _fits(entries[index], [2 * value for value in right[index]]):
        return Bug(f"The history holds twice {key}", "A factor ½ may be missing.")
    if index == 0 and _fits(entries[0], at_origin):
        return _OWN_START
    hint = "It may be another quantity, or belong to the point before or after."
    return Bug(f"The history holds wrong values of {key}", hint)
