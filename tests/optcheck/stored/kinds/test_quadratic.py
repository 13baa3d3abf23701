import numpy as np
import pytest
from scipy import sparse
from scipy.io import mmwrite

LAB_3 = "certify quadratic A=A.csv b=b.csv x=7/24,13/24,-10/24,14/24,-12/24"


def bfgs(count):
    """Save H and the steps of lab 3's run after this many steps."""
    A, g, H, steps = np.loadtxt("A.csv", delimiter=","), -np.loadtxt("b.csv"), np.eye(5), []
    for _ in range(count):
        d = -H @ g
        s = -(g @ d) / (d @ A @ d) * d
        V = np.eye(5) - np.outer(s, A @ s) / (s @ A @ s)
        g, H = g + A @ s, V @ H @ V.T + np.outer(s, s) / (s @ A @ s)
        steps.append(s)
    np.savetxt("H.txt", H)
    np.savetxt("rows.txt", steps)
    np.savetxt("columns.txt", np.transpose(steps))
    return H


def test_after_n_steps_h_is_the_inverse(run):
    H = bfgs(5)
    run(f"{LAB_3} H=H.txt", 0, "H is the inverse of A (passed)")
    np.savetxt("H.txt", H, "%.4f")
    run(f"{LAB_3} H=H.txt", 1, "Inconclusive", "H is given to 4 decimals")


def test_after_fewer_steps_h_needs_them(run):
    H = bfgs(3)
    run(f"{LAB_3} H=H.txt", 1, "Inconclusive", "3 of 5 directions", "steps=FILE")
    run(f"{LAB_3} H=H.txt steps=rows.txt", 0)
    run(f"{LAB_3} H=H.txt steps=columns.txt", 0, "transposed")
    np.savetxt("H.txt", 1.01 * H)
    run(f"{LAB_3} H=H.txt steps=rows.txt", 1, "Failed")
    run(f"{LAB_3} H=H.txt", 1, "Failed", "holds for no s")


def test_a_rounded_h_after_fewer_steps_is_not_failed(run):
    np.savetxt("H.txt", bfgs(1), "%.4f")
    run(f"{LAB_3} H=H.txt", 1, "Inconclusive")
    run(f"{LAB_3} H=H.txt steps=rows.txt", 1, "Inconclusive")


def test_other_conventions_are_recognised(run):
    run(f"{LAB_3} H=A.csv", 1, "with H inverted")
    run("certify quadratic A=2 b=4 x=-2", 1, "It would pass for ½xᵀAx + bᵀx")


@pytest.mark.parametrize("store", [np.array, sparse.coo_array])
def test_only_a_convex_quadratic_has_a_minimum(run, store):
    for A, code, words in [
        ([[1, 2], [2, 1]], 2, "negative eigenvalue"),
        ([[0, 1], [1, 0]], 2, "negative eigenvalue"),
        ([[3, 0], [1, 2]], 2, "row 1, column 2 is 0 and row 2, column 1 is 1"),
        ([[1.5, 1.5], [1.5, 1.5]], 0, "Passed"),
    ]:
        mmwrite("A.mtx", store(np.array(A, float)))
        run("certify quadratic A=A.mtx b=3,3 x=1,1", code, words)


def test_a_flat_direction_along_which_f_falls_is_no_success(run):
    run("solve quadratic A=[[1,0],[0,0]] b=1,1", 1, "unbounded", "Failed")


def test_public_matrices(run, data_dir):
    for name, n in (("bcsstk01", 48), ("LFAT5", 14)):
        np.savetxt("b.txt", np.ones(n))
        run(f"solve quadratic A={data_dir}/spd/{name}.mtx b=b.txt", 0)
