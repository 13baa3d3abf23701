from functools import cache

import numpy as np
import pytest
from scipy.optimize import nnls
from scipy.spatial.transform import Rotation

from oracles.generators.tetrahedra import TETRAHEDRA_KINDS, tetrahedra
from reference import intersect_tetrahedra

CORNER = np.vstack([np.zeros(3), np.eye(3)])


@cache
def planted(kind, gap=None):
    pairs = [tetrahedra(seed, kind=kind, gap=gap) for seed in range(100)]
    return [np.array([getattr(pair, name) for pair in pairs]) for name in ("P", "Q", "intersect")]


def assert_proved(P, Q, result):
    assert result.converged
    answers = np.atleast_1d(result.intersect)
    P, Q = np.reshape(P, (-1, 4, 3)), np.reshape(Q, (-1, 4, 3))
    for k, meet in enumerate(answers):
        if meet:
            both = np.vstack([P[k], Q[k]])
            size = np.ptp(both, axis=0).max() or 1.0
            limit = 2 * (1e-12 + 8 * np.finfo(float).eps * abs(both).max() / size)
            for T in P[k], Q[k]:
                around = (T - result.point.reshape(-1, 3)[k]) / size
                assert nnls(np.vstack([around.T, np.ones(4)]), [0, 0, 0, 1])[1] <= limit
        else:
            normal, offset = result.normal.reshape(-1, 3)[k], np.ravel(result.offset)[k]
            assert np.linalg.norm(normal) == pytest.approx(1)
            assert (P[k] @ normal).max() < offset < (Q[k] @ normal).min()


@pytest.mark.parametrize("kind", TETRAHEDRA_KINDS)
@pytest.mark.parametrize(
    ("unit", "origin"), [(1, 0), (1e-3, 0), (1e-200, 0), (1e200, 0), (np.pi, 1e8)]
)
def test_planted_pairs_in_any_units_and_anywhere(kind, unit, origin):
    P, Q, expected = planted(kind)
    shift = origin * np.random.default_rng(0).normal(size=(len(P), 1, 3))
    P, Q = unit * P + shift, unit * Q + shift
    result = intersect_tetrahedra(P, Q)
    assert result.intersect.tolist() == expected.tolist()
    assert_proved(P, Q, result)


@pytest.mark.parametrize("kind", TETRAHEDRA_KINDS)
def test_rotated_slivers(kind):
    P, Q, expected = planted(kind)
    turn = Rotation.random(len(P), rng=0).as_matrix()
    P, Q = (T @ turn * [1, 1, 1e-5] @ turn for T in (P, Q))
    result = intersect_tetrahedra(P, Q)
    assert result.intersect.tolist() == expected.tolist()
    assert_proved(P, Q, result)


def test_a_gap_of_a_billionth_is_seen_unless_tol_covers_it():
    P, Q, _ = planted("barely_apart", 2.0**-30)
    assert not intersect_tetrahedra(P, Q).intersect.any()
    assert intersect_tetrahedra(P, Q, tol=1e-8).intersect.all()


def test_the_pair_of_lab_4():
    P = [(2, 6, 5), (9, 7, 6), (5, 4, 9), (2, 4, 4)]
    Q = [(9, 7, 3), (4, 3, 4), (6, 6, 10), (7, 2, 10)]
    result = intersect_tetrahedra(P, Q, history=True)
    assert (result.intersect, result.normal, result.offset) == (True, None, None)
    assert_proved(P, Q, result)
    assert result.x[:4] @ P == pytest.approx(result.x[4:] @ Q)
    assert len(result.history) == result.nit + 1


def test_a_shared_face():
    """Meshes.jl overflowed its stack."""
    P = [[1, 1, 1], [1, 2, 1], [1, 1, 2], [2, 2, 2]]
    Q = [[1, 1, 1], [1, 2, 1], [2, 1, 2], [2, 2, 2]]
    result = intersect_tetrahedra(P, Q)
    assert result.intersect is True
    assert_proved(P, Q, result)


@pytest.mark.parametrize(
    ("P", "Q", "meet"),
    [
        ([[0, 0, 0]] * 4, [[0, 0, 0]] * 4, True),
        ([[1, 2, 3]] * 4, [[1, 2, 4]] * 4, False),
        ([[-1, 0, 0], [1, 0, 0]] * 2, [[0, -1, 0], [0, 3, 0]] * 2, True),
        ([[-1, 0, 0], [1, 0, 0]] * 2, [[0, -1, 1e-9], [0, 3, 1e-9]] * 2, False),
        (CORNER, 0.1 + 1e-14 * CORNER, True),
    ],
)
def test_points_segments_and_specks(P, Q, meet):
    result = intersect_tetrahedra(P, Q)
    assert result.intersect is meet
    assert (result.point is None) != meet
    assert_proved(P, Q, result)


def test_a_long_batch_may_face_one_tetrahedron_and_is_left_unchanged():
    shifts = np.random.default_rng(0).uniform(-2, 2, 5000)
    Q = CORNER + shifts[:, None, None] * [1, 0, 0]
    before = Q.copy()
    result = intersect_tetrahedra(CORNER, Q)
    assert np.array_equal(result.intersect, abs(shifts) <= 1)
    assert np.array_equal(np.isnan(result.point).all(axis=1), ~result.intersect)
    assert np.array_equal(np.isnan(result.offset), result.intersect)
    assert np.array_equal(Q, before)


def test_an_empty_batch():
    result = intersect_tetrahedra(np.empty((0, 4, 3)), CORNER)
    assert (result.converged, result.point.shape) == (True, (0, 3))


def test_an_undecided_pair_has_neither_certificate():
    P, Q, _ = planted("touching_edge")
    result = intersect_tetrahedra(P[0], Q[0], max_iter=1)
    assert (result.status, result.nit) == ("max_iterations", 1)
    assert (result.intersect, result.point, result.normal) == (False, None, None)


@pytest.mark.parametrize(
    ("P", "Q", "message"),
    [
        (CORNER.T, CORNER, "P must have a row for each vertex"),
        (CORNER, [[[CORNER]]], "Q must have a row for each vertex"),
        (CORNER, CORNER * np.nan, "Q contains NaN"),
        ([CORNER] * 2, [CORNER] * 3, "P holds 2 tetrahedra, but Q holds 3"),
        ([CORNER] * 2, CORNER, "history is kept for one pair only"),
    ],
)
def test_a_bad_argument_is_named(P, Q, message):
    with pytest.raises(ValueError, match=f"^{message}"):
        intersect_tetrahedra(P, Q, history=True)
