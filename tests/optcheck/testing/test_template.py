from types import SimpleNamespace

import numpy as np
import pytest

from optcheck.testing._template import from_namespaces
from oracles.suites import get_task

DESCENT = [function.signature for function in get_task("course-descent").functions]
BOWL = SimpleNamespace(func=lambda x: x @ x, grad=lambda x: 2 * x, hess=lambda x: 2 * np.eye(2))
REST = "line_search_options=None, trace=False, display=False"


def solver_of(source):
    exec(source, namespace := {"__name__": "optimization"})
    return from_namespaces(DESCENT, [namespace])


@pytest.mark.parametrize(
    ("parameters", "expected", "deviation"),
    [
        (f"oracle, x_0, tolerance=1e-5, max_iter=9, {REST}", (0.5, 7), None),
        (f"f, start, max_iter=9, tolerance=1e-5, {REST}", (0.5, 7), None),
        (f"oracle, x_0, max_iter=9, eps=0.1, {REST}", (0.5, 7), "takes tolerance as eps"),
        (f"oracle, x_0, tolerance=1e-5, passes=100, {REST}", (0.5, 7), "max_iter as passes"),
        (f"oracle, x_0, tolerance=1e-5, shrink=0.8, {REST}", (0.5, 0.8), "takes no max_iter"),
        (f"x_0, oracle, tolerance=1e-5, max_iter=9, {REST}", (0.5, 7), "in other places"),
    ],
)
def test_keywords_reach_the_parameter_that_they_mean(parameters, expected, deviation):
    solver = solver_of(f"def newton({parameters}): return tuple(locals().values())[2:4]")
    received = solver("newton", BOWL, np.ones(2), {"tolerance": 0.5, "max_iter": 7})
    assert sorted(received) == sorted(expected)
    assert [deviation in text for text in solver.deviations] == [True] * bool(deviation)


def test_the_oracle_descends_from_the_students_base_and_has_the_familys_methods():
    solver = solver_of("""
class BaseSmoothOracle:
    def func(self, x): raise NotImplementedError
def newton(oracle, x, **options):
    assert issubclass(type(oracle), BaseSmoothOracle)
    return (oracle.func_directional(x, -x, 3), oracle.grad_directional(x, -x, 3),
            oracle.hess_vec(x, x)[0], oracle.minimize_directional(x, -x / 4))
""")
    assert solver("newton", BOWL, np.ones(2), {}) == pytest.approx((8, 8, 2, 4))
    assert "from optimization import BaseSmoothOracle" in solver.setup


def test_modules_without_any_of_the_functions_are_refused():
    with pytest.raises(LookupError, match="gradient_descent"):
        solver_of("def descend(): pass")
