import runpy

import pytest

from optcheck.loading.calling import function_call
from optcheck.loading.order import Order

from .builders import CONTRACT, WRONG, cg, error_of, judged, passes

ORDER = Order("", (), "solve", ("A", "b", "x0", "tol", "max_iter"), ("x",))


@pytest.mark.parametrize(
    ("parameters", "arguments"),
    [
        ("M, v, start, eps, n", None),
        ("A, b, x0, tol, max_iter, eps=1e-12", None),
        ("*arguments", None),
        ("b, A, x0, max_iter, tol", "b, A, x0, max_iter, tol"),
        ("Q, c, x_0, maxiter=9, tolerance=1", "A, b, x0, max_iter, tol"),
        ("A, b, x0, *, eps, n_iter", "A, b, x0, eps=tol, n_iter=max_iter"),
        ("A, b, x0, alpha=0.1, max_iter=9, eps=1", "A, b, x0, max_iter=max_iter, eps=tol"),
        ("A, b, x0, tol, verbose=False", "A, b, x0, tol"),
        ("A, b, tol=1e-8", "A, b, tol"),
        ("A, b, x0, **options", "A, b, x0, tol=tol, max_iter=max_iter"),
        # Each of these would need a guess, so the contract's own call shows the error.
        ("A, b, x0, tol, max_iter, M", None),
        ("A, x0, tol", None),
        ("x0, u, v, w", None),
    ],
)
def test_arguments_are_fitted_by_name(parameters, arguments):
    call = function_call(eval(f"lambda {parameters}: None"), ORDER)
    assert call.body == ((f"return submitted({arguments})",) if arguments else ())
    assert bool(call.deviations) == bool(arguments)


def test_a_dropped_cap_is_listed_and_still_fails_what_it_breaks(tmp_path):
    source = cg(parameters="A, b, x0, tol", first="max_iter = 10**4")
    judgement = judged(tmp_path, source, only=["solves", "step-count"])
    assert judgement.deviations == ("The solver takes no max_iter.",)
    assert [result.name for result in judgement.suite.failed] == ["step-count"]


def test_a_call_that_cannot_be_fitted_shows_its_own_error(tmp_path):
    assert "missing 1 required" in error_of(judged(tmp_path, cg(parameters=f"{CONTRACT}, M")))


@pytest.mark.parametrize(
    "source",
    [
        f"class Lab:\n    def conjugate_gradients(self, {CONTRACT}): return work({CONTRACT})",
        f"class Lab:\n    @staticmethod\n    def cg({CONTRACT}): return work({CONTRACT})",
        """class ConjugateGradientSolver:
            def __init__(self, tol=1e-3, max_iter=2): self.rest = tol, max_iter
            def solve(self, A, b, x0): return work(A, b, x0, *self.rest)""",
        f"""class CG:
            def __init__(self, {CONTRACT}): self.given = {CONTRACT}
            def run(self): vars(self).update(work(*self.given))""",
    ],
    ids=range(4),
)
def test_a_method_of_a_class(tmp_path, source):
    judgement = judged(tmp_path, cg("work") + source)
    assert passes(judgement)
    assert "was taken for the function" in judgement.deviations[0]


COLUMNS = """import numpy as np
def conjugate_gradients(A, b, x0, tol, max_iter):
    n, _ = b.shape
    x = x0.astype(float)
    p = r = b - A @ x
    for _ in range(max_iter):
        if np.linalg.norm(r) <= tol:
            break
        alpha = float(r.T @ r) / float(p.T @ A @ p)
        x, r, old = x + alpha * p, r - alpha * (A @ p), r
        p = r + (r.T @ r)[0, 0] / (old.T @ old)[0, 0] * p
    return np.asmatrix(x), "converged" if np.linalg.norm(A @ x - b) <= tol else "max_iterations"
"""


def test_a_solver_that_needs_columns_gets_them(tmp_path):
    judgement = judged(tmp_path, COLUMNS, only=None)
    assert judgement.suite.passed
    assert "column vectors" in judgement.deviations[0]


@pytest.mark.parametrize("bug", ["A[0, 0, 0]", "if len(b) == 3: b[0, 0]", "A = A * b.reshape(7)"])
def test_a_real_error_of_shape_is_not_put_down_to_columns(tmp_path, bug):
    judgement = judged(tmp_path, cg(first=bug))
    assert judgement.deviations == ()
    assert bug in judgement.suite.failed[0].failure.lines[-1]


ADAPTER = f"""
def conjugate_gradients({CONTRACT}):
    return submission.lab2((A, b), submission.Settings(tol, max_iter), x0)
"""
OWN_STYLE = {
    "settings.py": "class Settings:\n    def __init__(self, *values): self.values = values",
    "lab.py": cg("lab2", "system, s, x0", "(A, b), (tol, max_iter) = system, s.values"),
}


def test_an_adapter_reaches_names_in_any_file(tmp_path):
    judgement = judged(tmp_path, OWN_STYLE, adapter=ADAPTER)
    assert passes(judgement)
    assert judgement.file == "lab.py"


def test_an_adapter_may_import_the_students_modules(tmp_path):
    adapter = "from lab import lab2\nfrom settings import *" + ADAPTER.replace("submission.", "")
    assert passes(judged(tmp_path, OWN_STYLE, adapter=adapter))


@pytest.mark.parametrize(
    ("adapter", "kind"),
    [
        ("def f(:", "bad-adapter"),
        ("1 / 0", "bad-adapter"),
        ("def solve(): pass", "bad-adapter"),
        (ADAPTER.replace("lab2", "lab3"), "no-function"),
    ],
    ids=range(4),
)
def test_an_adapter_that_does_not_fit(tmp_path, adapter, kind):
    assert judged(tmp_path, OWN_STYLE, adapter=adapter).problem.kind == kind


@pytest.mark.parametrize(
    ("name", "source", "adapter"),
    [
        ("plain_one.py", WRONG, None),
        ("my lab.py", cg("cg", "b, A, x0, max_iter, tol", "return {'x': x0}"), None),
        (
            "adapted_one.py",
            cg("lab2", "x0", "return x0"),
            f"def conjugate_gradients({CONTRACT}): return submission.lab2(x0)",
        ),
    ],
    ids=range(3),
)
def test_a_snippet_makes_the_call_that_was_judged(tmp_path, monkeypatch, name, source, adapter):
    failure = judged(tmp_path, {name: source}, adapter=adapter).suite.failed[0].failure
    (tmp_path / "snippet.py").write_text(failure.snippet, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(AssertionError):
        runpy.run_path("snippet.py")
