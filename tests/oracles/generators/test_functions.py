import pickle

import cvxpy as cp
import numpy as np
import pytest

from oracles import check_gradient, check_hessian
from oracles.generators import smooth, unimodal

from .extremes import sources


@pytest.mark.parametrize("kind", smooth.KINDS)
def test_smooth_functions_have_their_derivatives_and_minimiser(kind):
    for seed in sources(5):
        p = smooth.smooth(seed, kind=kind)
        assert not p.grad(p.x).any()
        assert p.f(p.x0) > p.minimum
        assert np.linalg.eigvalsh(p.hess(p.x0))[0] > 0.99
        assert check_gradient(p.f, p.grad, p.x0)
        assert check_hessian(p.grad, p.hess, p.x0)
        assert p.expression(cp.Constant(p.x0)).value == pytest.approx(p.f(p.x0))


@pytest.mark.parametrize("kind", unimodal.KINDS)
@pytest.mark.parametrize("at_end", [False, True])
def test_unimodal_functions_fall_and_then_rise(kind, at_end):
    for seed in sources(15):
        p = unimodal.unimodal(seed, kind=kind, at_end=at_end)
        assert (p.x in (p.a, p.b)) == at_end
        for end in {p.a, p.b} - {p.x}:
            assert (np.diff([p.f(t) for t in np.linspace(p.x, end, 20)]) > 0).all()
            assert p.f(p.x + np.sign(end - p.x) * max(2 * p.resolution, 1e-14)) > p.f(p.x)


def test_a_formula_survives_pickling_and_its_source_is_the_function():
    f = unimodal.UnimodalProblem("hyperbola", -5, 5, centre=-2, scale=3, offset=-1).f
    assert f(0) == pytest.approx(3 * 5**0.5 - 1)
    assert pickle.loads(pickle.dumps(f))(0) == eval(repr(f), {"np": np})(0) == f(0)
