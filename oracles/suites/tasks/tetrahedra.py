"""A common point of two solid, closed tetrahedra, found by any method."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import Any

import numpy as np

from ...certificates.tetrahedra import check_intersection
from ...conventions.problems import Pair
from ...generators.draw import Draw
from ...generators.tetrahedra import tetrahedra
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.rows import Rows
from ..families.hints import ASSUMES_SCALE
from ..model import Aspect, Evidence, Fault, Hint, contract_task, holds
from ..runner import Runner
from ..snippet import show

# The contract names no tol. An interior-point method stopped at 1e-6 leaves its point about this
# far outside, as a share of the pair's size, and the closest pairs are ten times further apart.
_ACCURACY = 2e-5
_WEIGHTS = """from scipy.optimize import nnls
point = np.ravel(solve().point)
for V in (P, Q):  # the point must be a convex combination of each one's vertices
    size = np.ptp(np.vstack([P, Q]), axis=0).max()
    miss = nnls(np.vstack([(V - point).T / size, np.ones(4)]), [0, 0, 0, 1])[1]
    assert miss <= {accuracy:g}, (point, miss)
"""


def _pair(P: Any, Q: Any, point: Any = None) -> Pair:
    common = None if point is None else np.array(point, float)
    return Pair(np.array(P, float), np.array(Q, float), common)


def _drawn(draw: Draw, kinds: Sequence[str], gap: float = 2**-6) -> Pair:
    pair = tetrahedra(draw, kind=draw.choice(kinds), gap=gap)
    return Pair(pair.P, pair.Q, pair.point)


def _decides(hint: Hint, run: Runner, case: Pair) -> Evidence:
    answer = run(case)
    if answer.values["point"] is None:
        if case.point is not None:
            yield Fault(
                f"A common point, such as {show(case.point)}.",
                "It returned None.",
                "assert solve().point is not None",
                hint,
            )
        yield holds("finds no point")
        return
    point = answer.array("point", 3)
    if case.point is None:
        yield Fault(
            "None: a plane separates these two.",
            f"It returned the point {show(point)}.",
            "point = solve().point\nassert point is None, point",
            hint,
        )
    size = float(np.ptp(np.vstack([case.P, case.Q]), axis=0).max())
    verdict = check_intersection(case.P, case.Q, point, tol=_ACCURACY * size)
    if verdict.failed:
        missed = "; ".join(str(measure) for measure in verdict.measures if measure.failed)
        yield Fault(
            f"A point in both, such as {show(case.point)}.",
            f"It returned {show(point)} ({missed}).",
            _WEIGHTS.format(accuracy=_ACCURACY / 4),
            "It sees that they meet, but may build the point from the wrong weights, vertices "
            "or coordinates.",
        )
    yield from verdict.measures


_MEETING = ("overlapping", "nested", "edge_through_face")
_TOUCHING = ("touching_vertex", "touching_edge", "touching_face")
_CLEAR = (*_MEETING, "apart", "edges_apart")


def _reordered(draw: Draw) -> Pair:
    case = _drawn(draw, _CLEAR)
    return replace(case, P=case.Q[draw.permutation(4)[::-1]], Q=case.P[draw.permutation(4)[::-1]])


def _moved(draw: Draw) -> Pair:
    return _drawn(draw, _CLEAR).mapped(-1, 10 * draw.integers(-5, 5, 3), draw.permutation(3))


def _scaled(draw: Draw, scales: Sequence[float]) -> Pair:
    return _drawn(draw, (*_CLEAR, "barely_apart"), gap=2**-3).mapped(draw.choice(scales))


_CORNER = np.array([[0, 0, 0], [4, 0, 0], [0, 4, 0], [0, 0, 4]])
_SMALL = _CORNER / 4 + 0.5
_PLAIN = (
    _pair(_CORNER, _CORNER + 1, (1, 1, 1)),
    _pair(_CORNER, _CORNER, (1, 1, 1)),
    _pair(_CORNER - 1, 1 - _CORNER, (0, 0, 0)),
)


def _hooked() -> tuple[Pair, ...]:
    """One edge of each cuts into the other, and no other edge does: for all 6 × 6 choices."""
    wedge = np.array([[-4, 0, 1], [4, 0, 1], [0, -4, -7], [0, 4, -7]])
    orders = [
        np.argsort([*edge, *sorted({0, 1, 2, 3} - {*edge})]) for edge in combinations(range(4), 2)
    ]
    turned = 0 - wedge[:, [1, 0, 2]]
    return tuple(_pair(wedge[p], turned[q], (0, 0, 0)) for p, q in product(orders, repeat=2))


_row = Rows(lambda hint: partial(_decides, hint))


def _of(*kinds: str) -> Any:
    return partial(_drawn, kinds=kinds, gap=2**-6)


_OVERLAPPING = _row(
    Aspect.ANSWER,
    "overlapping",
    "It returns a common point of two tetrahedra that overlap.",
    "Only the vertices may be tested, though solids can overlap with none inside; or the "
    "constraints or face normals may be built wrongly.",
    examples=_PLAIN,
    generate=_of("overlapping"),
    count=10,
)

TASK = contract_task(
    "tetrahedra",
    "A common point of two solid, closed tetrahedra, or None. Rows are vertices.",
    (
        _OVERLAPPING,
        _row(
            Aspect.ANSWER,
            "nested",
            "It finds a point when one lies inside the other.",
            "Only the surfaces may be compared, or only one of the two tested against the other.",
            examples=(_pair(_CORNER, _SMALL, (1, 0.5, 0.5)), _pair(_SMALL, _CORNER, (1, 0.5, 0.5))),
            generate=_of("nested"),
            count=4,
        ),
        _row(
            Aspect.ANSWER,
            "pierced",
            "It finds a point when an edge passes through, with no vertex inside.",
            "Only the vertices, or only some of the six edges, may be tested.",
            examples=_hooked(),
            generate=_of("edge_through_face"),
            count=10,
        ),
        _row(
            Aspect.ANSWER,
            "touching",
            "It finds a point when they only touch, at a vertex, an edge or a face.",
            "The solids are closed: a strict inequality, a test with no room for rounding, or a "
            "method that needs an interior point loses these.",
            examples=(
                _pair(_CORNER, 0 - _CORNER, (0, 0, 0)),
                _pair(_CORNER, _CORNER * [1, 1, -1], (1, 1, 0)),
            ),
            generate=_of(*_TOUCHING),
            count=30,
        ),
        _row(
            Aspect.ANSWER,
            "apart",
            "It returns None when they do not meet.",
            "Infeasibility may go unnoticed, or only some separating planes may be tried: those "
            "along an edge of each count too.",
            examples=(_pair(_CORNER, _CORNER + 8), _pair(_CORNER, _CORNER + 2)),
            generate=_of("apart", "edges_apart"),
            count=20,
        ),
        _row(
            Aspect.ANSWER,
            "near-miss",
            "It returns None when they miss by about a thousandth of their size.",
            "A tolerance may be too wide.",
            examples=(_pair(_CORNER / 4, _CORNER * [-1, 1, 1] / 4 - [2**-10, 0, 0]),),
            generate=_of("barely_apart"),
            count=12,
        ),
        leaves_inputs_unchanged(_OVERLAPPING.pool),
        _row(
            Aspect.INVARIANCE,
            "reorder",
            "It works as well when P and Q are swapped, and their vertices reordered.",
            "The code may assume an order of the vertices, or treat P and Q differently.",
            generate=_reordered,
            count=10,
        ),
        _row(
            Aspect.INVARIANCE,
            "move",
            "It works as well when the pair is turned, mirrored and moved.",
            "The code may assume where the origin lies.",
            generate=_moved,
            count=6,
        ),
        _row(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when the pair is eight times larger or smaller.",
            ASSUMES_SCALE,
            generate=partial(_scaled, scales=(8, 1 / 8)),
            count=6,
        ),
        _row(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes with units a thousand or a million times larger or smaller.",
            f"{ASSUMES_SCALE} Centre and scale the pair first.",
            examples=(_PLAIN[0].mapped(2**-10), _pair(_CORNER, _CORNER + 2).mapped(2**-20)),
            generate=partial(_scaled, scales=(2**-10, 2**10, 2**-20, 2**20)),
            count=10,
        ),
        _row(
            Aspect.ADVICE,
            "flat",
            "It copes with tetrahedra that have no volume.",
            "Barycentric coordinates and face normals do not exist for a flat tetrahedron.",
            examples=(_pair(_CORNER * [1, 1, 0] + [0, 0, 1], _CORNER, (1, 1, 1)),),
            generate=_of("flat"),
            count=8,
        ),
    ),
)
