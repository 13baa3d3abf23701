import re

import numpy as np
import pytest

from optcheck.errors import InputError
from optcheck.extension import read_extension
from optcheck.reference_solvers import subjects
from oracles.suites import TASKS, run_suite
from tests import specimens

from ..grading.builders import lay_out
from .builders import ROSENBROCK, run, source

_QUADRATIC = "A=[[4, 1], [1, 3]], b=[77, 2], x0=[2, 1]"
_SMOOTH = """f=lambda x: (x[0] - 77) ** 2 + np.cosh(x[1]), x0=[70, 1], tol=1e-4,
    grad=lambda x: [2 * (x[0] - 77), np.sinh(x[1])], hess=lambda x: np.diag([2, np.cosh(x[1])])"""
_POINT = _SMOOTH.replace("x0=", "x=").replace(" tol=1e-4,", "")
_LINE = "f=lambda x: (x - 77) ** 2 + x, a=70, b=80"
_LASSO = "A=[[1, 0], [1, 2], [0, 1]], b=[77, 1, 2], lam=0.5"
_CORNER = "np.vstack([np.eye(3), np.zeros(3)])"
PROBLEMS = {
    "bracket": "f=lambda x: (x - 77) ** 2",
    **dict.fromkeys(("dichotomy", "golden-section", "fibonacci", "parabolic", "brent"), _LINE),
    **dict.fromkeys(("gradient-descent", "steepest-descent", "newton"), _SMOOTH),
    **dict.fromkeys(("nonlinear-cg", "bfgs-general"), _SMOOTH),
    **dict.fromkeys(("conjugate-gradients", "bfgs"), _QUADRATIC),
    "interior-point": "c=[1, 2, 0], A=[[1, 1, 1]], b=[77]",
    "tetrahedra": f"P={_CORNER} + 77, Q={_CORNER} + 77.1",
    **dict.fromkeys(("lasso", "proximal-gradient", "fista"), _LASSO),
    "lbfgs": f"{_SMOOTH}, memory=2",
    **dict.fromkeys(("armijo", "wolfe"), f"{_POINT}, d=[30, -1], c1=0.01"),
    **{f"{s}-{w}": _POINT for s in ("forward", "central") for w in ("gradient", "hessian")},
    "course-descent": f"of='newton', {_SMOOTH}",
    "course-cg": f"of='conjugate_gradients', {_QUADRATIC}",
    **dict.fromkeys(("course-gradient-descent", "course-hessian-free"), _SMOOTH),
    **dict.fromkeys(("course-proximal", "course-proximal-fast"), f"{_LASSO}, x0=[0, 0]"),
    "course-subgradient": f"{_LASSO}, x0=[70, -10]",
    "course-lasso": f"{_LASSO}, x0=[0, 0], u0=[1, 1]",
}


def read(folder, text):
    (folder / "mine.py").write_text(source(text), encoding="utf-8")
    return read_extension(folder / "mine.py")


def right_solver(name):
    if not TASKS[name].functions:
        return subjects(TASKS[name])[0].solver()
    return next(s for s in specimens.right() if s.task == name).load(TASKS[name].function)


def moved(result):
    """The same result, with its point somewhere else."""
    if isinstance(result, tuple):
        return (moved(result[0]), *result[1:]) if len(result) > 2 else tuple(map(moved, result))
    if hasattr(result, "a"):
        return result.a + 500, result.b + 500
    if hasattr(result, "status"):
        point = {n: getattr(result, n) + 1 for n in ("x", "point") if hasattr(result, n)}
        return {n: getattr(result, n, None) for n in ("status", "y", "hess_inv")} | point
    return np.add(getattr(result, "point", result), 500)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_is_put_to_the_solver_and_judged(name, tmp_path):
    task = read(tmp_path, f"\nexisting_task({name!r}).problem('mine', {PROBLEMS[name]})").task(name)
    *ours, added = (prop.name for prop in task.properties)
    assert ours == [prop.name for prop in TASKS[name].properties]
    right = right_solver(name)
    assert run_suite(task, right, only=[added])[added]
    failure = run_suite(task, lambda *given: moved(right(*given)), only=[added])[added].failure
    assert "77" in failure.inputs
    assert failure.harm is None or "result" not in failure.harm


def test_every_task_takes_a_problem_or_says_why_not(tmp_path):
    for name in TASKS.keys() - PROBLEMS.keys():
        with pytest.raises(InputError, match="write a task of your own"):
            read(tmp_path, f"\nexisting_task({name!r})")


def test_a_line_search_in_its_own_form_is_given_the_problem_and_the_check(tmp_path):
    text = f"""
search = existing_task("armijo")
search.problem("mine", {PROBLEMS["armijo"]})
@search.check(Case({PROBLEMS["armijo"]}))
def halves(solve, case):
    "It halves the step."
    expect(solve(case) == 0.25)
"""
    solver = """
def backtracking(x, p, fun, jac, c=1e-4):
    step = 1.0
    while fun(x + step * p) > fun(x) + c * step * jac(x) @ p:
        step /= 2
    return x + step * p, step
"""
    lay_out(tmp_path, {"mine.py": source(text), "search.py": solver})
    options = ("--own-terms", "--extension", tmp_path / "mine.py")
    found = run("check", "armijo", tmp_path / "search.py", *options)
    assert found.exit_code == 0, found.output
    assert len(re.findall("passed +(mine|halves) ", found.output)) == 2


def test_a_check_sees_the_result_and_can_change_the_call(tmp_path):
    text = f"""{ROSENBROCK}
bfgs = existing_task("bfgs-general")
@bfgs.check(Case(f=f, grad=grad, x0=[-1.2, 1], answer=[1, 1]), aspect="method")
def quick(solve, case):
    "It needs few steps."
    expect(np.allclose(solve(case, max_iter=60).x, case.answer, atol=1e-4))
    expect(np.allclose(solve(case, x0=[1, 1]).x, case.answer))
"""
    task = read(tmp_path, text).task("bfgs-general")
    assert run_suite(task, right_solver("bfgs-general"), only=["quick"])
    slow = right_solver("gradient-descent")
    failure = run_suite(task, slow, only=["quick"], setup="")["quick"].failure
    assert failure.title == "This does not hold: It needs few steps."
    with pytest.raises(AssertionError, match="still gives"):
        exec(failure.snippet, {"bfgs_general": slow})


MODEL = """
import numpy as np
def descend(grad, start, step=0.1, tol=1e-6, max_iter=500):
    x = start
    for k in range(max_iter):
        g = grad(x)
        if abs(g).max() <= tol:
            return k, x
        x = x - step * g
    return max_iter, x
"""
WELLS = """
wells = dict(f=lambda x: np.sum(np.cos(x - 70)), grad=lambda x: -np.sin(x - 70))
descent = existing_task("gradient-descent")
descent.problem("wells", x0=[71, 69], **wells)

@descent.check(Case(x0=[71, 69], tol=1e-9, **wells), aspect="claim")
def first_step(solve, case):
    "Its first step is a tenth of the gradient."
    expect(np.allclose(solve(case, max_iter=1).x, case.x0 - 0.1 * case.grad(case.x0)))
"""


def test_additions_follow_a_handouts_convention(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    clipped = MODEL.replace("x - step * g", "np.minimum(x - step * g, 70.5)")
    lay_out(tmp_path, {"model.py": MODEL, "mine.py": source(WELLS), "wrong.py": clipped})
    made = run("init", "gradient-descent", "--from", "model.py", "--extension", "mine.py")
    assert made.exit_code == 0, made.output
    assert run("check", "assignment.toml", "model.py").exit_code == 0
    only = ("--only", "wells", "--only", "first-step", "--extension", "mine.py")
    found = run("check", "gradient-descent", "wrong.py", "--own-terms", *only).output
    assert "It does not solve the problem wells" in found
    assert "Failed: 2 of 2" in found
    assert run("check", "assignment.toml", "wrong.py", "--json", "r.json").exit_code == 1
    assert "np.sin(x - 70)" in (tmp_path / "r.json").read_text(encoding="utf-8")
