import runpy

import numpy as np
import pytest

from optcheck.extension import read_extension
from optcheck.testing._template import from_namespaces
from oracles.suites import Harm, run_suite

from .builders import EXAMPLE, ROOT, extension

TRUST_REGION = read_extension(EXAMPLE / "trust_region.py").task("trust-region")
BROKEN = {
    "wrong-negative-curvature": "cauchy_point.lowest",
    "wrong-root": "dogleg.on-path",
    "wrong-shortened-newton": "dogleg.on-path",
}


def by_example(namespace, **options):
    solver = from_namespaces([f.signature for f in TRUST_REGION.functions], [namespace])
    return run_suite(TRUST_REGION, solver, **options)


@pytest.mark.parametrize("path", sorted(EXAMPLE.glob("submissions/*.py")), ids=lambda p: p.stem)
def test_the_example_tells_right_from_wrong_on_every_seed(path):
    namespace = runpy.run_path(path)
    for seed in range(10):
        found = by_example(namespace, seed=seed, shrink=False)
        broken = [result.name for result in found.results if not result]
        assert broken == ([BROKEN[path.stem]] if path.stem.startswith("wrong") else [])


def test_a_function_that_is_missing_is_unwritten_and_spares_the_other():
    whole = runpy.run_path(EXAMPLE / "submissions/right-textbook.py")
    found = by_example({"cauchy_point": whole["cauchy_point"]})
    assert found["cauchy_point.lowest"]
    assert found["dogleg.length"].failure.harm is Harm.UNWRITTEN


def test_a_drawn_case_shrinks_and_its_snippet_fails_until_the_solver_is_mended():
    found = run_suite(extension(ROOT).task("root"), lambda a: min(a**0.5, 5), setup="")
    failure = found["squares"].failure
    assert (failure.inputs, failure.title) == ("a = 26", "The square is wrong")
    assert (failure.expected, failure.actual) == ("t² = a.", "It returned t = 5.")
    with pytest.raises(AssertionError):
        exec(failure.snippet, {"root": lambda a: min(a**0.5, 5)})
    exec(failure.snippet, {"root": np.sqrt})


@pytest.mark.parametrize(
    ("returned", "words"),
    [(np.nan, "NaN"), ([1, 2], "not one number"), (None, "None"), ("two", "real numbers")],
)
def test_a_result_that_would_trip_a_lenient_check_fails_the_solver(returned, words):
    lenient = ROOT.replace("np.isclose(solve(case) ** 2, case.a)", "not solve(case) < 0")
    result = run_suite(extension(lenient).task("root"), lambda a: returned)["squares"]
    assert result.failed
    assert words in result.title + result.failure.actual
    assert result.mistake is None


def test_an_assert_is_a_demand_on_the_solver():
    text = ROOT.replace(
        "expect(np.isclose(solve(case) ** 2, case.a))", "assert solve(case) < 9, 'Big.'"
    )
    assert run_suite(extension(text).task("root"), lambda a: 10)["squares"].failure.actual == "Big."
    assert run_suite(extension(text).task("root"), lambda a: 1)


def test_a_certificate_serves_as_a_condition_and_a_status_is_read():
    text = """
    from oracles import check_linear_system
    task = new_task("jacobi", "jacobi(A, b, tol) -> x[n], status", promise="Ax = b.")
    @task.check(Case(A=[[2, 1], [1, 3]], b=[1, 2], tol=1e-3))
    def solves(solve, case):
        "The residual is within tol."
        result = solve(case, tol=1e-8)
        expect(result.status == "converged")
        expect(check_linear_system(case.A, case.b, result.x, tol=1e-8))
    """
    task = extension(text).task("jacobi")
    assert run_suite(task, lambda A, b, tol: (np.linalg.solve(A, b), "success"))
    assert "exceeds 1e-08" in run_suite(task, lambda A, b, tol: b)["solves"].failure.actual
    gave_up = run_suite(task, lambda A, b, tol: {"x": b, "status": "max_iterations"})["solves"]
    assert gave_up.failure.actual.startswith("With tol = 1e-08, it returned x = (1, 2) and the s")


def test_a_snippet_has_the_teachers_functions_with_all_that_they_use():
    text = """
    import math
    from numpy.linalg import norm
    SHIFT = np.array([1.0, 2.0])
    def length(x):
        moved = x - SHIFT
        return math.sqrt(norm(moved))
    def drawn(draw):
        scale = draw.integer(2, 5)
        return Case(f=lambda x: scale * length(x), g=lambda z: 2 * z, h=length, k=np.sin, x=[1, 6])
    task = new_task("value", "value(f, g, h, k, x) -> v", promise="f(x).")
    @task.check(drawn)
    def right(solve, case):
        "It is f(x)."
        expect(solve(case) == case.f(case.x))
    """
    inputs = run_suite(extension(text).task("value"), lambda *_: 0)["right"].failure.inputs
    exec(inputs, names := {"np": np})
    x = names["x"]
    assert [names["f"](x), *names["g"](x), names["h"](x), names["k"](0)] == [4, 2, 12, 2, 0]


def test_a_task_of_the_teachers_comes_before_ours_of_that_name():
    task = extension(ROOT.replace('"root", "root', '"newton", "root')).task("newton")
    assert (task.signature, task.convention) == ("root(a)", None)
