import math

import numpy as np
import pytest

import reference
from tests.reference.problems import SEARCHES, Counted

each_search = pytest.mark.parametrize("search", SEARCHES)

SHAPES = {
    "parabola": lambda z: z * z,
    "kink": abs,
    "lopsided kink": lambda z: max(z, -1000 * z),
    "cusp": lambda z: math.sqrt(abs(z)),
    "flat bottom": lambda z: z**6,
    "well": lambda z: -1 / (1 + z * z),
    "exponential": lambda z: math.exp(z) - z,
}


@each_search
@pytest.mark.parametrize("shape", SHAPES)
def test_ends_within_tol_of_the_minimiser(search, shape):
    rng = np.random.default_rng(0)
    for centre in (0.0, -3.0, 1000.0):
        for tol in (1e-1, 1e-3, 1e-6):
            left, right = 10 ** rng.uniform(-2, 1, 2)
            f = Counted(lambda x, centre=centre: SHAPES[shape](x - centre))
            result = search(f, centre - left, centre + right, tol)
            assert result.converged
            assert abs(result.x - centre) <= tol
            assert result.nfev == len(f.calls)
            assert all(centre - left < x < centre + right for x in f.calls)
            assert result.fun == f(result.x)


@each_search
@pytest.mark.parametrize(("slope", "end"), [(1, 2), (-1, 5)])
def test_finds_a_minimiser_at_an_end(search, slope, end):
    assert search(lambda x: slope * x, 2, 5, 1e-7).x == pytest.approx(end, abs=1e-7)


@each_search
@pytest.mark.parametrize("unit", [1e-100, 1e-8, 1e8, 1e100])
def test_units_do_not_matter(search, unit):
    result = search(lambda x: (x / unit - 0.3) ** 2, 0, unit, 1e-7 * unit)
    assert result.converged
    assert result.x / unit == pytest.approx(0.3, abs=1e-7)


@each_search
def test_an_interval_far_from_zero(search):
    # The expanded polynomial is rounded to 2e-12, which hides moves below about 1e-6.
    result = search(lambda x: 10000 - 200 * x + x * x, 99, 101, 1e-5)
    assert result.x == pytest.approx(100, abs=1e-5)
    assert result.fun == pytest.approx(0, abs=1e-10)


@each_search
def test_equal_values_at_both_ends_do_not_mislead(search):
    result = search(lambda x: x * x if -1 < x < 1 else 100, -1, 1)
    assert result.converged
    assert abs(result.x) <= 1e-8


@each_search
def test_nan_counts_as_high(search):
    assert search(lambda x: (x - 1) ** 2 if x < 2 else math.nan, 0, 9).x == pytest.approx(1)


@each_search
@pytest.mark.parametrize(
    ("value", "status"), [(1.0, "stalled"), (math.nan, "diverged"), (-math.inf, "unbounded")]
)
def test_values_that_locate_nothing_are_not_convergence(search, value, status):
    assert search(lambda x: value, 0, 1).status == status


@each_search
def test_stalls_at_the_spacing_of_the_numbers(search):
    result = search(lambda x: abs(x - 1.1), 1, 2, tol=0)
    assert result.status == "stalled"
    assert abs(result.x - 1.1) <= 2 * math.ulp(1.1)


@each_search
@pytest.mark.parametrize("max_iter", [0, 1, 5])
def test_max_iter_bounds_the_rounds(search, max_iter):
    result = search(lambda x: abs(x - 0.3), 0, 1, max_iter=max_iter, history=True)
    assert (result.status, result.nit) == ("max_iterations", max_iter)
    assert len(result.history) == max_iter + 1
    assert all(abs(entry.x - 0.3) <= entry.error for entry in result.history)


@each_search
def test_an_interval_of_one_point(search):
    result = search(abs, 2, 2)
    assert (result.x, result.status, result.nit) == (2, "converged", 0)


@pytest.mark.parametrize(
    ("search", "rate", "evaluations"),
    [(reference.golden_section, (math.sqrt(5) - 1) / 2, 1), (reference.dichotomy, 0.52, 2)],
)
def test_each_round_shrinks_the_interval_as_documented(search, rate, evaluations):
    result = search(lambda x: abs(x - 0.3), 0, 1, 1e-6, history=True)
    errors = np.array([entry.error for entry in result.history])
    assert errors[2:] / errors[1:-1] == pytest.approx(rate)
    assert result.nfev == 1 + evaluations * result.nit


def test_fibonacci_resolves_89_cells_in_nine_evaluations():
    for minimiser in np.linspace(0.1, 88.9, 30):
        result = reference.fibonacci(lambda x, m=minimiser: abs(x - m), 0, 89, 1 + 1e-9)
        assert result.nfev == 9
        assert abs(result.x - minimiser) <= 1


@pytest.mark.parametrize("search", [reference.parabolic, reference.brent])
def test_interpolation_beats_golden_section_on_a_smooth_function(search):
    def f(x):
        return math.exp(x) - 2 * x

    assert search(f, 0, 2, 1e-7).nfev < 0.6 * reference.golden_section(f, 0, 2, 1e-7).nfev


@each_search
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"a": 2}, "must have a ≤ b"),
        ({"a": math.nan}, "a contains NaN"),
        ({"b": math.inf}, "b contains infinity"),
        ({"b": [1, 2]}, "b must be one number"),
        ({"tol": -1}, "tol must not be negative"),
        ({"f": 3}, "f must be a function"),
        ({"f": lambda x: None}, "f must return real numbers"),
    ],
)
def test_bad_arguments_are_named(search, change, message):
    with pytest.raises(ValueError, match=message):
        search(**{"f": abs, "a": 0, "b": 1} | change)
