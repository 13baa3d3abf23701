import runpy

import pytest

from ..languages.python.builders import CONTRACT, WRONG, cg, error_of, judged, passes


def test_a_dropped_cap_is_listed_and_still_fails_what_it_breaks(tmp_path):
    source = cg(parameters="A, b, x0, tol", first="max_iter = 10**4")
    judgement = judged(tmp_path, source, only=["solves", "step-count"])
    assert judgement.deviations == ("The solver takes no max_iter.",)
    assert [result.name for result in judgement.suite.failed] == ["step-count"]


def test_a_call_that_cannot_be_fitted_shows_its_own_error(tmp_path):
    judgement = judged(tmp_path, cg(parameters=f"{CONTRACT}, M"))
    assert "missing 1 required" in error_of(judgement)
    assert judgement.unfilled == ("M",)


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
            "in_a_class.py",
            "class CG:\n    def __init__(self, tol, max_iter): pass\n"
            "    def solve(self, A, b, x0): self.x = x0",
            None,
        ),
        (
            "adapted_one.py",
            cg("lab2", "x0", "return x0"),
            f"def conjugate_gradients({CONTRACT}): return submission.lab2(x0)",
        ),
    ],
    ids=range(4),
)
def test_a_snippet_makes_the_call_that_was_judged(tmp_path, monkeypatch, name, source, adapter):
    failure = judged(tmp_path, {name: source}, adapter=adapter).suite.failed[0].failure
    (tmp_path / "snippet.py").write_text(failure.snippet, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(AssertionError):
        runpy.run_path("snippet.py")
