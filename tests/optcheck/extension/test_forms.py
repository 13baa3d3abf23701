"""The kinds of functions that a case hands over, and of results that come back."""

import numpy as np
import pytest

from oracles.suites import run_suite

from .builders import extension


def judged(call, case, condition, solver):
    text = f"""
    from functools import partial
    M = np.ones((3, 2))
    task = new_task("task", "g{call}", promise="")
    @task.check(Case({case}))
    def holds(solve, case):
        "It holds."
        r = solve(case)
        expect(bool({condition}))
    """
    return run_suite(extension(text).task("task"), solver)["holds"]


# The call, the case, what must hold, a right solver, and wrong ones.
FORMS = {
    "prox": (
        "(prox, x) -> v[n]",
        "prox=lambda v, t: v - t, x=[1, 2]",
        "all(r == [0, 1])",
        lambda prox, x: prox(x, t=1),
        lambda prox, x: prox(x, 2),
    ),
    "product": (
        "(h, x) -> v[n]",
        "h=lambda x, v: x * v, x=[1, 2]",
        "all(r == [1, 4])",
        lambda h, x: h(x[:, None], x[:, None])[:, 0],
        lambda h, x: h(x, x + 1),
    ),
    "transpose": (
        "(A, AT, x) -> v[n]",
        "A=lambda x: M @ x, AT=lambda y: M.T @ y, x=[1, 2]",
        "r[0] == 9",
        lambda A, AT, x: AT(A(x)),
        lambda A, AT, x: AT(2 * A(x)),
    ),
    "pair": (
        "(fg, x) -> v",
        "fg=lambda x: (x @ x, 2 * x), x=[1, 2]",
        "r == 5",
        lambda fg, x: fg(x)[0],
        lambda fg, x: fg(x)[1][0],
    ),
    "default": (
        "(f, x) -> v",
        "f=lambda x, k=1, M=M: k * (M @ x)[0], x=[1, 2]",
        "r == 6",
        lambda f, x: f(x, 2),
        lambda f, x: f(x),
    ),
    "partial": (
        "(f, x) -> v",
        "f=partial(lambda k, x, t: k * t * x[0], 3), x=[1, 2]",
        "r == 6",
        lambda f, x: f(x, 2),
        lambda f, x: f(x, 1),
    ),
    "changed": (
        "(f, x) -> v[n]",
        "f=lambda x: x, x=[1, 2]",
        "solve(case, f=lambda x: M[0, 0] - x, x=[1, 2, 3])[2] == -2",
        lambda f, x: f(x),
        lambda f, x: x,
    ),
    "another-case": (
        "(x) -> v[n]",
        "x=[1, 2]",
        "solve(Case(x=[1, 2, 3]))[2] == 3",
        lambda x: x,
        lambda x: 2 * x,
    ),
    "bool": ("(a) -> ok: bool", "a=1", "r is True", lambda a: np.True_, lambda a: 0.0),
    "int": ("(a) -> k: int", "a=1", "[0, 1][r]", lambda a: 1.0, lambda a: 0),
    "word": ("(a) -> kind: str", "a=1", "r == 'saddle'", lambda a: "saddle", lambda a: "minimum"),
    "path": ("(x) -> p[:, n]", "x=[1, 2]", "len(r) == 3", lambda x: [x] * 3, lambda x: x),
    "empty": ("(x) -> p[:]", "x=[1, 2]", "len(r) == 0", lambda x: [], lambda x: x),
    "indices": (
        "(x, at: int) -> v",
        "x=[1, 2], at=np.array([1])",
        "r == 2",
        lambda x, at: x[at],
        lambda x, at: x[at - 1],
    ),
    "names-of-methods": (
        "(x) -> size, count",
        "x=[5, 6]",
        "tuple(r) == (5, 6)",
        lambda x: tuple(x),
        lambda x: x + 1,
    ),
}


@pytest.mark.parametrize(("call", "case", "holds", "right", "wrong"), FORMS.values(), ids=FORMS)
def test_right_is_told_from_wrong_and_the_snippet_agrees(call, case, holds, right, wrong):
    assert judged(call, case, holds, right)
    snippet = judged(call, case, holds, wrong).failure.snippet.replace("from solver import g", "")
    exec(snippet, {"g": right})
    with pytest.raises(AssertionError):
        exec(snippet, {"g": wrong})


@pytest.mark.parametrize(
    ("field", "returned"),
    [
        *(("r: bool", value) for value in (2, "yes", None, [True, False])),
        *(("r: int", value) for value in (1.5, True, np.nan)),
        ("r: str", 1),
        *(("r[:, n]", value) for value in ([], None, np.ones((2, 3)), [[1, 2], [3]])),
        ("r[:]", np.eye(2)),
    ],
)
def test_a_result_of_another_form_fails_before_the_check_sees_it(field, returned):
    assert judged(f"(x) -> {field}", "x=[1, 2]", "True", lambda x: returned).failed


def test_a_solver_that_gives_up_without_a_point_is_not_excused():
    result = judged("(x) -> x[n], status", "x=[1]", "r.x[0] == 1", lambda x: (None, "stalled"))
    assert (result.failed, result.mistake) == (True, None)


@pytest.mark.parametrize("solver", [lambda h, x: h(x), lambda h, x: h(x, np.ones(3))])
def test_a_function_that_is_called_wrongly_is_the_solvers_fault(solver):
    result = judged("(h, x) -> v", "h=lambda x, v: x @ v, x=[1, 2]", "True", solver)
    assert (result.failed, result.mistake) == (True, None)


def test_the_arguments_may_come_as_one_vector_as_other_languages_send_them():
    case = "h=lambda t, x, v: t * x @ v, x=[1, 2]"
    assert judged("(h, x) -> v", case, "r == 22", lambda h, x: h([2, 1, 2, 3, 4]))


@pytest.mark.parametrize("solver", [lambda h, x: h(x, x), lambda h, x: h([3, 3])])
def test_with_one_variable_a_second_vector_is_still_a_vector(solver):
    assert judged("(h, x) -> v", "h=lambda x, v: x @ v, x=[3]", "r == 9", solver)


def test_an_added_start_of_integers_suits_a_solver_that_works_in_place():
    text = """
    existing_task("conjugate-gradients").problem(
        "mine", A=np.eye(2, dtype=int), b=np.array([1, 2]), x0=np.array([0, 0])
    )
    """

    def solver(A, b, x0, tol, max_iter):
        x0 += np.linalg.solve(A, b - A @ x0)
        return x0, "converged"

    assert run_suite(extension(text).task("conjugate-gradients"), solver, only=["mine"])
