import numpy as np
import pytest
from hypothesis import given, settings
from scipy import sparse

from oracles import check_qp, peers, strategies
from oracles.exact.rational import rationals
from oracles.generators.qp import QP_KINDS, quadratic_program


@settings(max_examples=30)
@given(strategies.quadratic_programs())
def test_the_planted_answer_meets_the_conditions_exactly(qp):
    x, (lower, upper) = rationals(qp.x), qp.bounds.T
    z = rationals(qp.P) @ x + rationals(qp.q - qp.y_ub @ qp.A_ub - qp.y_eq @ qp.A_eq)
    slacks = qp.b_ub - qp.A_ub @ qp.x
    assert np.array_equal(qp.A_eq @ qp.x, qp.b_eq)
    assert ((slacks >= 0) & (qp.y_ub <= 0) & (slacks * qp.y_ub == 0)).all()
    assert ((lower <= qp.x) & (qp.x <= upper)).all()
    assert ((z == 0) | (qp.x == np.where(z > 0, lower, upper))).all()


@pytest.mark.parametrize("kind", QP_KINDS)
@pytest.mark.parametrize("maximize", [False, True])
def test_the_check_and_the_peer_agree_with_what_was_planted(kind, maximize):
    for seed in range(2):
        qp = quadratic_program(seed, kind=kind, maximize=maximize)
        sense, wrong = {"maximize": maximize}, qp.x + np.sign(qp.P[np.diag(qp.P) != 0][0]) / 4
        assert check_qp(*qp.arguments, x=qp.x, y_ub=qp.y_ub, y_eq=qp.y_eq, **sense)
        assert check_qp(sparse.csr_array(qp.P), *qp.arguments[1:], x=qp.x, **sense)
        assert check_qp(*qp.arguments, x=wrong, **sense).failed
        assert peers.cross_check_qp(*qp.arguments, x=qp.x, **sense)
        assert not peers.cross_check_qp(*qp.arguments, status="infeasible", **sense)


def test_a_peer_disagrees_with_another_value():
    (opinion,) = peers.cross_check_qp([[2]], [-4], x=[1])
    assert (opinion.outcome, opinion.detail) == ("disagrees", "objective -3, the peer's -4")


def test_every_point_of_a_valley_passes_and_a_slope_along_it_is_seen():
    P = [[1, 1], [1, 1]]
    assert all(check_qp(P, [-2, -2], x=x) for x in ([1, 1], [50, -48]))
    assert check_qp(P, [-2, -2.0000001], x=[1, 1]).failed
    assert check_qp(P, [-2, -2.0000001], x=[1, 1], y_ub=[]).failed


def test_a_large_variable_does_not_excuse_a_small_one():
    assert check_qp(np.eye(2), [-1e9, -1], x=[1e9 + 1, 1])
    assert check_qp(np.eye(2), [-1e9, -1], x=[1e9, 1.01]).failed


@pytest.mark.parametrize(
    ("P", "maximize", "cause"),
    [
        ([[1, 2], [2, 1]], False, "positive semidefinite"),
        ([[0, 1], [1, 0]], False, "positive semidefinite"),
        ([[1e12, 0], [0, -1e-12]], False, "positive semidefinite"),
        ([[1, 0], [0, 1]], True, "negative semidefinite"),
        ([[1, 1], [0, 1]], False, "symmetric"),
        ([[1]], False, "shape"),
    ],
)
def test_what_is_no_convex_program_is_refused(P, maximize, cause):
    with pytest.raises(ValueError, match=cause):
        check_qp(P, [0, 0], x=[0, 0], maximize=maximize)
