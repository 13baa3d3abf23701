"""Derivatives in other people's conventions. Many share one file, since loading costs most."""

import subprocess
import sys

import pytest

from optcheck.judging import Limits, judge
from optcheck.judging.candidates import Wish
from optcheck.judging.own_terms import examine
from oracles.conventions.model import Call
from oracles.suites import TASKS

from ..languages.builders import needs_octave

RIGHT = """
import math
import numpy as np

def f1(x, y): return x**2 * y + math.sin(y)
def df1dx(x, y): return 2 * x * y
def df1dy(x, y): return x**2 + math.cos(y)

def barrier(x): return -math.log(1 - x[0] - x[1]) - math.sqrt(x[0] * x[1])
def barrier_grad(x): return 1 / (1 - x[0] - x[1]) - x[::-1] / (2 * math.sqrt(x[0] * x[1]))

def wall(x): return 1e10 if min(x) <= 0 else -np.log(x).sum()
def grad_wall(x): return -1 / x
def hess_wall(x): return 1 / x**2

def far(x): return np.log(x[0] - 100) * x[1]
def far_der(x): return [x[1] / (x[0] - 100), np.log(x[0] - 100)]

def loss(w, X, y, lam):
    p = 1 / (1 + np.exp(-X @ w))
    return -np.mean(y * np.log(p) + (1 - y) * np.log(1 - p)) + lam * w @ w
def compute_gradient(w, X, y, lam):
    return X.T @ (1 / (1 + np.exp(-X @ w)) - y) / len(y) + 2 * lam * w

class Quadratic:
    def __init__(self, A, b): self.A, self.b = A, b
    def func(self, x): return x @ self.A @ x / 2 - self.b @ x
    def grad(self, x): return self.A @ x - self.b
    def hess(self, x): return self.A

C, c = np.arange(60.0).reshape(4, 15) / 50, np.ones((4, 1))
def misfit(x): return np.sum((C @ x - c) ** 2)
def misfitGradient(x): return 2 * C.T @ (C @ x - c)

def chain(n, x): return sum(x[i] * x[i + 1] for i in range(n - 1))
def chain_gradient(n, x): return np.append(x[1:], 0) + np.append(0, x[:-1])

D = np.array([[30.0, 80], [70, -20]])
def clipped(w): return -np.log(1 / (1 + np.exp(D @ w)) + 1e-15).sum()
def clipped_grad(w): return D.T @ (1 / (1 + np.exp(-D @ w)))

def lasso(x): return x[0] * x[1] + abs(x).sum() / 2
def lasso_grad(x): return x[::-1]

def hinge(x):
    value = np.maximum(0, 1 - x).sum()
    g = -1.0 * (x < 1)
    return value, g

def sigmoid(z): return 1 / (1 + math.exp(-z))
def sigmoid_derivative(a): return a * (1 - a)

class Rough:
    def f(self, x): return np.exp(x).sum()
    def gradient(self, x):
        return np.array([self.f(x + 1e-4 * e) - self.f(x) for e in np.eye(len(x))]) / 1e-4

def grad(func, point):
    return [(func(point + s) - func(point - s)) / 2e-5 for s in 1e-5 * np.eye(len(point))]

def derivative(f, x, dx): return (f(x) - f(x - dx)) / dx

def fd_hessian(grad, x, eps=1e-6):
    return np.array([grad(x + s) - grad(x) for s in eps * np.eye(len(x))]) / eps

def f2(x): return x @ x
def grad2(x): return 2 * np.eye(len(x))
def fun(x): return x @ x
def approx_grad(x, h):
    return [(fun(x + s) - fun(x)) / h for s in h * np.eye(len(x))]

def f3(x): return x[0] ** 2 + x[1]
def g3(x): return [x[0] + x[1] - 1, np.sin(x[0])]
"""
WRONG = """
import numpy as np

def cost(theta, X, y): return np.mean((X @ theta - y) ** 2)
def gradient(theta, X, y): return X.T @ (X @ theta - y) / len(y)

B = np.array([[2.0, 1], [0, 3]])
def form(x):
    f, g, H = x @ B @ x, (B + B.T) @ x, 2 * B
    return f, g, H

def f1(x, y): return x**2 * y
def g1(x, y): return 2 * x * y, -(x**2)

total = np.zeros(2)
def bowl(x): return x[0] ** 2 + x[1] ** 2
def bowl_grad(x):
    total[:] += 2 * x
    return total

def central_difference(f, x, h=1e-5):
    return np.array([f(*(x + s)) - f(*x) for s in h * np.eye(len(x))]) / h

def numerical_hessian(f, x):
    E = 1e-9 * np.eye(len(x))
    return np.array([[f(x + s + t) - f(x + s) - f(x + t) + f(x) for s in E] for t in E]) / 1e-18
"""
SOLVER = """
import numpy as np
def f(x): return x[0] ** 2 + 3 * x[1] ** 2
def grad(x): return np.array([2 * x[0], 6 * x[1]])
def gradient_descent(grad, x, tol):
    while np.linalg.norm(grad(x)) > tol:
        x = x - 0.2 * grad(x)
    return x
"""


def examined(folder, source, wish=Wish(), name="work.py"):  # noqa: B008
    (folder / name).write_text(source, encoding="utf-8")
    return {e.name or e.signature.title: e for e in examine(folder, wish)}


def test_right_derivatives_pass_however_they_are_written(tmp_path):
    found = examined(tmp_path, RIGHT)
    assert {name: e.task.name for name, e in found.items() if e.judgement} == {
        "f1, df1dx, df1dy": "derivatives",
        "barrier, barrier_grad": "derivatives",
        "wall, grad_wall, hess_wall": "derivatives",
        "far, far_der": "derivatives",
        "loss, compute_gradient": "derivatives",
        "Quadratic.func, Quadratic.grad, Quadratic.hess": "derivatives",
        "misfit, misfitGradient": "derivatives",
        "chain, chain_gradient": "derivatives",
        "clipped, clipped_grad": "derivatives",
        "hinge": "derivatives",
        "sigmoid, sigmoid_derivative": "derivatives",
        "Rough.f, Rough.gradient": "derivatives",
        "grad": "central-gradient",
        "derivative": "forward-gradient",
        "fd_hessian": "forward-hessian",
        "approx_grad": "forward-gradient",
    }
    assert all(e.judgement for e in found.values())


def test_each_slip_is_named_and_its_snippet_fails(tmp_path):
    found = {name: e.judgement.suite.groups[0][0] for name, e in examined(tmp_path, WRONG).items()}
    assert {name: result.title for name, result in found.items()} == {
        "cost, gradient": "grad is 1/2 times what it should be",
        "form": "hess is not symmetric",
        "f1, g1": "grad[1] has the wrong sign",
        "bowl, bowl_grad": "The same x gives another value the next time",
        "central_difference": "Its error is of first order in the step",
        "numerical_hessian": "Its step is too short",
    }
    del found["bowl, bowl_grad"]
    snippets = [result.failure.snippet for result in found.values()]
    replay = f"""for snippet in {snippets!r}:
        try: exec(snippet, {{}})
        except AssertionError: continue
        raise SystemExit(snippet)"""
    subprocess.run([sys.executable, "-c", replay], cwd=tmp_path, check=True)


def test_right_derivatives_beside_a_solver_get_a_note(tmp_path):
    [solver] = examined(tmp_path, SOLVER).values()
    assert solver.judgement.notes == ("The derivatives beside it are right too: f, grad.",)


@pytest.mark.parametrize(
    ("more", "verdicts"),
    [
        ("", {"adam": None}),
        ("def f(x): return x[0] ** 2 + x[1] ** 4", {"adam": None}),
        ("def f2(x): return x @ x\ndef df2(x): return x", {"adam": None, "f2, df2": False}),
    ],
    ids=["right", "of a later exercise", "wrong"],
)
def test_beside_a_solver_only_derivatives_that_surely_are_wrong_count(tmp_path, more, verdicts):
    found = examined(tmp_path, SOLVER.replace("gradient_descent", "adam") + more)
    assert {
        n: None if e.judgement.suite is None else bool(e.judgement) for n, e in found.items()
    } == verdicts


def test_an_f_that_is_too_slow_is_not_judged(tmp_path):
    slow = (
        "import time\ndef f(x):\n    time.sleep(0.02)\n    return x @ x\ndef grad(x): return 2 * x"
    )
    (tmp_path / "work.py").write_text(slow, encoding="utf-8")
    [found] = examine(tmp_path, Wish(), Limits(case_seconds=0.1))
    assert "too slow" in found.judgement.problem.message


def test_a_call_settles_what_names_do_not(tmp_path):
    source = "def slopes(u, v, w): return [(w(u + s) - w(u)) / v for s in v * np.eye(len(u))]"
    wish = Wish("central-gradient", call=Call("slopes(x, h, f)"))
    [found] = examined(tmp_path, f"import numpy as np\n{source}", wish).values()
    assert [result.name for result in found.judgement.suite.failed] == ["order"]


@pytest.mark.parametrize(
    ("source", "failed"),
    [
        (
            "def derivatives(x): raise NotImplementedError\n"
            "def f(x): return x @ x\ndef grad(x): return 2 * x\n"
            "def f2(x): return x[0]\ndef g2(x): return x - 1",
            [],
        ),
        ("def derivatives(x): return {'f': x @ x, 'grad': x}", ["gradient"]),
        ("def f(x): return x @ x\ndef grad(x): raise NotImplementedError", ["gradient"]),
    ],
)
def test_the_contract_takes_both_forms(tmp_path, source, failed):
    (tmp_path / "work.py").write_text(source, encoding="utf-8")
    assert [r.name for r in judge(TASKS["derivatives"], tmp_path).suite.failed] == failed


@needs_octave
def test_matlab_files_are_paired_and_their_entries_counted_from_one(tmp_path):
    (tmp_path / "obj.m").write_text("function y = obj(x)\ny = x * x' + sqrt(x(1)) * x(2);\nend")
    slip = "function g = grad_obj(x)\ng = 2 * x + [x(2) / (2 * sqrt(x(1))), -sqrt(x(1))];\nend"
    [found] = examined(tmp_path, slip, name="grad_obj.m").values()
    [result] = found.judgement.suite.failed
    assert "grad(2)" in result.title
    call = ["octave-cli", "--norc", "--no-history", "--eval", result.failure.snippet]
    assert "assert" in subprocess.run(call, cwd=tmp_path, capture_output=True, text=True).stderr


SWITCHED = """
import numpy as np

def {}:
    value, grad, hess = np.sum(x**3), 3 * x**2, np.diag(3 * x)
    if {}:
        return value, grad.transpose(), hess
    return value, grad.transpose()
"""


def test_a_hessian_is_checked_just_where_a_switch_can_ask_for_it(tmp_path):
    heads = {"one(x, flag)": "flag", "two(x, hessian=False)": "hessian", "six(x, more=0)": "more"}
    found = examined(tmp_path, "".join(SWITCHED.format(*pair) for pair in heads.items()))
    failed = {name: [r.name for r in e.judgement.suite.failed] for name, e in found.items()}
    assert failed == {"one": ["hessian"], "two": ["hessian"], "six": []}


@needs_octave
def test_a_gradient_in_a_file_of_its_own_is_told_to_bring_its_folder(tmp_path):
    (tmp_path / "bowlGrad.m").write_text("function g = bowlGrad(x)\n  g = 2 * x;\nend\n")
    [found] = examine(tmp_path / "bowlGrad.m", Wish())
    assert "name their folder" in found.judgement.problem.message


def test_a_call_chooses_the_function_and_a_note_says_that_it_does_no_more(tmp_path):
    source = SWITCHED.format("one(x, flag)", "flag") + SWITCHED.format("two(x, flag)", "flag")
    found = examined(tmp_path, source, Wish("derivatives", call=Call("two(x0, True)")))
    assert [*found] == ["two"]
    assert "only the function's name" in found["two"].judgement.notes[-1]
