"""A teacher's mistake is reported with its line, and never fails a solver."""

import math

import numpy as np
import pytest

from optcheck.errors import InputError
from optcheck.extension import read_extension
from oracles.suites import run_suite

from .builders import ROOT, ROSENBROCK, extension, source

_CHECK = "expect(np.isclose(solve(case) ** 2, case.a))"
_PROBLEM = "existing_task('bfgs-general').problem('mine', f=f, grad=grad, x0=[-1.2, 1])"
AT_ONCE = {
    "syntax": (ROOT.replace("drawn(draw):", "drawn(draw)"), 4, "SyntaxError"),
    "name": (ROOT.replace("@root", "@rot"), 7, "NameError"),
    "call": (ROOT.replace(" -> t", ""), 2, "should be a call and what it returns"),
    "default": (ROOT.replace("root(a)", "root(a=1)"), 2, "without defaults"),
    "shape": (ROOT.replace("-> t", "-> t[m]"), 7, "shape cannot be told"),
    "aspect": (ROOT.replace("title=", "aspect="), 7, "aspect must be one of answer"),
    "docstring": (ROOT.replace('"t² = a."', "pass"), 7, "needs a docstring"),
    "generator": (ROOT.replace("draw.integer", "draw.number"), 5, "AttributeError"),
    "no-return": (ROOT.replace("return Case", "Case"), 4, "must return a Case"),
    "dict": (ROOT.replace("Case(a=4)", "dict(a=4)"), 7, "must be a Case"),
    "argument": (ROOT.replace("Case(a=4)", "Case(b=4)"), 10, "root takes a"),
    "idle": (ROOT.replace(_CHECK, "expect(True)"), 7, "cannot fail"),
    "returned": (ROOT.replace(_CHECK, "return solve(case) == 2"), 10, "any solver would pass"),
    "compared": (ROOT.replace(_CHECK, "solve(case) == 2"), 10, "any solver would pass"),
    "unused": (ROOT.replace(_CHECK, "np.isclose(solve(case), 2)"), 10, "any solver would pass"),
    "tuple": (ROOT.replace(_CHECK, "assert (solve(case) < 0, 'No.')"), 10, "always true"),
    "no-cases": (ROOT + "@root.check\ndef c(solve, case): 'Any.'", 11, "needs its cases"),
    "unseeded": (ROOT.replace("draw.integer", "np.random.uniform"), 7, "from run to run"),
    "integers": (ROOT.replace("a=4", "a=np.array([4])"), 10, "array of integers"),
    "indices": (ROOT.replace("root(a)", "root(a: int)").replace("a=4", "a=[4]"), 10, "integers;"),
    "functions": (ROOT.replace("a=4", "a=[abs, abs]"), 10, "list of functions"),
    "arguments": (ROSENBROCK.replace("f(x)", "f(x, y)") + _PROBLEM, 7, "must take one argument"),
    "no-check": (ROOT.partition("@")[0], 2, "anything would pass"),
    "twice": (ROOT + ROOT, 12, "has a task root already"),
    "exit": ("\nraise SystemExit", 2, "SystemExit"),
    "data": ("\nnp.loadtxt('mine.py')", 2, "no other file of yours"),
    "task": ("\nexisting_task('newtn')", 2, "Did you mean newton?"),
    "taken": (ROSENBROCK + _PROBLEM.replace("mine", "solves"), 7, "choose another name"),
    "lacking": (ROSENBROCK + _PROBLEM.replace("grad=grad, ", ""), 7, "grad is not given"),
    "gradient": (ROSENBROCK.replace("200", "100") + _PROBLEM, 7, "not the derivative of f"),
    "sizes": (
        "\nexisting_task('lasso').problem('mine', A=[[1, 2]], b=[1, 2], lam=1)",
        2,
        "b must have 1 numbers",
    ),
    "too-hard": (
        ROSENBROCK + _PROBLEM.replace("f=f, grad=grad", "f=sum, grad=np.ones_like"),
        7,
        "optcheck's own bfgs_general does not solve",
    ),
}


@pytest.mark.filterwarnings("ignore:assertion is always true")
@pytest.mark.parametrize(("text", "line", "words"), AT_ONCE.values(), ids=AT_ONCE)
def test_most_are_found_when_the_file_is_read(text, line, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(source(text), encoding="utf-8")
    with pytest.raises(InputError) as caught:
        read_extension(tmp_path / "mine.py")
    assert str(caught.value).startswith(f"mine.py, line {line}: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("check", "words"),
    [
        ("expect(solve(case) == case.answer)", "this case has no answer"),
        ("expect(solve(case))", "expect needs True or False"),
        ("expect(np.array([1, 2]) < solve(case))", "use .all()"),
        ("expect(solve(case) < 0, hint=3)", "must be text"),
        ("solve(case, b=1)", "root has no parameter b"),
        ("case.a = 3", "a case cannot be changed"),
        ("assert case.a < 0", "AssertionError"),
        ("solve(case); raise SystemExit", "SystemExit"),
    ],
)
def test_one_in_a_check_leaves_it_inconclusive(check, words):
    found = run_suite(extension(ROOT.replace(_CHECK, check)).task("root"), np.sqrt)
    assert (found["squares"].outcome, found.failed, bool(found)) == ("inconclusive", (), False)
    assert found.mistakes[0].startswith("mine.py, line 10: ")
    assert words in found.mistakes[0]


def test_a_check_that_returns_its_verdict_passes_nobody():
    text = ROOT.replace(_CHECK, "return np.isclose(solve(case), 2)")
    found = run_suite(extension(text).task("root"), lambda a: a)
    assert not found
    assert "any solver would pass" in found.mistakes[0]


def test_the_other_cases_of_that_check_still_count():
    text = ROOT.replace(_CHECK, f"1 / (case.a - 4); {_CHECK}")
    result = run_suite(extension(text).task("root"), lambda a: a)["squares"]
    assert result.failed
    assert "ZeroDivisionError" in result.mistake


def test_an_error_of_the_teachers_f_excuses_only_the_solver_that_met_it():
    text = """
    import math
    task = new_task("probe", "probe(f, x) -> v", promise="")
    case = Case(f=lambda x: math.log(x[0]) + math.exp(x[0]), x=[1])
    @task.check(case)
    def one(solve, case):
        "It is positive."
        expect(solve(case) > 0)
    @task.check(case)
    def two(solve, case):
        "It is small."
        expect(solve(case) < 9)
    """
    task = extension(text).task("probe")
    outside = run_suite(task, lambda f, x: f(-x))
    assert [r.outcome for r in outside.results] == ["inconclusive"] * 2
    assert outside.mistakes[0].startswith("mine.py, line 4: ValueError")
    assert run_suite(task, lambda f, x: -f(x))["one"].failed
    assert run_suite(task, lambda f, x: float(f(1000 * x) == math.inf))
