"""What the digits of an answer explain, and what they do not."""

import json
from pathlib import Path

import numpy as np
import pytest

LAB_3 = "certify quadratic A=A.csv b=b.csv"
LAB_4 = "certify lp pair-lp.json --maximize"
X = "x=0,0.1701,0.8299,0,0,0.2517,0.5646,0.1837"
Y = "y=-0.4286,0.1429,-0.0952,5.4286,4.3333"


@pytest.mark.parametrize(
    "command",
    [
        f"{LAB_3} x=x.txt",
        f"{LAB_4} {X}",
        f"{LAB_4} {X} {Y}",
        "certify tetrahedra pair.json point=5.6803,4.5102,8.4898",
        "certify lasso samples.libsvm lam=1 x=0,0.99",
        "certify lp c=1,1 A=3,3 b=1 x=0.1111,0.2222",
    ],
)
def test_a_rounded_right_answer_is_inconclusive_and_passes_with_the_tol_named(run, command):
    run(f"{command} --json out.json", 1, "Inconclusive", "The digits given limit the verdict")
    report = json.loads(Path("out.json").read_text())
    assert (report["outcome"], report["passed"]) == ("inconclusive", False)
    run(f"{command} --tol {report['passing_tol']}", 0)
    run(f"{command} --tol {report['passing_tol'] / 10}", 1, "Inconclusive")


@pytest.mark.parametrize(
    "command",
    [
        f"{LAB_3} x=0.2917,0.5417,-0.4167,0.5835,-0.5000",
        f"{LAB_3} x=0.2900,0.5400,-0.4200,0.5800,-0.5000",
        f"{LAB_3} x=0.3,0.5,-0.4,0.6,-0.5",
        f"{LAB_3} x=0,1,0,1,-1",
        f"{LAB_3} x=0.2917,nan,-0.4167,0.5833,-0.5",
        f"{LAB_3} x=1.5e308,1.5e308,1.5e308,1.5e308,1.5e308",
        f"{LAB_4} {X} {Y.replace('4.3333', '4.3433')}",
        "certify tetrahedra pair.json point=5.6703,4.5102,8.4998",
        "certify lasso samples.libsvm lam=1 x=0,0.97",
    ],
)
def test_few_digits_excuse_no_wrong_answer(run, command):
    assert "--tol" not in run(command, 1, "Failed.")


def test_too_few_digits_are_pointed_out(run):
    run(f"{LAB_3} x=0.3,0.5,-0.4,0.6,-0.5", 1, "x has too few digits")


@pytest.mark.parametrize("form", ["%.5g", "%.3e"])
def test_significant_digits_at_any_scale(run, form):
    np.savetxt("x.txt", np.array([1e5, 1e-3]) / 7, form)
    run("certify quadratic A=[[7,0],[0,7]] b=1e5,1e-3 x=x.txt --tol 1e-9", 1, "Inconclusive")


def test_rounded_numbers_in_a_binary_file(run):
    np.save("x.npy", np.round(np.array([7, 13, -10, 14, -12]) / 24, 4))
    run(f"{LAB_3} x=x.npy", 1, "x is given to 4 decimals, and a right answer rounds")


def test_a_problem_that_was_saved_in_five_digits_is_suspected(run):
    A = np.array([[4, 3], [3, 4]]) / 2.9
    np.savetxt("A.csv", A, "%.5g", ",")
    np.savetxt("x.txt", np.linalg.solve(A, [1, -1]))
    run("certify quadratic A=A.csv b=1,-1 x=x.txt", 1, "Failed", "save it in full precision")


def test_a_limit_below_rounding_decides_nothing(run):
    run("certify quadratic A=3 b=1 x=1/3 --tol 1e-30", 1, "Inconclusive", "Floating-point rounding")
