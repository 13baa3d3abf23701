import json
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

A, B = [[2, 0], [0, 4]], [2, 2]


def test_a_named_value_overrides_a_file_of_many_wherever_it_stands(run):
    savemat("lab.mat", {"A": A, "b": B, "x": [9, 9], "x_cg": [1, 0.5], "notes": "mine"})
    run("certify quadratic lab.mat", 1, "Not used from lab.mat: x_cg, notes")
    run("certify quadratic lab.mat x=1,0.5", 0)
    run("certify quadratic x=lab.mat:x_cg lab.mat", 0, "from lab.mat:x_cg")
    run("certify quadratic lab.mat x=lab.mat:xcg", 2, "has no xcg, only A, b, x, x_cg, notes")


def test_fields_aliases_and_the_only_variable(run):
    Path("lab.json").write_text(json.dumps({"in": {"A": A, "b": B, "lambda": 8}}))
    np.savez("answer.npz", np.zeros(2))
    run("certify lasso lab.json x=answer.npz", 0, "lab.json:in.lambda", "answer.npz:arr_0")


def test_two_candidates_for_a_name_are_refused(run):
    savemat("lab.mat", {"A": A, "b": B, "cg": {"x": [1, 0.5]}, "bfgs": {"x": [9, 9]}})
    run("certify quadratic lab.mat", 2, "cg.x and bfgs.x could each be x")
    run("certify quadratic lab.mat x=lab.mat:cg.x", 0)
    run("solve quadratic lab.mat", 0)


def test_a_missing_name_lists_what_is_needed_and_what_is_there(run):
    np.savez("lab.npz", A=A, rhs=B)
    run("solve quadratic lab.npz", 2, "b is missing", "takes A and b", "lab.npz has A, rhs")


def test_constraints_of_another_form_are_not_overlooked(run):
    savemat("lab.mat", {"c": B, "A": A, "b": B, "ub": B})
    run("solve lp lab.mat", 2, "has ub, but c, A and b mean Ax = b")


@pytest.mark.parametrize(("typed", "read"), [("5", 5), ("0,5", 0.5), ("1e-2", 0.01), ("1/4", 0.25)])
def test_a_number_in_place(run, typed, read):
    run(f"solve lasso samples.libsvm lam={typed}", 0, f"lam: {read:g}, from the command line")


@pytest.mark.parametrize("typed", ["2,0;0,4", "[2 0; 0 4]", "[[2,0],[0,4]]"])
def test_a_matrix_in_place(run, typed):
    run(f"solve lasso 'A={typed}' b=2,2 lam=0", 0, "x = 1  0.5")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("certify quadratic A=A.csv b=b.csv z=x.txt", "no value called 'z'. Its names are A, b, x"),
        ("certify quadratic A=A.csv b=b.csv b=b.csv", "b is given twice"),
        ("certify quadratic A=A.csv b=b.csv x=absent.csv", "absent.csv: cannot be read"),
        ("certify quadratic A = A.csv", "no space around ="),
        ("certify quadratic A.csv b.csv", "write NAME=A.csv"),
        ("certify quadratic A=A.csv b=b.csv x=none", "x is empty"),
        ("solve quadratic A=A.csv b=b.csv x=x.txt", "use `optcheck certify`"),
        ("solve quadratic A=A.csv b=b.csv --maximize", "is for the kind lp"),
        ("solve quadratic A=A.csv b=b.csv --tol nan", "not a positive number"),
        ("solve quadratic A=A.csv b=1,2", "b must be a row or column of length 5, since A (A.csv)"),
        ("solve quadratic A=A.csv b=1,2,nan,4,5", "row 1, column 3 is nan"),
        ("solve lasso A=1e300 b=1 lam=1", "must be within ±1e+100"),
        ("certify quadratic A=[[3.1,3.1],[3.1,3.1]] b=0,0 x=0,0 H=[[1,0],[0,1]]", "is singular"),
        ("solve quadratic A=b.csv b=b.csv", "A must be square, but it is 5 × 1"),
        ("solve lp c=1,2,3 A=[[1,2],[3,4],[5,6]] b=1,2", "if A were transposed"),
        ("solve lasso samples.libsvm lam=-1", "must not be negative"),
        ("solve lasso samples.libsvm lam=1,000", "may be 1000 or 1"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(run, command, message):
    run(command, 2, message)


def test_another_value_settles_a_doubt(run):
    Path("a.csv").write_text("1,5\n2,5\n")
    run("solve lasso A=a.csv b=3,5 lam=0", 2, "no other value settles it")
    run("certify lasso A=a.csv b=3,5 lam=0 x=2", 0, "2 × 1, from a.csv (decimal commas)")


def test_a_small_file_cannot_declare_a_huge_problem(run):
    header = "%%MatrixMarket matrix coordinate real general\n"
    Path("a.mtx").write_text(f"{header}20000 20000 0")
    Path("b.mtx").write_text(f"{header}20000 1 0")
    Path("wide.libsvm").write_text("1 9999999:1")
    run("solve lasso A=a.mtx b=b.mtx lam=1", 2, "a.mtx: 20000 × 20000 entries exceed the limit")
    run("solve lasso wide.libsvm lam=1", 2, "from 0 to 1000000")


def test_the_limits_of_a_kind_hold_before_a_sparse_matrix_is_made_dense(run):
    header = "%%MatrixMarket matrix coordinate real general\n"
    Path("a.mtx").write_text(f"{header}5001 5001 0")
    Path("b.mtx").write_text(f"{header}5001 1 0")
    run("solve lasso A=a.mtx b=b.mtx lam=1", 2, "a.mtx: A exceeds the limit of 5000")
    run("certify quadratic A=a.mtx b=b.mtx x=b.mtx H=a.mtx", 2, "H exceeds the limit of 2000")
