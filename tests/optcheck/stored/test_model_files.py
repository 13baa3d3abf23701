"""Models and answers as other programs write them."""

import json
from pathlib import Path

import highspy
import pytest

RAW, PRETTY = 0, 1
ROWS = "ROWS\n N profit\n L shelf\nCOLUMNS\n jam profit 3 shelf 1\n{}RHS\n RHS shelf 7\nENDATA\n"


def solve_with_highs(model, style, **options):
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    highs.readModel(model)
    highs.run()
    highs.writeSolution("answer.sol", style)


def edited(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


@pytest.mark.parametrize("style", [RAW, PRETTY])
@pytest.mark.parametrize("options", [{}, {"solver": "ipm", "run_crossover": "off"}])
def test_an_optimum_from_highs(run, style, options):
    solve_with_highs("shop.lp", style, **options)
    run("certify lp shop.lp x=answer.sol", 0, "LP format", "Objective: 11")
    run("certify lp shop.lp answer.sol", 0, "x and y are optimal")
    edited("shop.lp", "3 jam + 2 tea", "2 tea + 3 jam")
    run("certify lp shop.lp x=answer.sol", 0)
    edited("shop.lp", "<= 4", "<= 3.5")
    run("certify lp shop.lp x=answer.sol", 1, "row shelf is 4", "but must be at most 3.5")
    edited("shop.lp", "tea", "coffee")
    run("certify lp shop.lp x=answer.sol", 2, "has no value for 'coffee'")


@pytest.mark.parametrize("style", [RAW, PRETTY])
def test_a_status_from_highs(run, style):
    edited("shop.lp", ">= 0.5", ">= 9")
    solve_with_highs("shop.lp", style)
    run("certify lp shop.lp x=answer.sol", 0, "no point is feasible")
    edited("shop.lp", ">= 9", ">= 0.5")
    run("certify lp shop.lp x=answer.sol", 1, "in fact the program has the optimum 11")


def test_six_digits_are_rounded_even_if_they_look_whole(run):
    Path("m.lp").write_text("max\n x\nst\n week: 7 x <= 700003\nend\n")
    solve_with_highs("m.lp", PRETTY)
    run("certify lp m.lp x=answer.sol", 0, "6 significant digits")
    run("certify lp m.lp answer.sol", 0, "6 significant digits")
    run("certify lp m.lp x=answer.sol --tol 0.1", 1, "Inconclusive")
    for limit in (699993, 700007):
        Path("m.lp").write_text(f"max\n x\nst\n week: 7 x <= {limit}\nend\n")
        run("certify lp m.lp x=answer.sol", 1, "Failed")


def test_six_digits_do_not_show_a_small_difference(run):
    Path("m.lp").write_text("min\n y\nst\n base: x = 1000000\n lead: y - x >= 3\nend\n")
    solve_with_highs("m.lp", PRETTY)
    run("certify lp m.lp x=answer.sol", 1, "Inconclusive", "--tol")


def test_a_solution_that_cannot_be_used(run):
    solve_with_highs("shop.lp", 4)
    run("certify lp shop.lp x=answer.sol", 2, "sparse style")
    Path("cut.sol").write_text(Path("shop.sol").read_text().partition("tea")[0])
    run("certify lp shop.lp x=cut.sol", 2, "announces 2 entries")


def test_a_failure_is_told_in_the_names_and_signs_of_the_file(run):
    run("certify lp shop.lp x=3,0 --json r.json", 1, "row order is 0, but must be at least 0.5")
    assert (
        "row order" in json.loads(Path("r.json").read_text())["verdicts"][0]["measures"][0]["where"]
    )
    run("certify lp shop.lp x=2,1", 1, "row shelf is 3, but its multiplier of size 2 needs 4")
    run("certify lp shop.lp x=4,1", 1, "jam is 4, but must be at most 3")


def test_a_close_answer_is_told_its_tol(run):
    call = (
        "certify lp c=2,3,0 A=1,1,-1 b=10 x=10.000083172645193,-0.000041736259184,0.0000029183746"
    )
    assert "tol=" not in run(call, 1, "Failed.", "is close", "--tol 5e-05", "variable 2 is -4.17")
    run(f"{call} --tol 5e-05", 0)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("jam + tea <= 4", "jam + tea + 1 <= 5", "line 4: the constant 1 must be on the right"),
        ("3 tea", "1e-13 tea", "line 5: the coefficient 1e-13 is too small"),
        ("0.5", "0,5", "line 6: is not in the LP format"),
        ("End", "", "cut short"),
        ("End", "General\n jam\nEnd", "integer variables"),
        ("2 tea", "2 tea + [ - tea^2 ]/2", "quadratic objective"),
        ("Maximize", "Shop\nMaximize", "line 1: must begin with Minimize or Maximize"),
    ],
)
def test_an_lp_file_that_would_be_misread_is_refused(run, old, new, cause):
    edited("shop.lp", old, new)
    run("solve lp shop.lp", 2, cause)


@pytest.mark.parametrize("head", ["*SENSE:Maximize\nNAME shop\n", "OBJSENSE\n MAX\nNAME shop\n"])
@pytest.mark.parametrize("flag", ["", "--maximize"])
def test_a_maximum_as_pulp_writes_it(run, head, flag):
    Path("m.mps").write_text(head + ROWS.format(""))
    output = run(f"certify lp m.mps x=7 {flag}", 0, "Objective: 21")
    assert ("PuLP's comment in line 1" in output) == head.startswith("*")


def test_an_unused_variable_as_glpk_writes_it(run):
    Path("m.mps").write_text("NAME\n" + ROWS.format(" spare shelf 0 $ empty column\n"))
    run("certify lp m.mps x=7,0 --maximize", 0, "Objective: 21")


def test_libsvm_whose_last_features_are_all_zero(run):
    Path("d.txt").write_text("5 1:1\n-6 2:1\n")
    run("certify lasso d.txt lam=2 x=3,-4,0,0", 0, "with 2 more features of zeros")
    run("certify lasso d.txt lam=2 x=3,-4,0,1", 1, "x[3] is 1")
    run("certify lasso d.txt lam=2 x=3", 2, "length 2")
