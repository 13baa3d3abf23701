import copy
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import oracles

ROOT = Path(oracles.__file__).parent.parent
T = np.vstack([np.zeros(3), np.eye(3)])
LP = {"c": [1, 2], "A": [[1, 1]], "b": [1]}
# Each check's problem, and a right answer to it.
CALLS = {
    "check_lp": (LP, {"x": [1, 0], "y": [1]}),
    "check_strong_duality": (LP, {"x": [1, 0]}),
    "check_farkas": ({"A": [[1, 1]], "b": [-1]}, {"y": [-1]}),
    "check_ray": ({"c": [-1, 0], "A": [[1, -1]], "b": [1]}, {"ray": [1, 1], "x": [1, 0]}),
    "check_linprog": ({"c": [-1], "A_ub": [[1]], "b_ub": [1]}, {"x": [1], "y_ub": [-1]}),
    "check_linprog_farkas": ({"c": [1], "A_ub": [[1]], "b_ub": [-1]}, {"y_ub": [-1]}),
    "check_linprog_ray": ({"c": [-1], "A_ub": [[-1]], "b_ub": [1]}, {"ray": [1]}),
    "check_linear_system": ({"A": [[2, 0], [0, 1]], "b": [2, 3]}, {"x": [1, 3]}),
    "check_inverse_hessian": ({"A": [[2]]}, {"H": [[0.5]], "steps": [[1]]}),
    "check_lasso": ({"A": [[1], [1]], "b": [2, 2], "lam": 2}, {"x": [1]}),
    "check_intersection": ({"P": T, "Q": T}, {"point": [0.1, 0.1, 0.1]}),
    "check_separating_plane": ({"P": T, "Q": T + 2}, {"normal": [1, 0, 0], "offset": 1.5}),
    "check_scalar_minimum": ({"f": abs, "a": -1, "b": 2}, {"x": 0}),
    "check_minimum": ({"f": lambda x: x @ x, "grad": lambda x: 2 * x}, {"x": [0, 0]}),
}


def spoiled(value):
    array = np.array(value, float)
    return [array + np.nan, array + np.inf, array[..., None], array + 1j, "text", [[1], [1, 2]]]


@pytest.mark.parametrize("name", CALLS)
def test_a_malformed_answer_fails_and_a_malformed_problem_is_an_error(name):
    check, (problem, answer) = getattr(oracles, name), CALLS[name]
    assert check(**problem, **answer)
    for key, value in answer.items():
        for bad in spoiled(value):
            assert check(**problem, **answer | {key: bad}).failed
    for key, value in problem.items():
        for bad in [3] if callable(value) else spoiled(value):
            with pytest.raises(ValueError, match=f"^{key} "):
                check(**problem | {key: bad}, **answer)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [1e30, 1e160, 1.7e308])
@pytest.mark.parametrize("name", [name for name in CALLS if not re.search("ray|farkas", name)])
def test_a_wild_answer_is_refused_quietly(name, size):
    problem, answer = CALLS[name]
    wild = {key: np.full(np.shape(value), size) for key, value in answer.items()}
    assert not getattr(oracles, name)(**problem, **wild)


@pytest.mark.parametrize("name", CALLS)
def test_arguments_are_left_unchanged(name):
    given = {k: v if callable(v) else np.array(v, float) for d in CALLS[name] for k, v in d.items()}
    before = copy.deepcopy(given)
    getattr(oracles, name)(**given)
    assert all(np.array_equal(given[key], before[key]) for key in given)


def test_importing_is_light():
    code = "import sys, oracles; oracles.peers; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"cvxpy", "hypothesis", "scipy", "reference", "optcheck"} & set(loaded)
    assert not hasattr(oracles, "check_everything")
