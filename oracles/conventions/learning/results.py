"""Where x and the multipliers are in what a solver returns."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from ..._arrays import Array
from .. import places
from ..names import is_result
from ..problems import has_companions
from ..subject import Subject
from ..watching import Trace

Where = tuple[str, ...]
Runs = Sequence[tuple[Any, Trace]]
_NEAR = 0.1
_WHOLE: Where = ("r",)


def candidates(raw: Any, problem: Any) -> dict[Where, Array]:
    """Everything in a result that has the size of x: a vector, or numbers side by side."""
    found: dict[Where, Array] = {}
    n = problem.n
    numbers: dict[bool, list[str]] = {False: [], True: []}
    for place in places.places(raw):
        if (x := places.vector(raw, (place,))) is None:
            continue
        if len(x) == n or (len(x) > n and has_companions(problem)):
            found[(place,)] = x[:n]
        if np.ndim(places.at(raw, place)) == 0:
            numbers["-1" in place].append(place)
    for row in numbers.values() if hasattr(problem, "hess") and n > 1 else ():
        for where in (tuple(row[i : i + n]) for i in range(len(row) - n + 1)):
            found[where] = np.array([places.at(raw, place) for place in where], float)
    return found


def distance(problem: Any, x: Array) -> float:
    if not np.isfinite(x).all():
        return np.inf
    if hasattr(problem, "P"):
        return 0.0 if all(_is_inside(V, x) for V in (problem.P, problem.Q)) else 1.0
    return problem.error(x)


def _is_inside(V: Array, x: Array) -> bool:
    weights = np.linalg.solve(np.vstack([V.T, np.ones(4)]), np.append(x, 1))
    return bool(weights.min() > -1e-3)


def with_x(subject: Subject, runs: Runs, outputs: tuple[str, ...]) -> Subject:
    """`runs` all returned. The first two are of different problems, solved as well as it can."""
    offers = [candidates(trace.raw, problem) for problem, trace in runs]
    shared = [where for where in offers[0] if all(where in offer for offer in offers[:2])]
    # A place in a history moves with the history's length.
    shared = [w for w in shared if all(w in offer for offer in offers)] or shared

    def miss(where: Where) -> float:
        return max(map(_miss, runs[:2], (offer[where] for offer in offers[:2])))

    def named(where: Where) -> bool:
        return is_result(places.name_of(where[0], outputs), "x", "point")

    def rank(where: Where) -> tuple[Any, ...]:
        depth = where[0].count("[") + where[0].count(".")
        last = "-1" in where[0]
        return (
            len(where),
            depth,
            not named(where),
            miss(where),
            last == (depth == 1 and _is_row(runs)),
        )

    near = sorted((where for where in shared if miss(where) < _NEAR), key=rank)
    direct: list[Where] = [
        w for w in shared if len(w) == 1 and _is_direct(w[0], runs) and w not in near
    ]
    odd = [w for w in direct if not all(map(_is_explained, runs, (o[w] for o in offers[:2])))]
    if runs[0][0].n == 1 and (ends := _ends(near, runs)):
        return subject.with_(x=ends, interval=True)
    # A wrong x must not be passed over for the end of a right history.
    shown = [w for w in near if _is_direct(w[0], runs)]
    suspects = [w for w in odd if named(w) or (runs[0][0].n > 1 and not near)]
    if not (near or suspects or _holds_minimum(runs)):
        suspects = odd or [w for w in shared if named(w)]
    chosen = [*shown, *sorted(suspects, key=rank), *near]
    # A function with a value to return that returns None has lost it on the way.
    if not chosen and (not runs[0][1].visited or (outputs and runs[0][1].raw is None)):
        chosen = sorted(shared, key=rank) or [_WHOLE]
    return subject.with_(x=chosen[0] if chosen else ())


def _miss(run: tuple[Any, Trace], x: Array) -> float:
    """A solver that is slow or wrong still returns a point near the last that it evaluated."""
    problem, trace = run
    if not trace.visited or not np.isfinite(x).all():
        return distance(problem, x)
    with np.errstate(all="ignore"):
        from_last = distance(problem, problem.x + x - trace.visited[-1])
    return min(distance(problem, x), from_last + _NEAR / 2)


def _is_row(runs: Runs) -> bool:
    """Whether the result is a fixed row of different things, as a tuple is."""
    first = runs[0][1].raw
    return isinstance(first, tuple) or places.numeric(first) is None or np.ndim(first) == 1


def _is_direct(place: str, runs: Runs) -> bool:
    """Returned for its own sake, and not as a part of a vector or a history."""
    if "-1" in place:
        return False
    if not place.endswith("]") or place.endswith("']"):
        return True
    owner = place.rpartition("[")[0]
    owners = [places.at(trace.raw, owner) for _, trace in runs]
    steady = len({len(o) for o in owners if hasattr(o, "__len__")}) == 1
    return steady and (isinstance(owners[0], tuple) or (owner == "r" and _is_row(runs)))


def _is_explained(run: tuple[Any, Trace], x: Array) -> bool:
    """As the start, a last gradient, or a row of counts and values."""
    problem = run[0]
    if not np.isfinite(x).all():
        return False
    if problem.n == 1:
        return bool(x[0] % 1 == 0 and not problem.error(x) < 1)
    start = getattr(problem, "x0", np.nan)
    small = np.linalg.norm(x) < 0.01 and hasattr(problem, "hess")
    return bool(np.array_equal(x, start) or small or ((x % 1 == 0).any() and x.all()))


def _holds_minimum(runs: Runs) -> bool:
    """Whether it returns the least value of f, which may be all that it returns."""

    def holds(problem: Any, raw: Any) -> bool:
        least = problem.f(problem.x if hasattr(problem, "hess") else problem.x[0])
        numbers = (places.numeric(places.at(raw, place)) for place in places.places(raw))
        return any(v is not None and v.size == 1 and abs(abs(v) - least) < 0.01 for v in numbers)

    return all(trace.visited and holds(problem, trace.raw) for problem, trace in runs[:2])


def _ends(near: list[Where], runs: Runs) -> Where | None:
    """Two numbers on either side of the minimiser, where there is no third to stand for both."""
    direct = [w[0] for w in near if _is_direct(w[0], runs)] or [w[0] for w in near]
    values = {place: places.vector(runs[0][1].raw, (place,)) for place in direct}
    distinct = list({float(v[0]): p for p, v in reversed(values.items()) if v is not None}.values())
    if len(distinct) != 2:
        return None
    pair = tuple(sorted(distinct))
    return pair if all(_encloses(problem, trace, pair) for problem, trace in runs[:2]) else None


def _encloses(problem: Any, trace: Trace, where: Where) -> bool:
    ends = places.vector(trace.raw, where)
    return ends is not None and bool(ends.min() <= problem.x[0] <= ends.max())


def with_bracket(subject: Subject, runs: Runs) -> Subject:
    """The ends are among the numbers at which f was evaluated."""

    def evaluated(place: str) -> bool:
        numbers = ((places.vector(t.raw, (place,)), [np.zeros(1), *t.points("f")]) for _, t in runs)
        return all(v is not None and any(np.allclose(v, x) for x in xs) for v, xs in numbers)

    numbers = [w[0] for w in candidates(runs[0][1].raw, runs[0][0]) if _is_direct(w[0], runs)]
    points = [place for place in numbers if evaluated(place)][:3]
    for where in (tuple(points), *combinations(numbers, 2)):
        if len(where) > 1 and all(_encloses(problem, trace, where) for problem, trace in runs):
            return subject.with_(x=where, interval=True)
    return subject.with_(x=tuple(points if len(points) > 1 else numbers[:2]), interval=True)


def with_y(subject: Subject, runs: Runs, outputs: tuple[str, ...]) -> Subject:
    """A vector that is named like multipliers is taken for them, even if it is not right."""
    variant = subject.convention.variant
    sign = (-1 if variant.maximises else 1) * (-1 if "≥ b" in variant.constraints else 1)
    named = None
    for place in places.places(runs[0][1].raw):
        pairs = [(places.vector(trace.raw, (place,)), problem) for problem, trace in runs[:2]]
        if "-1" in place or any(y is None or len(y) != len(p.b) for y, p in pairs):
            continue
        for negated in (False, True):
            factor = -sign if negated else sign
            if all(y is not None and np.allclose(y, factor * p.y, atol=0.05) for y, p in pairs):
                return subject.with_(y=place, negated_y=negated)
        named = named or (place if is_result(places.name_of(place, outputs), "y") else None)
    return subject.with_(y=named)


def with_matrix(subject: Subject, runs: Runs) -> Subject:
    """A square matrix of the problem's size is BFGS's, if it is no history."""
    for place in places.places(runs[0][1].raw):
        found = [(places.numeric(places.at(t.raw, place)), p.n) for p, t in runs]
        if all(H is not None and H.shape == (n, n) for H, n in found) and "-1" not in place:
            return subject.with_(hess_inv=place)
    return subject


def with_path(subject: Subject, runs: Runs) -> Subject:
    """A table of points that ends at the answer."""
    for place in places.places(runs[0][1].raw):
        for turned in ("", ".T"):
            if all(_is_path(run, place, bool(turned)) for run in runs[:2]):
                return subject.with_(path=place + turned)
    return subject


def _is_path(run: tuple[Any, Trace], place: str, turned: bool) -> bool:
    problem, trace = run
    table = places.numeric(places.at(trace.raw, place))
    if table is None or table.squeeze().ndim != 2:
        return False
    rows = table.squeeze().T if turned else table.squeeze()
    return rows.shape[1] == problem.n and _miss(run, rows[-1]) < _NEAR
