import numpy as np
import pytest

from oracles.certificates._residual import fine_residual
from oracles.exact.rational import rationals


@pytest.mark.parametrize("decades", [0, 3, 100])
@pytest.mark.parametrize("n", [1, 7, 255])
def test_the_stated_rounding_covers_the_true_error(n, decades):
    rng = np.random.default_rng(n)
    units = 10 ** rng.uniform(-decades, decades, n)
    A, x = rng.uniform(0.5, 1, (20, n)) * units, rng.uniform(0.5, 1, n) / units
    b = A @ x
    r, noise = fine_residual(A, x, b)
    error = abs(rationals(A) @ rationals(x) - rationals(b) - rationals(r)).astype(float)
    assert (error <= noise).all()
    if not decades:
        assert (noise < 1e-20 * b).all()
