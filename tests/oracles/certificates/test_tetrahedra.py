import numpy as np
import pytest

from oracles import check_intersection, check_separating_plane
from oracles.generators.tetrahedra import TETRAHEDRA_KINDS, tetrahedra

T = np.vstack([np.zeros(3), np.eye(3)])


@pytest.mark.parametrize("kind", TETRAHEDRA_KINDS)
@pytest.mark.parametrize(("unit", "origin"), [(1, 0), (2.0**-600, 0), (2.0**600, 0), (1, 2**30)])
def test_planted_answers_in_any_units(kind, unit, origin):
    for seed in range(3):
        pair = tetrahedra(seed, kind=kind)
        P, Q = unit * pair.P + origin, unit * pair.Q + origin
        assert check_intersection(P, Q, None).outcome == ("failed" if pair.intersect else "passed")
        if pair.intersect:
            assert check_intersection(P, Q, unit * (pair.point + 1e-9) + origin)
            assert check_intersection(P, Q, P.max(axis=0) + unit / 100).failed
        else:
            offset = unit * pair.offset + origin * pair.normal.sum()
            assert check_separating_plane(P, Q, pair.normal, offset)
            assert check_separating_plane(Q, P, pair.normal, offset).failed
            assert all(check_intersection(P, Q, vertex).failed for vertex in (*P, *Q))


def test_the_lab_example():
    P, Q = (
        [(2, 6, 5), (9, 7, 6), (5, 4, 9), (2, 4, 4)],
        [(9, 7, 3), (4, 3, 4), (6, 6, 10), (7, 2, 10)],
    )
    assert check_intersection(P, Q, np.array([835, 663, 1248]) / 147)
    assert check_intersection(P, Q, P[0])["distance to Q"].failed


def test_a_shared_face_is_a_meeting():
    P, Q = (
        [[1, 1, 1], [1, 2, 1], [1, 1, 2], [2, 2, 2]],
        [[1, 1, 1], [1, 2, 1], [2, 1, 2], [2, 2, 2]],
    )
    assert check_intersection(P, Q, [1, 1, 1])
    assert check_intersection(P, Q, None).failed


def test_close_calls():
    assert check_intersection(T, 1e-17 - T, None).outcome == "inconclusive"
    assert check_intersection(T, -1e-17 - T, [0, 0, 0])
    assert check_intersection(T, -1e-9 - T, [0, 0, 0])["gap between P and Q"].failed
    assert check_intersection(T, -1e-9 - T, [0, 0, 0], tol=1e-8)


def test_a_plane_must_be_strict():
    assert check_separating_plane(-T, T, [1, 1, 1], 0).failed
    assert check_separating_plane(-T, T + 1, [1, 1, 1], 0).outcome == "inconclusive"
    assert check_separating_plane(-T, T + 1, [0, 0, 0], 0).failed
