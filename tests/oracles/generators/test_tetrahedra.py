from itertools import combinations

import numpy as np
import pytest

from oracles.generators.tetrahedra import TETRAHEDRA_KINDS, tetrahedra

from .extremes import sources


def pairs(kind):
    return [tetrahedra(seed, kind=kind) for seed in sources(25)]


def weights(V, points):
    """Barycentric coordinates, one column for each point."""
    points = np.atleast_2d(points)
    return np.linalg.solve(np.c_[V, np.ones(4)].T, np.c_[points, np.ones(len(points))].T).round(11)


def face_normals(pair):
    faces = [face for V in (pair.P, pair.Q) for face in combinations(V, 3)]
    return np.array([np.cross(b - a, c - a) for a, b, c in faces])


def edge_normals(pair):
    first, second = (np.array([b - a for a, b in combinations(V, 2)]) for V in (pair.P, pair.Q))
    normals = np.cross(first[:, None], second[None]).reshape(-1, 3)
    return normals[normals.any(axis=1)]


def widest_gap(pair, axes):
    p, q = pair.P @ axes.T, pair.Q @ axes.T
    return np.maximum(q.min(axis=0) - p.max(axis=0), p.min(axis=0) - q.max(axis=0)).max()


@pytest.mark.parametrize("kind", [kind for kind in TETRAHEDRA_KINDS if kind != "flat"])
def test_the_planted_answer_holds(kind):
    for pair in pairs(kind):
        assert all(np.linalg.matrix_rank(V[1:] - V[0]) == 3 for V in (pair.P, pair.Q))
        assert pair.intersect == ("apart" not in kind)
        if pair.intersect:
            assert min(weights(V, pair.point).min() for V in (pair.P, pair.Q)) >= 0
            gap = widest_gap(pair, np.vstack([face_normals(pair), edge_normals(pair)]))
            assert (gap == 0) == ("touching" in kind)
        else:
            assert (pair.P @ pair.normal).max() < pair.offset < (pair.Q @ pair.normal).min()
            assert pair.normal.all()


@pytest.mark.parametrize("kind", ["overlapping", "nested", "edge_through_face"])
def test_vertices_inside_the_other(kind):
    for pair in pairs(kind):
        least = np.array([weights(pair.P, pair.Q), weights(pair.Q, pair.P)]).min(axis=1)
        assert (least >= 0).all(axis=1).any() == (kind == "nested")
        assert kind != "edge_through_face" or least.max() < 0


@pytest.mark.parametrize(("kind", "corners"), [("vertex", 1), ("edge", 2), ("face", 3)])
def test_the_contact_is_the_named_part(kind, corners):
    for pair in pairs(f"touching_{kind}"):
        assert min(np.count_nonzero(weights(V, pair.point)) for V in (pair.P, pair.Q)) == corners


def test_edges_apart_defeats_face_planes_and_bounding_boxes():
    for pair in pairs("edges_apart"):
        assert widest_gap(pair, np.vstack([face_normals(pair), np.eye(3)])) < 0


def test_barely_apart_has_the_requested_gap():
    for seed in sources(10):
        pair = tetrahedra(seed, kind="barely_apart", gap=2.0**-30)
        assert 1 < widest_gap(pair, pair.normal[None] / np.linalg.norm(pair.normal)) * 2**30 < 3


def test_flat_pairs_are_flat_and_both_meet_and_miss():
    flat = pairs("flat")
    assert {pair.intersect for pair in flat} == {False, True}
    for pair in flat:
        assert min(np.linalg.matrix_rank(V[1:] - V[0]) for V in (pair.P, pair.Q)) < 3
        assert pair.intersect or widest_gap(pair, pair.normal[None]) > 0


@pytest.mark.parametrize("wrong", [{"kind": "round"}, {"gap": 0}])
def test_impossible_requests_are_refused(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        tetrahedra(0, **wrong)
