import json
from pathlib import Path

import pytest

PROBLEMS = [
    ("quadratic A=A.csv b=b.csv", "x"),
    ("lp pair-lp.json --maximize", "x"),
    ("lp c=1,1 A=1,1 b=-1", "x"),
    ("lp c=1,0,-1 A=1,1,-1 b=-1", "x"),
    ("tetrahedra pair.json", "point"),
    ("tetrahedra pair.json Q=[[0,0,0],[1,0,0],[0,1,0],[0,0,1]]", "point"),
    ("lasso samples.libsvm lam=1", "x"),
]


@pytest.mark.parametrize("suffix", [".json", ".npz", ".MAT", ".csv", ".npy"])
@pytest.mark.parametrize(("problem", "name"), PROBLEMS)
def test_certify_reads_what_solve_saves(run, problem, name, suffix):
    run(f"solve {problem} --save out/answer{suffix}", 0, "Saved in")
    run(f"certify {problem} {name}=out/answer{suffix}", 0)
    if suffix not in (".csv", ".npy"):
        run(f"certify {problem.replace('--maximize', '')} out/answer{suffix}", 0)


def test_version_1_stays_readable_and_a_later_one_is_refused(run):
    saved = '{"optcheck_version": 1, "x": [0, 3], "y": [2], "status": "optimal", "maximize": true}'
    Path("answer.json").write_text(saved)
    run("certify lp c=1,2 A=1,1 b=3 answer.json", 0, "Maximise")
    Path("answer.json").write_text(saved.replace(": 1,", ": 2,"))
    run("certify lp c=1,2 A=1,1 b=3 answer.json", 2, "a newer optcheck")


@pytest.mark.parametrize("option", ["--save b.csv", "--save link.csv", "--json ./A.csv"])
def test_an_input_is_never_overwritten(run, option):
    Path("link.csv").symlink_to("b.csv")
    before = Path("A.csv").read_bytes(), Path("b.csv").read_bytes()
    run(f"solve quadratic A=A.csv b=b.csv {option}", 2, "is an input")
    assert (Path("A.csv").read_bytes(), Path("b.csv").read_bytes()) == before


def test_other_outputs_that_are_refused(run):
    run("certify tetrahedra pair.json --json pair.json", 2, "is an input")
    run("solve tetrahedra pair.json --save a.json --json a.json", 2, "the file for --save")
    run("solve tetrahedra pair.json --save a.xlsx", 2, "ends in .json")


def test_the_report_is_strict_json_also_for_nan(run):
    run("certify quadratic A=2 b=1 x=nan --json out.json", 1)
    report = json.loads(Path("out.json").read_text(), parse_constant=pytest.fail)
    assert (report["version"], report["outcome"], report["objective"]) == (1, "failed", None)
