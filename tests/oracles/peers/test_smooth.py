import numpy as np
import pytest

from oracles.generators.smooth import SmoothProblem
from oracles.peers import cross_check_minimum


@pytest.mark.parametrize("kind", ["quadratic", "quartic"])
def test_a_start_at_the_minimiser_leaves_the_peer_its_own_error(kind):
    off, x = -2.152102049391989e-16, np.ones(2)
    p = SmoothProblem(kind, np.array([[1 - 3e-16, off], [off, 1 - 2e-16]]), x, x)

    def outcome(answer):
        return cross_check_minimum(p.f, p.grad, p.x0, answer, expression=p.expression)[1].outcome

    assert outcome(x) == "agrees"
    assert outcome(x + 1e-3) == "disagrees"


def test_a_lower_valley_is_still_a_disagreement():
    f, grad = (lambda x: (x @ x - 1) ** 2 + x[0] / 4), (lambda x: 4 * x * (x @ x - 1) + 1 / 4)
    assert cross_check_minimum(f, grad, [0.95], [-1.03])[0].outcome == "disagrees"
