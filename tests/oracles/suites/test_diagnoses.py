"""A failure names its cause, once, with a snippet that shows it."""

import linecache

import pytest

from oracles.suites import get_task, run_suite
from tests import specimens

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

SOLVERS = {f"{s.task}/{s.name}": s for s in (*specimens.right(), *specimens.wrong())}

CAUSES = {
    "bracket/ends-at-best": "lowest point seen",
    "bracket/reversed": "wrong order",
    "dichotomy/ternary": "ternary search",
    "dichotomy/maximises": "wrong side",
    "golden-section/wrong-midpoint": "(b − a) / 2",
    "golden-section/returns-value": "least value",
    "golden-section/root-finder": "a zero of f",
    "golden-section/dichotomy": "as in dichotomy",
    "fibonacci/golden-section": "golden-section search",
    "fibonacci/frozen-ratio": "move down",
    "parabolic/half-missing": "factor ½ may be missing",
    "brent/vertex-sign": "formula for the vertex",
    "gradient-descent/previous-iterate": "previous iterate",
    "gradient-descent/stale-gradient": "from before the step",
    "gradient-descent/max-norm": "largest component",
    "gradient-descent/fixed-tolerance": "not depend on tol",
    "gradient-descent/stale-value": "old value of f",
    "steepest-descent/fixed-interval": "unable to exceed 1",
    "newton/frozen-hessian": "only at x0",
    "newton/step-kept": "start again from 1",
    "newton/extra-step": "once too often",
    "newton/stops-on-decrement": "Newton decrement",
    "conjugate-gradients/squared-norm": "‖Ax − b‖²",
    "conjugate-gradients/last-step-untested": "top of the loop",
    "conjugate-gradients/no-first-test": "before the first step",
    "conjugate-gradients/aliased-gradient": "alias",
    "conjugate-gradients/beta-inverted": "upside down",
    "conjugate-gradients/bare-unconverged": "bare x",
    "conjugate-gradients/changes-b": "b may be updated in place",
    "conjugate-gradients/integer-start": "integer array",
    "conjugate-gradients/direct-solve": "solved directly",
    "nonlinear-cg/beta-unsquared": "ratio of norms",
    "nonlinear-cg/backtracking": "only backtracks",
    "bfgs/dfp": "DFP",
    "bfgs/last-update-skipped": "after the last step",
    "bfgs/steepest-descent": "H may not be used",
    "bfgs-general/memoryless": "again from the identity",
    "interior-point/minimises": "may minimise",
    "interior-point/multiplier-sign": "opposite sign",
    "interior-point/full-step": "boundary",
    "interior-point/statuses-swapped": "confused",
    "interior-point/previous-iterate": "previous iterate",
    "tetrahedra/vertices-only": "Only the vertices",
    "tetrahedra/wrong-weights": "wrong weights",
    "lasso/previous-iterate": "previous iterate",
    "lasso/half-missing": "without the factor ½",
    "lasso/extra-step": "once too often",
}


def diagnose(name, **options):
    task = get_task(SOLVERS[name].task)
    solver = SOLVERS[name].load(task.function)
    return solver, run_suite(task, solver, setup="# The solver is passed in.", **options)


@pytest.mark.parametrize(("name", "words"), CAUSES.items())
def test_the_first_finding_names_the_cause_and_every_snippet_fails(name, words):
    solver, result = diagnose(name, shrink=False)
    assert words in result.groups[0][0].failure.hint
    for failed in (*result.failed, *result.advice):
        snippet = failed.failure.snippet
        assert "optcheck" not in snippet
        assert "oracles" not in snippet
        if "does not return" not in snippet and "print(" not in snippet:
            with pytest.raises(Exception) as raised:  # noqa: PT011
                exec(snippet, {get_task(result.task).function: solver})
            assert failed.failure.lines or raised.type is AssertionError, snippet


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("conjugate-gradients/previous-iterate", "conjugate-gradients/recursive"),
        ("golden-section/ternary", "golden-section/one_probe"),
        ("bfgs/dfp", "bfgs/product"),
        ("newton/diagonal-hessian", "newton/armijo"),
    ],
)
def test_a_snippet_passes_once_the_solver_is_right(wrong, right):
    _, result = diagnose(wrong, shrink=False)
    function = get_task(result.task).function
    assert result.failed
    for failed in result.failed:
        exec(failed.failure.snippet, {function: SOLVERS[right].load(function)})


def test_one_mistake_is_one_finding():
    _, result = diagnose("conjugate-gradients/previous-iterate")
    assert len(result.failed) > 5
    assert len(result.groups) == 1


def test_two_mistakes_are_two_findings():
    spoiled = SOLVERS["conjugate-gradients/steepest-descent"].load("conjugate_gradients")

    def solver(A, b, x0, tol, max_iter):
        answer = spoiled(A, b, x0, tol, max_iter)
        b += 1
        return answer

    leaders = [group[0].name for group in run_suite("conjugate-gradients", solver).groups]
    assert sorted(leaders) == ["conjugate", "inputs-unchanged"]


def test_an_exception_shows_the_solvers_own_line():
    _, result = diagnose("conjugate-gradients/integer-start")
    (line,) = result["integers"].failure.lines
    number = int(line.split(", line ")[1].split(",")[0])
    source = linecache.getline("specimens/conjugate-gradients/integer-start.py", number)
    assert line.endswith(source.strip())
    assert "=" in source


def golden_section(f, a, b, tol, ratio=(5**0.5 - 1) / 2):
    c, d = b - ratio * (b - a), a + ratio * (b - a)
    while b - a > tol:
        if f(c) < f(d):
            b, d, c = d, c, d - ratio * (d - a)
        else:
            a, c, d = c, d, c + ratio * (b - c)
    return (a + b) / 2


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        (lambda *arguments: round(golden_section(*arguments), 6), "rounded to a few decimals"),
        (lambda *arguments: golden_section(*arguments, 0.618), "ratio may be rounded"),
        (lambda *arguments: (golden_section(*arguments), 0.0), "return x alone"),
        (lambda *arguments: None, "It returned None"),
    ],
)
def test_slips_at_the_edges_of_a_right_search(solver, words):
    assert run_suite("golden-section", golden_section).passed
    failure = run_suite("golden-section", solver, shrink=False).groups[0][0].failure
    assert words in failure.actual + failure.hint


def test_a_rounded_minimiser_fails_a_descent():
    right = SOLVERS["newton/armijo"].load("newton")

    def newton(*arguments):
        answer = right(*arguments)
        return answer | {"x": answer["x"].round(4)} if answer["status"] == "converged" else answer

    assert run_suite("newton", newton, only=["solves"], shrink=False).failed
