"""`assert result` holds only for a result that is good news."""

import numpy as np
import pytest

import oracles
import reference
from oracles.exact import solve_lp


def test_the_parts_of_a_verdict():
    for x, good in ((1, True), (2, False)):
        verdict = oracles.check_lp([1], [[1]], [1], [x])
        assert bool(verdict.outcome) == bool(verdict["primal residual"]) == good
    assert not oracles.Outcome.INCONCLUSIVE


def test_second_opinions():
    for x, good in (([1, 0], True), ([0, 1], False)):
        opinions = oracles.peers.cross_check_lp([1, 2], [[1, 1]], [1], x)
        assert bool(opinions) == bool(opinions[0]) == bool(opinions[0].outcome) == good
    scipy, cvxpy = opinions = oracles.peers.cross_check_scalar_minimum(abs, -1, 2, 0)
    assert (bool(opinions), bool(scipy), bool(cvxpy)) == (True, True, False)


def test_the_results_of_solvers():
    for b, good in ((1, True), (-1, False)):
        result = reference.interior_point([1], [[1]], [b])
        assert bool(result) == result.success == bool(solve_lp([1], [[1]], [b])) == good


def test_tetrahedra_are_true_if_they_meet():
    P = np.eye(4, 3)
    assert reference.intersect_tetrahedra(P, P)
    assert not (apart := reference.intersect_tetrahedra(P, P + 2))
    assert apart.success
    with pytest.raises(ValueError, match="batch"):
        bool(reference.intersect_tetrahedra(P, [P, P + 2]))
