"""The solver's own checks must refuse what is wrong, or every status would be a guess."""

import numpy as np
import pytest
from scipy import sparse

from reference.lp.certificates import farkas_vector, improving_ray, optimality_error
from reference.lp.program import Program


def program(c, A, b):
    A = sparse.csr_array(A, dtype=float)
    return Program(np.array(c, float), A, np.array(b, float), np.ones(len(c), bool))


@pytest.mark.parametrize(
    ("x", "y", "holds"),
    [
        ([1, 0], [1], True),
        ([0.5, 0.5], [1], False),
        ([0, 0.5], [1], False),
        ([0, 1], [2], False),
        ([2, -1], [0], False),
        ([np.nan, 0], [1], False),
        ([1, 0], [np.nan], False),
    ],
)
def test_each_condition_of_optimality_counts(x, y, holds):
    lp = program([1, 2], [[1, 1]], [1])
    assert (optimality_error(lp, np.array(x, float), np.array(y, float), 1e-9) <= 1e-9) == holds


@pytest.mark.parametrize(
    ("large", "miss", "excused"),
    [(1, 1e-16, True), (1, 1e-11, False), (1e20, 1e-3, False), (1e-20, 1e-21, False)],
)
def test_a_residual_is_excused_only_below_both_tol_and_rounding(large, miss, excused):
    lp = program([0, 0], np.eye(2), [large, 0])
    assert (optimality_error(lp, np.array([large, miss]), np.zeros(2), 1e-9) <= 1e-9) == excused


def test_a_tiny_coefficient_spoils_a_farkas_vector_or_a_ray():
    assert farkas_vector(program([0, 0], [[-1, 0]], [1]), np.ones(1)) is not None
    assert farkas_vector(program([0, 0], [[-1, 1e-30]], [1]), np.ones(1)) is None
    assert improving_ray(program([-1, 0], [[0, 1]], [1]), np.array([1, 1e-9])).tolist() == [1, 0]
    assert improving_ray(program([-1, 0], [[1e-30, 1]], [1]), np.array([1.0, 0])) is None
