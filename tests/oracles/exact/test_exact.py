from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog, nnls

from oracles.exact import lasso_gap, solve_lp, tetrahedra_meet
from oracles.exact.tetrahedra import distance
from oracles.generators.lp import LP_KINDS, linear_program
from oracles.generators.tetrahedra import tetrahedra


def test_meeting_matches_what_was_planted():
    for seed in range(300):
        pair = tetrahedra(seed, gap=2.0**-40)
        assert tetrahedra_meet(pair.P, pair.Q) == pair.intersect


def test_points_segments_and_triangles_match_an_lp():
    rng = np.random.default_rng(0)
    for _ in range(150):
        corners = rng.integers(-2, 3, (2, 4, 3)) * rng.integers(0, 2, 3)
        P, Q = (V[rng.integers(0, rng.integers(1, 5), 4)] for V in corners)
        A = np.vstack([np.vstack([P, -Q]).T, np.repeat(np.eye(2), 4, axis=1)])
        assert tetrahedra_meet(P, Q) == linprog(np.zeros(8), A_eq=A, b_eq=[0, 0, 0, 1, 1]).success


def test_distance_matches_least_squares():
    rng = np.random.default_rng(0)
    for _ in range(100):
        V, point = rng.normal(size=(4, 3)) * [1, 1, rng.integers(2)], rng.normal(size=3) / 2
        expected = nnls(np.vstack([(V - point).T, np.full(4, 1e5)]), [0, 0, 0, 1e5])[1]
        assert distance(V, point) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("kind", LP_KINDS)
def test_the_simplex_method_proves_its_answer(kind):
    for seed in range(12):
        lp = linear_program(seed, kind=kind, maximize=bool(seed % 2))
        found = solve_lp(lp.c, lp.A, lp.b, maximize=lp.maximize)
        assert (found.status, found.value) == (lp.status, lp.value)
        if found.status == "optimal":
            c, A, b = (part.astype(int).astype(object) for part in (lp.c, lp.A, lp.b))
            assert list(A @ found.x) == list(b)
            assert c @ found.x == b @ found.y == lp.value
            assert min(*found.x, *(c - A.T @ found.y) * (-1 if lp.maximize else 1)) >= 0


def test_the_lasso_gap_by_hand():
    # r = −2 and μ = −1, so the gap is 2 + 1 + ½ − 3.
    assert lasso_gap([[1]], [3], 1, [1]) == Fraction(1, 2)
    assert lasso_gap([[1]], [3], 1, [1], dual=[0]) == 3
    assert lasso_gap([[1, 1], [1, 1], [1, 1]], [0, 0, 1], 0, [0, 0]) == Fraction(1, 6)
