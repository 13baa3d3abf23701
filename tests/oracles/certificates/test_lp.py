import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

from optcheck.readers.mps import read_mps
from oracles import (
    check_farkas,
    check_linprog,
    check_linprog_farkas,
    check_linprog_ray,
    check_lp,
    check_ray,
    check_strong_duality,
)
from oracles.certificates.lp.program import standard_form
from oracles.certificates.lp.quick_pass import quick_pass
from oracles.generators.lp import linear_program

SOLVABLE = ["optimal", "degenerate", "dependent_rows", "no_interior"]


def in_other_units(lp, seed):
    """The program, and the factors that convert x and y."""
    rng = np.random.default_rng(seed)
    rows, columns, cost = (10 ** rng.uniform(-9, 9, size) for size in (*lp.A.shape, None))
    data = cost * lp.c * columns, rows[:, None] * lp.A * columns, rows * lp.b
    return data, 1 / columns, cost / rows


def by_interior_point(lp):
    x = cp.Variable(len(lp.c))
    rows = lp.A @ x == lp.b
    cp.Problem(cp.Minimize(lp.c @ x), [rows, x >= 0]).solve(solver=cp.CLARABEL)
    return x.value, -rows.dual_value


@pytest.mark.parametrize("kind", SOLVABLE)
def test_good_answers_pass_in_any_units(kind):
    for seed in range(12):
        lp = linear_program(seed, kind=kind)
        x, y = by_interior_point(lp)
        assert check_lp(lp.c, lp.A, lp.b, x, y)
        assert check_lp(-lp.c, sparse.csr_array(lp.A), lp.b, x, -y, maximize=True)
        data, to_x, to_y = in_other_units(lp, seed)
        assert check_strong_duality(*data, lp.x * to_x)
        if lp.b.any():  # otherwise nothing in the data says how small an error in x is
            assert check_lp(*data, x * to_x, y * to_y)
            assert check_lp(*data, x * to_x)


def test_wrong_answers_fail_in_any_units():
    for seed in range(25):
        lp = linear_program(seed, kind="optimal")
        data, to_x, to_y = in_other_units(lp, seed)
        idle = lp.x.argmin()
        edge = np.eye(len(lp.x))[idle]
        edge[lp.x > 0] = -np.linalg.solve(lp.A[:, lp.x > 0], lp.A[:, idle])
        edge /= 100 * np.abs(edge).max()
        for x in (lp.x + edge, lp.x - edge, 1.001 * lp.x, 0 * lp.x):
            assert check_lp(*data, x * to_x, lp.y * to_y).failed
            assert check_lp(*data, x * to_x).failed
        assert check_strong_duality(*data, (lp.x + edge) * to_x).failed
        assert check_lp(*data, lp.x * to_x, (lp.y + 0.01) * to_y).failed


def test_large_terms_excuse_nothing():
    assert check_lp([1, -1], [[1, -1]], [1], [1e9, 1e9], [1]).failed
    assert not check_lp([1, -1], [[1, -1]], [1], [1e18, 1e18], [1])
    assert not check_lp([1, 2], [[1, 1], [1, 1]], [1, 1], [0, 1], [1e9 + 1, -1e9])
    assert check_lp([1e9, 1, 2], [[1, 0, 0], [0, 1, 1]], [1, 1], [1, 0, 1]).failed
    assert check_linprog([1], bounds=(1e9, 1e9 + 1), x=[1e9 + 1]).failed
    assert check_linprog([1], bounds=(1e9, 1e9 + 1), x=[1e9])
    loose = {"A_ub": [[-1, -1]], "b_ub": [-1], "bounds": (0, 1e30)}
    assert check_linprog([1, 2], **loose, x=[1, 0], y_ub=[-1 - 1e-12])
    assert check_linprog([1, 2], **loose, x=[1.01, -0.01]).failed


def test_zero_data():
    assert check_lp([1, 1], [[1, -1]], [0], [1e-10, 2e-10], [0])
    assert check_lp([1e-12, 1e-12], [[1, -1]], [0], [1, 1], [0]).failed
    assert check_lp([0, 0], [[1, 1]], [1], [0.3, 0.7], [1e-10])
    assert check_lp([0, 0], [[1, 1]], [1], [0.3, 0.8]).failed
    assert check_lp([1], [[0]], [1e-20], [0], [0]).failed
    assert check_lp([1, 0], np.zeros((0, 2)), [], [0, 5])


def test_an_explicit_tolerance_is_absolute():
    problem = [1, 2], [[1, 1]], [1]
    assert check_lp(*problem, [0.999, 0.001], [1], tol=1e-2)
    assert check_lp(*problem, [0.999, 0.001], [1], tol=1e-4)["duality gap"].failed
    assert check_lp(*problem, [1, 0], [1], tol=1e-18).outcome == "inconclusive"
    with pytest.raises(ValueError, match="tol"):
        check_lp(*problem, [1, 0], tol=-1)


def test_the_tetrahedra_lab():
    P, Q = [[2, 9, 5, 2], [6, 7, 4, 4], [5, 6, 9, 4]], [[9, 4, 6, 7], [7, 3, 6, 2], [3, 4, 10, 10]]
    A = np.vstack([np.hstack([P, np.negative(Q)]), np.repeat(np.eye(2), 4, axis=1)])
    problem = np.arange(1, 9), A, [0, 0, 0, 1, 1]
    x, y = np.array([0, 25, 122, 0, 0, 37, 83, 27]) / 147, np.array([-9, 3, -2, 114, 91]) / 21
    assert check_lp(*problem, x, y, maximize=True)
    assert check_lp(*problem, x).failed
    proof = check_lp(*problem, x, maximize=True, exact=True)
    assert proof
    assert proof.notes == ("the optimum is exactly 205/21",)
    assert check_lp(*problem, x, exact=True)["distance from the exact optimum"].failed


def test_a_multiplier_with_the_other_sign_convention_fails():
    assert check_lp([1, 2], [[1, 1]], [1], [1, 0], [1])
    assert check_lp([1, 2], [[1, 1]], [1], [1, 0], [-1]).failed


def test_farkas_vectors():
    for seed in range(20):
        lp = linear_program(seed, kind="infeasible")
        (_, A, b), _, to_y = in_other_units(lp, seed)
        assert check_farkas(A, b, lp.farkas * to_y)
        assert check_farkas(A, b, by_interior_point(lp)[1] * to_y)
        assert check_farkas(A, b, -lp.farkas * to_y).failed
        assert check_farkas(A, b, 0 * to_y).failed
        assert not check_farkas(A, A @ (1 / np.abs(A).sum(axis=0)), lp.farkas * to_y)


def test_a_program_that_is_feasible_only_far_away_has_no_farkas_vector():
    assert check_farkas([[1, -1e-12, 0], [0, 1, -1]], [-1, 1], [-1, 0]).failed
    assert not check_farkas([[1, -1], [-1, 1 + 1e-9]], [1, -1 + 1e-9], [1, 1])


def test_rays():
    for seed in range(12):
        lp = linear_program(seed, kind="unbounded")
        data, to_x, _ = in_other_units(lp, seed)
        assert check_ray(*data, lp.ray * to_x, x=lp.x * to_x)
        assert check_ray(*data, (lp.ray + 1e-10) * to_x)
        assert check_ray(*data, lp.ray * to_x, maximize=True).failed
        assert check_ray(*data, -lp.ray * to_x, maximize=True).failed
        assert check_lp(*data, lp.x * to_x).failed
        both = linear_program(seed, kind="both_infeasible")
        assert check_ray(both.c, both.A, both.b, both.ray).failed


def test_an_unbounded_program_that_was_called_infeasible():
    c, A, b = [1, 0, -1], [[1, 1, -1]], [-1]
    assert check_ray(c, A, b, [0, 1, 1], x=[0, 0, 1])
    assert check_ray(c, A, b, [0, 1, 2]).failed
    assert all(check_farkas(A, b, [y]).failed for y in (1, -1))


def test_a_transport_problem_with_a_redundant_row():
    A = np.vstack([np.tile(np.eye(3), 3), np.repeat(np.eye(3), 3, axis=1)])
    c, b = [20, 14, 17, 15, 12, 12, 12, 10, 11], [7000, 12400, 7100, 13700, 5800, 7000]
    assert check_lp(c, A, b, [0, 12400, 1300, 0, 0, 5800, 7000, 0, 0], exact=True)
    assert not check_farkas(A, b, [1, 1, 1, -1, -1, -1])


def test_a_point_that_breaks_inequalities():
    A = [
        [22714, 1008, 13380, -2713.5, -1116],
        [-4986, -1092, -31220, 17386.5, 684],
        [-4986, 0, 0, -2713.5, 0],
        [22714, 0, 0, 17386.5, 0],
    ]
    problem = {"c": -np.ones(5), "A_ub": A, "b_ub": np.zeros(4), "bounds": (0, 1)}
    assert check_linprog(**problem, x=[0, 1, 9 / 1115, 0, 1])
    assert check_linprog(**problem, x=np.ones(5))["primal residual"].failed
    assert check_linprog(**problem, x=[0, 1, 0, 0, 1]).failed


def test_a_point_just_outside_a_hull():
    vertices = [
        [0.656013, 0.799693, 1.54842, 1.12977, 1.05679, 1, 0, 0, 0],
        [-0.365063, 0.50039, -0.321544, -0.271752, 0.506714, 0, 1, 0, 0],
        [-0.983576, -1.32221, -1.81128, -1.74754, -0.583986, 0, 0, 0, 0],
        [1.11294, 0.327986, 0.949596, 1.24775, -0.627243, 0, 0, 1, 0],
        [0.579682, 0.694136, 0.634807, 0.641763, 0.647723, 0, 0, 0, 1],
    ]
    A = np.vstack([vertices, np.ones(9)])
    b = [0.917113, 0.270876, -0.395955, -0.196867, 0.404834, 1]
    nearest = linprog(np.arange(21) > 8, A_eq=np.hstack([A, np.eye(6), -np.eye(6)]), b_eq=b)
    assert check_farkas(A, b, nearest.eqlin.marginals)
    assert check_lp(np.zeros(9), A, b, nearest.x[:9], exact=True).failed


def test_general_form_follows_scipy():
    bounds = [(None, None), (-3, None), (None, 2), (1, 1)]
    problem = [-1, 4, -1, 1], [[-3, 1, 0, 0], [1, 2, 0, 0]], [6, 4], [[0, 1, 1, 1]], [-1], bounds
    found = linprog(*problem)
    y_ub, y_eq = found.ineqlin.marginals, found.eqlin.marginals
    assert check_linprog(*problem, x=found.x, y_ub=y_ub, y_eq=y_eq)
    assert check_linprog(*problem, x=found.x, y_ub=y_ub, y_eq=y_eq, tol=1e-9)
    assert check_linprog(*problem, x=found.x, y_ub=-y_ub, y_eq=y_eq).failed
    assert check_linprog(*problem, x=found.x, y_ub=y_ub).failed
    assert check_linprog(*problem, x=found.x - [1, 0, 0, 0]).failed
    with pytest.raises(ValueError, match="bounds"):
        check_linprog([1, 1], bounds=[(0, 1)] * 3, x=[0, 0])


def test_general_proofs_use_the_bounds():
    rows = {"A_ub": [[-1, -1]], "b_ub": [-3]}
    assert check_linprog_farkas([0, 0], **rows, bounds=(0, 1), y_ub=[-1])
    assert check_linprog_farkas([0, 0], **rows, bounds=(0, 2), y_ub=[-1]).failed
    assert check_linprog_farkas([0, 0], **rows, bounds=(2, 5), y_ub=[1]).failed
    assert check_linprog_farkas([0, 0], bounds=(2, 1))
    assert check_linprog_ray([1, 0], **rows, bounds=(None, None), ray=[-1, 2])
    assert check_linprog_ray([1, 0], **rows, ray=[-1, 2]).failed


def test_netlib_answers(data_dir):
    for path in sorted((data_dir / "netlib").glob("*.mps")):
        model = read_mps(path)
        problem = model.c, model.A_ub, model.b_ub, model.A_eq, model.b_eq, model.bounds
        found = linprog(*problem)
        y = {"y_ub": found.ineqlin.marginals, "y_eq": found.eqlin.marginals}
        assert check_linprog(*problem, x=found.x, **y), path.name
        assert check_linprog(*problem, x=found.x), path.name
        assert check_linprog(*problem, x=1.001 * found.x, **y).failed, path.name


def test_dust_in_a_column_without_terms_needs_no_closer_look():
    A = [[1, 1, 1, 0, 1], [1, 0, 2, 1, 0], [0, 1, 1, 1, 3]]
    lp = standard_form([1, 1, 1, 0, 2], A, [6, 7, 5])
    x = np.array([1, 2, 3, 0, 0.0])
    with np.errstate(all="ignore"):
        assert quick_pass(lp, x, np.array([1, 1e-10, 1e-10]))
        assert quick_pass(lp, x, np.array([1, 1e-4, 1e-4])) is None
