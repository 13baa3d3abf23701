from itertools import pairwise

import numpy as np
import pytest

from oracles.conventions import iterates

PATH = [np.array(x) for x in ([3.0, 1.5, -2], [2, 0.25, -1.5], [1.5, 0.5, -0.25], [1.25, 0.1, 0])]


def test_trial_points_and_second_looks_are_no_iterates():
    points = []
    for x, new in pairwise(PATH):
        points += [x, *(x + t * (new - x) for t in (4, 2, 0.5, 1)), x]
    np.testing.assert_allclose(iterates.from_gradients(points, 9, complete=True), PATH)
    np.testing.assert_allclose(iterates.from_gradients(points, 9, complete=False), PATH[:-1])
    assert iterates.trials(points, *PATH[:2]) == pytest.approx([4, 2, 0.5])


def central(x, h):
    return [x + sign * e for e in h * np.eye(len(x)) for sign in (1, -1)]


def forward(x, h):
    return [x, *(x + h * np.eye(len(x)))]


def hessian_first(x, h):
    return [y for centre in central(x, 10 * h) for y in central(centre, h)] + central(x, h)


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("stencil", [central, forward, hessian_first])
def test_finite_differences_show_their_centres(stencil, n):
    points, path = [], [x[:n] for x in PATH]
    for x, new in pairwise(path):
        # A fine search evaluates points twice, and close together.
        search = [x + t * (new - x) for t in (2, 1.001, 1.001, 0.999, 1.001)]
        points += [*stencil(x, 1e-5), *search]
    np.testing.assert_allclose(iterates.centres(points), path[:-1], atol=1e-12)
