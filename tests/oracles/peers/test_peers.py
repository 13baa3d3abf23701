import numpy as np
import pytest
from scipy import sparse

from oracles import peers
from oracles.generators import smooth, unimodal
from oracles.generators.lasso import LASSO_KINDS, lasso
from oracles.generators.lp import linear_program
from oracles.generators.spd import integer_spd
from oracles.generators.tetrahedra import TETRAHEDRA_KINDS, tetrahedra

AGREE, DISAGREE = ["agrees"] * 2, ["disagrees"] * 2


def outcomes(opinions):
    assert [opinion.peer for opinion in opinions] == ["scipy", "cvxpy"]
    return [opinion.outcome for opinion in opinions]


@pytest.mark.parametrize("kind", [*unimodal.SMOOTH_KINDS, "kink", "lopsided", "cusp"])
def test_one_variable(kind):
    p = unimodal.unimodal(0, kind=kind)
    for x, expected in ((p.x, AGREE), (p.x + 0.01, DISAGREE), (np.nan, DISAGREE)):
        opinions = peers.cross_check_scalar_minimum(p.f, p.a, p.b, x, expression=p.expression)
        assert outcomes(opinions) == expected


@pytest.mark.parametrize("kind", smooth.KINDS)
def test_smooth(kind):
    p = smooth.smooth(0, kind=kind)
    for x, expected in ((p.x, AGREE), (p.x + 0.05, DISAGREE)):
        opinions = peers.cross_check_minimum(p.f, p.grad, p.x0, x, expression=p.expression)
        assert outcomes(opinions) == expected


def test_a_peer_that_is_wrong_or_raises_has_failed_and_not_disagreed():
    p = smooth.smooth(0)
    for expression in (None, lambda v: p.expression(v + 1), lambda v: -p.expression(v)):
        opinions = peers.cross_check_minimum(p.f, p.grad, p.x0, p.x, expression=expression)
        assert outcomes(opinions) == ["agrees", "peer failed"]


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_linear_systems(form, unit):
    p = integer_spd(0)
    assert outcomes(peers.cross_check_linear_system(form(unit * p.A), p.b, p.x / unit)) == AGREE
    assert outcomes(peers.cross_check_linear_system(form(unit * p.A), p.b, 0 * p.x)) == DISAGREE


@pytest.mark.parametrize("kind", ["degenerate", "dependent_rows", "infeasible", "unbounded"])
@pytest.mark.parametrize("maximize", [False, True])
def test_lp_statuses(kind, maximize):
    lp = linear_program(1, kind=kind, maximize=maximize)
    for status in ("optimal", "infeasible", "unbounded"):
        opinions = peers.cross_check_lp(lp.c, lp.A, lp.b, lp.x, status=status, maximize=maximize)
        assert outcomes(opinions) == (AGREE if status == lp.status else DISAGREE)


def test_lp_values_are_compared_and_minimisers_are_not():
    for x, expected in (([1, 0], AGREE), ([0, 1], AGREE), ([0.5, 0.4], DISAGREE)):
        assert outcomes(peers.cross_check_linprog([-1, -1], [[1, 1]], [1], x=x)) == expected
    with pytest.raises(ValueError, match="status"):
        peers.cross_check_lp([1], [[1]], [1], status="stalled")


@pytest.mark.parametrize("kind", TETRAHEDRA_KINDS)
def test_tetrahedra(kind):
    pair = tetrahedra(0, kind=kind)
    wrong = None if pair.intersect else pair.P[0]
    assert outcomes(peers.cross_check_intersection(pair.P, pair.Q, pair.point)) == AGREE
    assert outcomes(peers.cross_check_intersection(pair.P, pair.Q, wrong)) == DISAGREE


@pytest.mark.parametrize("seed", range(10))
def test_tetrahedra_that_are_flattened_at_a_slant(seed):
    pair = tetrahedra(seed, kind="barely_apart", gap=2.0**-10)
    squeeze = np.array([[1, 0, 1], [0, 1, 1], [0, 0, 2.0**-22]])
    assert (
        outcomes(peers.cross_check_intersection(pair.P @ squeeze, pair.Q @ squeeze, None)) == AGREE
    )


@pytest.mark.parametrize("kind", LASSO_KINDS)
def test_lasso(kind):
    p = lasso(0, kind=kind)
    assert outcomes(peers.cross_check_lasso(p.A, p.b, p.lam, p.x)) == AGREE
    assert outcomes(peers.cross_check_lasso(p.A, p.b, p.lam, p.x + 0.02)) == DISAGREE
