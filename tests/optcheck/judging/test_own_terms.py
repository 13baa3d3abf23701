import itertools
import json
import re
import shlex
import subprocess
import sys

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.isolation import Limits
from optcheck.judging.candidates import Wish
from optcheck.judging.own_terms import examine
from optcheck.languages.proxy import Proxy
from oracles.conventions import expressions
from oracles.conventions.contracts import differences
from oracles.suites import TASKS
from tests import specimens, styles
from tests.optcheck.languages.builders import needs_octave

RIGHT, WRONG = styles.entries("right"), styles.entries("wrong")


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(entry, *before, after=()):
        entry = {"source": entry} if isinstance(entry, str) else entry
        arguments = ["check", *before, styles.written(tmp_path, entry).name, *after]
        result = CliRunner().invoke(group, [*arguments, "--json", "r.json"], catch_exceptions=False)
        result.text = " ".join(result.output.split())
        result.record = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))
        return result

    return run


def first_finding(record):
    name = record["suite"]["groups"][0][0]
    return name, next(p for p in record["suite"]["properties"] if p["name"] == name)["failure"]


@pytest.mark.parametrize("entry", styles.each("right"))
def test_a_right_solver_is_read_and_passes(check, entry):
    result = check(entry)
    assert (result.exit_code, result.record["task"]) == (0, entry["task"]), result.output
    assert [
        words for words in entry["reads"] if words not in result.text.lower() + result.text
    ] == []


@pytest.mark.parametrize("entry", styles.each("wrong"))
def test_a_wrong_solver_is_told_its_own_fault_first(check, entry):
    result = check(entry)
    assert result.exit_code == 1, result.output
    name, failure = first_finding(result.record)
    assert name == entry["first"]
    assert entry["says"] in f"{failure['expected']} {failure['actual']} {failure['hint']}"


@pytest.mark.parametrize(
    "name",
    [
        "any-component",
        "fista-with-an-alias",
        "prox-without-the-step",
        "always-succeeds",
        "named-newton-but-not",
        "keeps-the-wrong-side",
        "path-reaches-the-boundary",
        "steepest-descent-named-cg-with-a-fixed-tolerance",
    ],
)
def test_the_snippet_shows_the_failure(check, name):
    snippet = first_finding(check(WRONG[name]).record)[1]["snippet"]
    replay = subprocess.run([sys.executable, "-c", snippet], capture_output=True, text=True)
    assert replay.stderr.splitlines()[-1].startswith("AssertionError"), replay.stderr


@pytest.mark.parametrize(
    "specimen",
    list({s.task: s for s in specimens.right() if TASKS[s.task].convention}.values()),
    ids=lambda specimen: specimen.task,
)
def test_a_contracts_constant_is_what_is_learnt_from_a_solver_that_keeps_it(tmp_path, specimen):
    task, path = TASKS[specimen.task], styles.written(tmp_path, {"source": specimen.source})
    (found,) = examine(path, Wish(task.name, task.function))
    assert found.judgement
    assert list(differences(found.task.convention, task.convention)) == []


UNKNOWN = """
def gradient_descent(grad, x, zeta, tol):
    while norm(grad(x)) > tol:
        x = x - zeta * grad(x)
    return x
"""


@pytest.mark.parametrize("task", [(), ("gradient-descent",)], ids=["alone", "contract"])
def test_an_unknown_parameter_is_named_with_a_call_that_can_be_pasted(check, task):
    result = check(UNKNOWN, *task)
    assert (result.exit_code, result.record["suite"]) == (2, None)
    assert "zeta" in result.output
    pasted = shlex.split(result.output.splitlines()[-1])
    assert pasted == ["--call", "gradient_descent(grad, x0, 0.1, tol)"]
    assert check(UNKNOWN, *task, after=pasted).exit_code == 0


def test_no_finding_rests_on_a_guess(check):
    momentum = UNKNOWN.replace("zeta", "beta").replace("beta * grad(x)", "0.1 * grad(x) + beta")
    result = check(momentum.replace("while norm(grad(x)) > tol", "for _ in range(99)"))
    assert result.exit_code == 2
    assert "only a guess" in result.text


def test_a_call_may_replace_a_global_that_its_name_does_not_explain(check):
    source = "slope = lambda x: 2 * x\n" + UNKNOWN.replace("grad, ", "").replace("grad(", "slope(")
    call = "slope = grad; gradient_descent(x0, 0.2, tol)"
    result = check(source, after=["--call", call])
    assert result.exit_code == 0
    assert result.record["convention"]["call"]["replaced"] == {"slope": "grad"}


def test_a_call_that_is_refused_is_no_finding(check):
    result = check(UNKNOWN, after=["--call", "gradient_descent(x0, grad, 0.1, tol)"])
    assert result.exit_code == 2
    assert "not callable" in result.text


def test_a_solver_that_fails_only_in_drawing_its_result_is_not_accused(check):
    source = UNKNOWN.replace("zeta, ", "").replace("zeta", "0.1").replace("return x", "draw(x)")
    result = check(source)
    assert result.exit_code == 2
    assert "draw" in result.text


HELPERS = """
def numerical_gradient(f, x, eps=1e-6):
    g = np.zeros(len(x))
    for i, e in enumerate(eps * np.eye(len(x))):
        g[i] = (f(x + e) - f(x - e)) / (2 * eps)
    return g

def armijo(f, grad, x, max_iter=50):
    for k in range(max_iter):
        if f(x - 0.5**k * grad(x)) < f(x):
            return 0.5**k

def adam(grad, x):
    for _ in range(9):
        x = x - np.sign(grad(x))
    return x

def dichotomy(f, a, b, tol):
    while b - a > tol:
        a, b = (a, (a + b) / 2) if f(a) * f((a + b) / 2) < 0 else ((a + b) / 2, b)
    return a
"""


def test_every_solver_is_judged_and_no_helper_or_other_method(check):
    sources = (HELPERS, RIGHT["interval-and-count"]["source"], WRONG["signed-sum"]["source"])
    result = check("".join(sources))
    verdicts = [(s["function"], s["passed"]) for s in result.record["solvers"]]
    assert verdicts == [("zloty_podzial", True), ("gradient_descent", False)]
    assert (result.exit_code, result.record["function"]) == (1, "gradient_descent")
    assert re.search(r"not judged +solver.py, adam", result.output)


def test_a_solver_that_cannot_be_called_keeps_the_others_from_passing_the_file(check):
    assert check(UNKNOWN + RIGHT["interval-and-count"]["source"]).exit_code == 2


def test_a_solver_that_runs_out_of_time_is_not_accused(tmp_path, monkeypatch):
    calls = itertools.count()
    monkeypatch.setattr(Proxy, "out_of_time", property(lambda self: next(calls) > 40))
    (found,) = examine(styles.written(tmp_path, RIGHT["written-in-tol"]), Wish())
    assert found.judgement.suite is None
    assert "had failed none so far" in found.judgement.problem.message


def test_a_script_has_nothing_to_judge(check):
    result = check("x = 1\nfor _ in range(9):\n    x -= 0.1 * x\n")
    assert result.exit_code == 2
    assert "defines no function" in result.text


def test_a_stated_task_holds_a_function_of_any_name_to_that_method(check):
    entry = RIGHT["search-on-the-slope"]
    assert check(entry, "nonlinear-cg", after=["--own-terms"]).exit_code == 0
    result = check(entry, "gradient-descent", after=["--own-terms"])
    assert first_finding(result.record)[0] == "direction"


OWN_FORM = """
def gradient_descent(f, grad, x0, {}tol, max_iter):
    x, k = x0, 0
    while k < max_iter and norm(grad(x)) > tol:
        x, k = x - 0.1 * grad(x), k + 1
    return x, f(x), k
"""


@pytest.mark.parametrize("extra", ["", "lr, "])
def test_under_a_contract_another_form_is_one_finding(check, extra):
    result = check(OWN_FORM.format(extra), "gradient-descent")
    assert (result.exit_code, result.record["suite"]["groups"]) == (1, [["form"]])
    assert "optcheck check gradient-descent solver.py --own-terms" in result.text
    assert "its mathematics is right" in result.text


def test_a_wrong_solver_in_another_form_is_not_called_right(check):
    result = check(OWN_FORM.format("").replace("x - 0.1", "x + 0.1"), "gradient-descent")
    assert (result.exit_code, result.record["suite"]["groups"]) == (1, [["form"]])
    assert "it has faults too" in result.text


def test_the_report_has_the_reading_and_a_picture(check, tmp_path):
    check(WRONG["bfgs-without-a-search"], after=["--markdown", "r.md"])
    page = (tmp_path / "r.md").read_text(encoding="utf-8")
    assert "bfgs(f, grad, x0, tol, max" in page
    assert (tmp_path / "r-descends.png").read_bytes().startswith(b"\x89PNG")


PLANNED = """
def fibonacci(f, a, b, plan, tol):
    F = [1, 1]
    while len(F) <= plan:
        F.append(F[-1] + F[-2])
    while b - a > tol and len(F) > 3:
        cut = (b - a) * F[-3] / F.pop()
        a, b = (a, b - cut) if f(a + cut) < f(b - cut) else (a + cut, b)
    return a, b
"""


def test_a_fibonacci_search_may_be_given_a_longer_plan_than_tol_needs(check):
    assert check(PLANNED, after=["--call", "fibonacci(f, a, b, 60, tol)"]).exit_code == 0


@pytest.mark.parametrize(
    "source",
    [
        HELPERS[HELPERS.index("def dichotomy") :].replace("dichotomy", "halve"),
        "def walk(f, step=0.5):\n    t = 0.0\n    for _ in range(4):\n"
        "        f(t + step)\n        t += step\n    return t\n",
    ],
    ids=["root-finder", "walk-along-a-ray"],
)
def test_a_nameless_function_of_one_variable_that_does_another_job_is_not_accused(check, source):
    assert check(source).exit_code == 2


def test_a_finding_can_be_replayed_with_a_global_number_replaced(check):
    source = WRONG["signed-sum"]["source"].replace("x, tol)", "x)").replace("> tol", "> limit")
    result = check(
        "limit = 1\n" + source, after=["--call", "limit = tol; gradient_descent(grad, x0)"]
    )
    snippet = first_finding(result.record)[1]["snippet"]
    replay = subprocess.run([sys.executable, "-c", snippet], capture_output=True, text=True)
    assert replay.stderr.splitlines()[-1].startswith("AssertionError"), replay.stderr


def test_a_hessian_by_differences_is_not_taken_for_the_method_in_its_files_name(tmp_path):
    (tmp_path / "newton.py").write_text(
        "import numpy as np\ndef H(x, tol, df):\n    rows = []\n"
        "    for e in tol * np.eye(len(x)):\n"
        "        rows.append((df(x + e) - df(x - e)) / (2 * tol))\n    return np.array(rows)\n"
    )
    assert CliRunner().invoke(group, ["check", str(tmp_path / "newton.py")]).exit_code == 2


@pytest.mark.parametrize("package", ["first", "second", "settings"])
def test_a_file_deep_in_a_project_may_import_from_any_of_its_packages(tmp_path, package):
    for folder in ("first", "second/methods", "settings"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / package / "settings.py").write_text("STEP = 0.1\n")
    solver = tmp_path / "second/methods/descent.py"
    solver.write_text(
        f"from {package}.settings import STEP\n"
        "def gradient_descent(grad, x, tol):\n"
        "    while abs(grad(x)).max() > tol:\n        x = x - STEP * grad(x)\n    return x\n"
    )
    for path in (solver, tmp_path):
        assert CliRunner().invoke(group, ["check", str(path)]).exit_code == 0


def test_a_barrier_method_that_needs_the_templates_gap_is_judged_by_that_task(check):
    result = check(
        "def barrier_method_lasso(A, b, reg_coef, x_0, u_0, lasso_duality_gap=None):\n"
        "    while lasso_duality_gap(x_0, -b, -A.T @ b, b, reg_coef) > 0:\n        break\n"
    )
    assert (result.exit_code, "course-lasso: " in result.text) == (1, True)


HALVED = {
    "solver.py": "def gradient_descent(x, tol):\n    while norm(slope(1, x)) > tol:\n"
    "        x = x - 0.2 * slope(1, x)\n    return x\n",
    "gradient_descent.m": "function x = gradient_descent(x, tol)\n"
    "  while norm(slope(1, x)) > tol\n    x = x - 0.2 * slope(1, x);\n  end\nend\n",
}


@pytest.mark.parametrize(
    ("file", "head"),
    [
        ("solver.py", "lambda k, x:"),
        pytest.param("gradient_descent.m", "@(k, x)", marks=needs_octave),
    ],
)
def test_a_global_may_be_replaced_by_any_expression(check, file, head):
    entry = {"source": HALVED[file]} | ({"file": file} if file.endswith(".m") else {})
    result = check(
        entry, after=["--call", f"slope = {head} grad(x) / 2; gradient_descent(x0, tol)"]
    )
    assert (result.exit_code, "constant, 0.1 times" in result.text) == (0, True), result.output


def test_a_call_in_several_statements_is_shown_the_form_that_works():
    with pytest.raises(ValueError, match="one expression"):
        expressions.parsed("solver = Descent(grad); solver.run(x0)")


def test_a_solver_that_never_returns_is_told_where_it_loops(tmp_path):
    (tmp_path / "cg.py").write_text("def cg(A, b, x):\n    while True:\n        x = x + 0\n")
    (examined,) = examine(tmp_path / "cg.py", Wish(), Limits(case_seconds=0.1))
    failure = examined.judgement.suite.failed[0].failure
    assert "was stopped after" in failure.actual
    assert "cg.py, line" in failure.lines[-1]
