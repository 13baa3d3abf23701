import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from oracles import check_scalar_minimum
from oracles.generators.unimodal import KINDS, unimodal


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("at_end", [False, True])
def test_the_limit_is_sharp(kind, at_end):
    for seed in range(3):
        p = unimodal(seed, kind=kind, at_end=at_end)
        assert check_scalar_minimum(p.f, p.a, p.b, minimize_scalar(p.f, bounds=(p.a, p.b)).x)
        assert check_scalar_minimum(p.f, p.a, p.b, p.x + 0.9e-5, tol=1e-5)
        assert check_scalar_minimum(p.f, p.a, p.b, p.x - 1.1e-5, tol=1e-5).failed


@pytest.mark.parametrize(
    ("unit", "origin", "height"), [(1e-20, 0, 1e30), (1e20, 0, 1e-30), (1, 1e9, 1)]
)
def test_units_and_origin_do_not_matter(unit, origin, height):
    problem = lambda t: height * math.cosh((t - origin) / unit - 0.3), origin, origin + unit
    assert check_scalar_minimum(*problem, origin + 0.30001 * unit)
    assert check_scalar_minimum(*problem, origin + 0.301 * unit).failed


def test_a_search_that_left_a_shifted_interval():
    f = np.polynomial.Polynomial([10000, -200, 1])
    assert check_scalar_minimum(f, 99, 101, 100)
    assert check_scalar_minimum(f, 99, 101, 0.76).failed
    # Cancellation makes f level for about 1e-6 around 100.
    assert check_scalar_minimum(f, 99, 101, 100 + 5e-7, tol=1e-9).outcome == "inconclusive"


def test_a_search_that_stopped_on_a_plateau():
    def f(t):
        return t * t if abs(t) < 1 else 100

    assert check_scalar_minimum(f, -1, 1, 0)
    assert all(check_scalar_minimum(f, -1, 5, x).failed for x in (4.24, 1))


def test_every_point_of_a_flat_bottom_passes_but_rounding_makes_none():
    assert all(check_scalar_minimum(lambda t: max(abs(t), 1), -3, 4, x) for x in (-1, 0.2, 1))
    assert check_scalar_minimum(lambda t: max(abs(t), 1), -3, 4, 1.01).failed
    assert check_scalar_minimum(lambda t: 1e20 + t * t, -3, 4, 2).outcome == "inconclusive"


def test_f_may_be_undefined_at_an_end():
    assert check_scalar_minimum(lambda t: t - math.log(t), 0, 5, 1)
    assert check_scalar_minimum(lambda t: t - math.log(t), 0, 5, 0).failed
    with pytest.raises(ValueError, match="a must not exceed b"):
        check_scalar_minimum(abs, 1, 0, 0)
