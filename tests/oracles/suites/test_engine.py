import signal

import numpy as np
import pytest

from oracles.suites import TASKS, get_task, run_suite
from tests import specimens

CG = "conjugate-gradients"
right_cg = next(s for s in specimens.right() if s.name == "recursive" and s.task == CG).load(
    "conjugate_gradients"
)


def fails_on_dense_3x3(A, b, x0, tol, max_iter):
    answer = right_cg(A, b, x0, tol, max_iter)
    if len(b) >= 3 and A[0, -1] != 0:
        answer["x"] += 1
    return answer


def test_a_generated_failure_is_shrunk():
    found, shrunk = (
        run_suite(CG, fails_on_dense_3x3, only=["solves"], shrink=shrink)["solves"].failure
        for shrink in (False, True)
    )
    assert len(shrunk.inputs) < len(found.inputs)
    assert shrunk.case.n == 3
    assert abs(shrunk.case.A).max() < 10


def test_a_seed_fixes_the_result_and_another_changes_the_cases():
    first, again, other = (
        run_suite(CG, fails_on_dense_3x3, seed=s, only=["solves"]) for s in (4, 4, 5)
    )
    assert first == again
    assert first.results != other.results


def test_a_property_does_not_depend_on_what_else_is_run():
    alone = run_suite(CG, right_cg, only=["rate"])
    assert alone.results == (run_suite(CG, right_cg)["rate"],)


def test_explore_adds_cases():
    usual, more = (run_suite(CG, right_cg, only=["solves"], explore=n)["solves"] for n in (0, 20))
    assert more.passed >= usual.passed + 20


def test_every_case_goes_on_after_a_failure():
    options = {"only": ["solves"], "shrink": False}
    assert run_suite(CG, fails_on_dense_3x3, **options)["solves"].failed == 1
    assert run_suite(CG, fails_on_dense_3x3, every_case=True, **options)["solves"].failed > 1


def test_unknown_names_list_what_exists():
    with pytest.raises(ValueError, match=r"Did you mean lasso\?.*golden-section"):
        get_task("barrier_lasso")
    with pytest.raises(ValueError, match=r"no property 'speed'; it has solves"):
        run_suite(CG, right_cg, only=["speed"])


def leaves(*_):
    raise SystemExit(0)


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize(
    "solver",
    [
        lambda *_: None,
        lambda *_: "done",
        lambda *_: {},
        lambda *_: np.zeros((2, 2, 2)),
        lambda *_: {"x": np.nan, "a": np.nan, "b": np.nan, "point": [np.nan] * 3},
        lambda *_: {"x": [np.inf], "y": [np.inf], "hess_inv": [[1j]], "status": "converged"},
        lambda: 0,
        leaves,
    ],
)
def test_nonsense_fails_an_answer_and_breaks_nothing_of_ours(task, solver):
    assert any(r.aspect == "answer" for r in run_suite(task, solver, shrink=False).failed)


@pytest.mark.parametrize("value", [0.0, np.nan, np.inf, 1e300])
@pytest.mark.parametrize("status", ["converged", "max_iterations"])
@pytest.mark.parametrize(
    ("task", "size"),
    [
        (name, lambda args, t=t: len(args[t.parameters.index("x0")]))
        for name, t in TASKS.items()
        if "x0" in t.parameters
    ]
    + [("lasso", lambda args: args[0].shape[1]), ("interior-point", lambda args: len(args[0]))],
)
def test_a_constant_of_the_right_shape_fails(task, size, status, value):
    def solver(*args):
        n = size(args)
        y = np.full(len(args[1]), value) if task == "interior-point" else None
        return {
            "x": np.full(n, value),
            "y": y,
            "hess_inv": np.full((n, n), value),
            "status": status,
        }

    assert run_suite(task, solver, shrink=False)["solves"].failed


def test_an_endless_search_is_stopped_by_counting():
    def golden_section(f, a, b, tol):
        while True:
            try:
                f(a)
            except Exception:
                continue

    failure = run_suite("golden-section", golden_section, only=["smooth"])["smooth"].failure
    assert "times in a row" in failure.actual
    assert failure.lines[-1].endswith("f(a)")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a CPU timer")
def test_an_endless_loop_is_stopped_by_the_clock_and_given_up_on():
    def solver(*_):
        while True:
            pass

    result = run_suite(CG, solver, seconds=0.05)
    assert "still running after 0.05 s" in result["solves"].failure.actual
    assert "was not run" in result["rotate"].failure.actual
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)
