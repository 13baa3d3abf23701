import pytest

from optcheck.languages.near_names import is_near

from .builders import CONTRACT, WRONG, cg, judged, notebook, passes

STUB = f"def conjugate_gradients({CONTRACT}):\n    raise NotImplementedError"


@pytest.mark.parametrize(
    ("chosen", "others"),
    [
        ("z/work.py", {"old/solution.py": WRONG, "cg_backup.py": WRONG, "cg - Copy.py": WRONG}),
        ("z/work.py", {"a.py": STUB, "main.py": "from work import conjugate_gradients"}),
        ("z/work.py", {"a.ipynb": notebook(WRONG), "a.py": cg(first="x = = 1")}),
        ("z/conjugate_gradient.py", {"a.py": WRONG}),
        ("z.py", {"a/a.py": WRONG, "solution.py": WRONG.replace("gradients", "gradient")}),
        ("golden.py", {"golden (1).py": WRONG, "venv/pyvenv.cfg": "", "venv/solver.py": WRONG}),
    ],
)
def test_the_rule_picks_the_file(tmp_path, chosen, others):
    judgement = judged(tmp_path, {chosen: cg(), **others})
    assert judgement.file == chosen
    assert passes(judgement)


def test_a_choice_is_stated(tmp_path):
    (note,) = judged(tmp_path, {"a.py": cg(), "b.py": cg()}).notes
    assert note.startswith("a.py was judged, and not b.py.")


def test_a_backup_does_not_hide_a_syntax_error(tmp_path):
    judgement = judged(tmp_path, {"cg.py": cg(first="x = = 1"), "old/cg.py": cg()})
    assert (judgement.file, judgement.problem.kind) == ("cg.py", "syntax-error")


@pytest.mark.parametrize(
    "name", ["conjugate_gradient", "ConjugateGradients", "cg", "solve_cg", "conjugate_gradeints"]
)
def test_a_near_name_is_taken_and_listed(tmp_path, name):
    judgement = judged(tmp_path, cg(name))
    assert passes(judgement)
    assert judgement.deviations == (f"{name} was taken for the function conjugate_gradients.",)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("test_conjugate_gradients", "conjugate_gradients"),
        ("conjugate_gradients_step", "conjugate_gradients"),
        ("steepest_descent", "gradient_descent"),
        ("lbfgs", "bfgs"),
        ("quasi_newton", "newton"),
        ("fibonacci_number", "fibonacci"),
        ("solve", "newton"),
    ],
)
def test_another_function_is_not_near(name, wanted):
    assert not is_near(name, wanted)


def test_two_near_names_are_not_guessed_between(tmp_path):
    problem = judged(tmp_path, cg("cg") + cg("conjugate_gradient")).problem
    assert problem.kind == "no-function"
    assert "cg and conjugate_gradient" in problem.message


def test_without_the_function_the_message_lists_what_exists(tmp_path):
    problem = judged(tmp_path, cg("lab2", "A, b") + "class Plot: pass").problem
    assert problem.kind == "no-function"
    assert "solver.py has lab2(A, b), class Plot" in problem.message


def test_a_named_function_is_no_deviation(tmp_path):
    judgement = judged(tmp_path, WRONG + cg("lab2"), function="lab2")
    assert passes(judgement)
    assert judgement.deviations == ()


def test_a_name_that_ends_up_as_data(tmp_path):
    assert "ends up as a" in judged(tmp_path, cg() + "conjugate_gradients = 3").problem.message


@pytest.mark.parametrize(
    ("files", "words"), [({"report.pdf": "%PDF"}, "only report.pdf"), ({}, "no files")]
)
def test_no_code(tmp_path, files, words):
    problem = judged(tmp_path, files).problem
    assert problem.kind == "no-code"
    assert words in problem.message


@pytest.mark.parametrize("name", ["bfgs", "BFGS", "bfgs_method"])
def test_bfgs_is_the_usual_name_of_the_general_method(name):
    assert is_near(name, "bfgs_general")
