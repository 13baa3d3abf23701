import math

import pytest

from reference import bracket


@pytest.mark.parametrize("minimiser", [0, 1e-9, 0.025, 0.05, 0.1, 1, 77.7, 1e9])
@pytest.mark.parametrize("step", [1e-12, 0.05, 100])
def test_encloses_the_minimiser_closely(minimiser, step):
    a, b = bracket(lambda t: (t - minimiser) ** 2, step)
    assert 0 <= a <= minimiser <= b <= 4 * minimiser + 3 * step


def test_doubles_the_step():
    # The walk is 0, 1, 3, 7, 15, and f first rises at 15.
    assert bracket(lambda t: abs(t - 6), 1) == (3, 15)


def test_rounding_is_not_mistaken_for_a_rise():
    a, b = bracket(lambda t: 1e12 + (t - 5) ** 2, 1e-9)
    assert a <= 5 <= b


def test_the_edge_of_the_domain_is_a_rise():
    assert bracket(lambda t: -t if t < 2 else math.nan, 1) == (0, 3)


@pytest.mark.parametrize("f", [lambda t: -t, lambda t: 0.0, lambda t: math.exp(-t)])
def test_refuses_a_function_that_never_rises(f):
    with pytest.raises(ValueError, match="f has no minimiser"):
        bracket(f)


def test_refuses_a_step_of_zero():
    with pytest.raises(ValueError, match="step must be positive"):
        bracket(abs, 0)
