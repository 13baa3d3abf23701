import json
from pathlib import Path

import pytest

X = "x=0,25/147,122/147,0,0,37/147,83/147,27/147"
Y, MINUS_Y = "y=-3/7,1/7,-2/21,38/7,13/3", "y=3/7,-1/7,2/21,-38/7,-13/3"
# max 3u + v + 10 with 1 ≤ u + v ≤ 4, v ≥ 1, u ≤ 9: u = 3, v = 1.
MODEL = """NAME small
OBJSENSE MAX
ROWS
 N gain
 G least
 N spare
 G both
 L most
COLUMNS
 u gain 3 both 1
 u most 1 spare 5
 v gain 1 both 1
 v least 1
RHS
 rhs gain -10 least 1
 rhs both 1 most 9
RANGES
 range both 3
ENDATA
"""


@pytest.mark.parametrize(
    ("answer", "code", "words"),
    [
        (f"{X} {Y} --maximize", 0, "Objective: 9.761904762"),
        (f"{X} --maximize", 0, "y was not given"),
        (f"{X} {Y}", 1, "It would pass as a maximum: add --maximize."),
        (f"{X} {MINUS_Y} --maximize", 1, "with the opposite sign of y"),
        (f"{X} {MINUS_Y}", 1, "add --maximize, and reverse the sign of y"),
        (f"{X} y=0,0,0,0,0 --maximize", 1, "the fault is in y"),
        ("status=infeasible", 1, "in fact the program has the optimum 7.88"),
        ("x=unbounded", 1, "in fact the program has the optimum"),
        (f"{X} status=2", 2, "solvers number them differently"),
        (Y, 2, "x is missing"),
    ],
)
def test_lab_4(run, answer, code, words):
    run(f"certify lp pair-lp.json {answer}", code, words)


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [
        ("c=1,1 A=1,1 b=-1 status=infeasible", 0, "one was found and checked"),
        ("c=1,1 A=1,1 b=-1 farkas=-1", 0, "no point is feasible"),
        ("c=1,1 A=1,1 b=-1 farkas=1", 1, "opposite sign of farkas"),
        ("c=1,1 A=1,1 b=-1 status=unbounded", 1, "in fact no point is feasible"),
        ("c=1,0,-1 A=1,1,-1 b=-1 status=Unbounded", 0, "Passed"),
        ("c=1,0,-1 A=1,1,-1 b=-1 status=unbounded ray=1,0,0", 1, "Failed"),
        ("c=1,0,-1 A=1,1,-1 b=-1 status=infeasible", 1, "in fact the objective is unbounded"),
        ("c=1,1 A=1,-1 b=0 status=unbounded", 1, "add --maximize"),
    ],
)
def test_claims_that_there_is_no_optimum(run, call, code, words):
    run(f"certify lp {call}", code, words)


def test_an_mps_model_has_a_multiplier_for_each_of_its_constraints(run):
    Path("small.mps").write_text(MODEL)
    run("solve lp small.mps --save answer.json", 0, "Objective: 20")
    assert json.loads(Path("answer.json").read_text())["y"] == pytest.approx([-2, 3, 0], abs=1e-8)
    run("certify lp model=small.mps x=3,1 y=-2,3,0", 0)
    run("certify lp small.mps x=3,1 y=-2,3,-1", 1, "the fault is in y")
    run("certify lp small.mps x=3,1,0", 2, "small.mps has 3 constraints and 2 variables")
    run("certify lp small.mps x=3,1 b=1,2,3", 2, "leave out b")


def test_named_rows_follow_the_models_order(run):
    Path("small.mps").write_text(MODEL)
    Path("x.txt").write_text("v 1\nu 3\n")
    run("certify lp small.mps x=x.txt", 0)


def test_public_models(run, data_dir):
    run(f"solve lp {data_dir}/netlib/boeing2.mps --save a.npz", 0, "Objective: -315.018728")
    run(f"certify lp {data_dir}/netlib/boeing2.mps a.npz", 0)
    run(f"certify lp {data_dir}/netlib_infeasible/galenet.mps status=infeasible", 0)
