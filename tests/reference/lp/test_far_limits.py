import numpy as np
import pytest

import reference
from optcheck.readers.mps import read_mps
from oracles import check_linprog, check_linprog_farkas

CHAIN = [0, 0, -4], [[-1, 4, 0], [0, -1, 2]], [0, 0]


@pytest.mark.parametrize("idle", [1e7, 1e11, 1e19])
def test_idle_bounds_and_rows_cost_no_step(idle):
    plain = reference.linprog(*CHAIN, bounds=[(0, 1000), (0, None), (0, None)])
    problem = CHAIN[0], [[1, 1, 1], *CHAIN[1]], [idle, 0, 0]
    bounds = [(0, 1000), (0, idle), (0, 3 * idle)]
    result = reference.linprog(*problem, bounds=bounds)
    assert result.nit == plain.nit
    assert check_linprog(*problem, bounds=bounds, result=result)


def test_a_far_limit_that_binds_comes_back():
    problem = {"c": [-1, -1, -1], "A_ub": [[0, 0, 1]], "b_ub": [1e12]}
    problem["bounds"] = [(0, 1), (0, 1e6), (0, None)]
    result = reference.linprog(**problem, history=True)
    assert result.x == pytest.approx([1, 1e6, 1e12])
    assert check_linprog(**problem, result=result)
    assert len(result.history) == result.nit + 1
    short = reference.linprog(**problem, max_iter=2)
    assert (short.status, short.nit) == ("max_iterations", 2)


def test_a_farkas_vector_has_an_entry_for_a_row_that_was_left_out():
    problem = [1], [[1], [1]], [1e12, -1]
    assert check_linprog_farkas(*problem, y_ub=reference.linprog(*problem).farkas.ub)


def test_a_netlib_program_with_idle_bounds(data_dir):
    *rows, bounds = read_mps(data_dir / "netlib" / "scorpion.mps").arguments
    result = reference.linprog(*rows, np.clip(bounds, -1e11, 1e11))
    assert result.fun == pytest.approx(1878.1248227381066)
    assert result.nit == reference.linprog(*rows, bounds).nit
