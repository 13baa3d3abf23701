import math

import numpy as np
import pytest

import reference


def f(x):
    return x @ x


def grad(x):
    return 2 * x


@pytest.mark.parametrize(("factor", "step"), [(0.5, 0.125), (0.1, 0.1)])
def test_armijo_takes_the_first_power_of_its_factor_that_lowers_f_enough(factor, step):
    assert reference.armijo(f, grad, [1, 2], [-5, -10], 0.4, factor=factor) == step


@pytest.mark.parametrize("best", [1e-9, 0.3, 1e9])
def test_wolfe_closes_in_on_the_minimiser_at_any_distance(best):
    d = -np.array([1, 2]) / best
    assert reference.wolfe(f, grad, [1, 2], d, 1e-4, 0.01) == pytest.approx(best, rel=0.01)


def test_wolfe_says_when_f_falls_for_ever():
    assert reference.wolfe(np.sum, np.ones_like, [0, 0], [-1, 0]) == math.inf


@pytest.mark.parametrize("search", [reference.armijo, reference.wolfe])
def test_a_wrong_gradient_gives_no_step(search):
    assert search(f, lambda x: -2 * x, [1, 2], [1, 2]) < 1e-15


@pytest.mark.parametrize("search", [reference.armijo, reference.wolfe])
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"d": [1, 2]}, "d must point downhill"),
        ({"d": [1]}, "d must have 2 entries"),
        ({"c1": 1}, "c1 must lie strictly between"),
        ({"f": lambda x: math.nan}, "f must be finite at x"),
        ({"grad": lambda x: x / 0}, "grad must be finite at x"),
    ],
)
def test_a_bad_argument_is_named(search, changes, words):
    with pytest.raises(ValueError, match=words):
        search(**{"f": f, "grad": grad, "x": [1, 2], "d": [-1, -1]} | changes)
