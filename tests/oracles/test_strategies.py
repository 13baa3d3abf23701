import numpy as np
import pytest
from hypothesis import find, given, settings

import oracles
from oracles import strategies

few = settings(max_examples=25)


@few
@given(
    strategies.integer_spd_systems() | strategies.spd_systems() | strategies.diagonal_spd_systems()
)
def test_systems_come_with_their_solution(system):
    assert np.array_equal(system.A @ system.x, system.b)
    assert system.eigenvalues[0] > 0


@few
@given(strategies.smooth_problems(n=3))
def test_smooth_problems_come_with_their_minimiser(problem):
    assert oracles.check_minimum(problem.f, problem.grad, problem.x, hess=problem.hess)
    assert not oracles.check_minimum(problem.f, problem.grad, problem.x0)


@few
@given(strategies.classic_problems() | strategies.logistic_problems())
def test_known_problems_come_with_a_minimiser(problem):
    assert np.linalg.norm(problem.grad(problem.x)) < 1e-9
    assert problem.f(problem.x0) >= problem.minimum


@few
@given(strategies.unimodal_problems())
def test_unimodal_problems_come_with_their_minimiser(problem):
    assert problem.f(problem.x) <= min(map(problem.f, np.linspace(problem.a, problem.b, 50)))


@few
@given(strategies.linear_programs(kind="degenerate", maximize=True))
def test_programs_come_with_their_proof(lp):
    assert oracles.check_lp(lp.c, lp.A, lp.b, lp.x, lp.y, maximize=True)


@few
@given(strategies.tetrahedron_pairs())
def test_pairs_come_with_their_verdict(pair):
    assert oracles.exact.tetrahedra_meet(pair.P, pair.Q) == pair.intersect


@few
@given(strategies.lasso_problems())
def test_lasso_problems_come_with_their_minimiser(problem):
    assert oracles.check_lasso(problem.A, problem.b, problem.lam, problem.x)


def test_a_failing_program_shrinks_to_one_row_of_small_numbers():
    lp = find(strategies.linear_programs(kind="optimal"), lambda lp: lp.value != 0)
    assert lp.A.shape == (1, 3)
    assert max(abs(lp.A).max(), abs(lp.c).max()) <= 4


def test_a_failed_assertion_names_the_measure():
    @given(strategies.integer_spd_systems())
    def test_returning_b(system):
        assert oracles.check_linear_system(system.A, system.b, system.b)

    with pytest.raises(AssertionError, match=r"failed: .* exceeds"):
        test_returning_b()
