"""Line searches and L-BFGS in other people's conventions. Most run here, without a worker."""

import numpy as np
import pytest

from optcheck.judging.candidates import Wish
from optcheck.judging.own_terms import examine
from optcheck.languages.python.evaluating import evaluate
from optcheck.languages.python.loaded_functions import read_signature
from optcheck.languages.python.signatures import describe
from optcheck.reporting.own_terms import reading
from oracles.conventions import expressions
from oracles.conventions.describing import described
from oracles.conventions.errors import Misfit
from oracles.conventions.problem_objects import stand_in
from oracles.conventions.signature import Parameter
from oracles.suites import run_suite
from oracles.suites.own.model_solution import contract_of
from oracles.suites.own.recognised import NoSolver
from oracles.suites.own.recognising import recognise
from tests import specimens, styles

ENTRIES = styles.entries("searches")
TOLD = {"name": "by its name", "behaviour": "by what it does"}


def entries(test):
    return [each for each in styles.each("searches") if test(each.values[0])]


def needs_loader(entry):
    return "file" in entry or "loaded" in entry


def defined(source):
    """The last function of the source, as a caller and a signature."""
    names = {"np": np, "norm": np.linalg.norm}
    exec(source, names)
    name = list(names)[-1]
    signature = read_signature(describe(name, names[name]))
    return lambda call, values: evaluate(call.source, names, values)[0], signature


@pytest.mark.parametrize("entry", entries(lambda e: "task" in e and not needs_loader(e)))
def test_a_right_one_is_read_and_passes(entry):
    caller, signature = defined(entry["source"])
    found = recognise(caller, signature)
    text = str([described(found.task.convention, found.task.name), TOLD[found.by]])
    assert (found.task.name, [w for w in entry["reads"] if w not in text]) == (entry["task"], [])
    assert run_suite(found.task, caller, shrink=False).passed


@pytest.mark.parametrize("entry", entries(needs_loader))
def test_a_right_one_is_found_in_its_file(tmp_path, entry):
    (found,) = examine(styles.written(tmp_path, entry), Wish())
    text = str([reading(found), found.judgement.notes])
    assert (found.task.name, [w for w in entry["reads"] if w not in text]) == (entry["task"], [])
    assert found.judgement.suite.passed


@pytest.mark.parametrize("entry", entries(lambda e: "first" in e))
def test_a_wrong_one_is_told_its_fault_with_a_snippet_that_shows_it(entry):
    caller, signature = defined(entry["source"])
    found = recognise(caller, signature)
    setup = f"from numpy.linalg import norm\n{entry['source']}"
    first = run_suite(found.task, caller, shrink=False, setup=setup).groups[0][0]
    assert (found.guessed, first.name) == ((), entry["first"])
    assert entry["says"] in first.failure.hint
    with pytest.raises(AssertionError):
        exec(first.failure.snippet, {})


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("armijo/wrong-sign", "Armijo's term has the wrong sign"),
        ("armijo/own-large-c1", "It refuses a step that meets Armijo's condition"),
        ("armijo/halves-once-too-often", "It shortens a step that was good already"),
        ("armijo/collapses", "The step is needlessly short"),
        ("armijo/nan-passes", "It accepts a step to where f is NaN"),
        ("wolfe/weak", "It tests the weak curvature condition, not the strong one"),
        ("wolfe/armijo-alone", "It does not test the curvature condition"),
        ("wolfe/only-backtracks", "It cannot lengthen the step"),
        ("lbfgs/one-pair-more", "It remembers the wrong number of steps"),
        ("lbfgs/loops-exchanged", "The two loops run in the wrong order"),
        ("lbfgs/scaling-upside-down", "The initial scaling is upside down"),
    ],
)
def test_under_the_contract_one_finding_names_the_bug(name, title):
    (specimen,) = (s for s in specimens.wrong() if f"{s.task}/{s.name}" == name)
    solver = specimen.load(specimen.task)
    suite = run_suite(specimen.task, solver, shrink=False, setup=specimen.source)
    (first,) = (leader for leader, *_ in suite.groups if leader.aspect != "advice")
    assert first.title == title
    with pytest.raises(AssertionError), np.errstate(all="ignore"):
        exec(first.failure.snippet, {})


EXACT = """
def line_search(f, x, d):
    return min(np.linspace(1, 0, 50), key=lambda t: f(x + t * d))
"""
ANY_FALL = ENTRIES["armijo-by-name-only"]["source"].replace("armijo", "backtrack")


@pytest.mark.parametrize("source", [EXACT, ANY_FALL], ids=["exact", "any-fall"])
def test_a_search_that_promises_neither_condition_is_not_judged(source):
    with pytest.raises(NoSolver):
        recognise(*defined(source))


def test_a_step_that_is_a_length_is_not_taken_for_t():
    source = ENTRIES["wrong-sign-under-greek-names"]["source"]
    with pytest.raises(Misfit, match="neither its step nor the new point"):
        recognise(*defined(source.replace("return t", "return t * norm(grad(x))")))


def test_a_call_may_name_the_point_x0_and_build_what_the_search_wants():
    caller, signature = defined(ENTRIES["strong-by-name-only"]["source"].replace("strong_", ""))
    call = expressions.parsed("wolfe(lambda x: f(x0 + x * d), lambda x: grad(x0 + x * d) @ d)")
    task = recognise(caller, signature, call=call).task
    assert task.convention.variant.curvature == "weak"
    assert run_suite(task, caller, shrink=False).passed


def test_a_handout_holds_students_to_the_models_convention():
    source = ENTRIES["alpha-is-the-first-step"]["source"]
    caller, signature = defined(source)
    handout = contract_of(caller, signature, recognise(caller, signature).task)
    assert run_suite(handout, defined(source.replace("c=1e-4", "c=0.3"))[0], shrink=False).passed
    for slip in (("c * ", ""), ("calls = 1", "calls, alpha = 1, 1")):
        assert not run_suite(handout, defined(source.replace(*slip))[0], shrink=False).passed


def test_a_search_that_no_solver_uses_is_judged_beside_the_solver(tmp_path):
    names = ("a-descent-with-a-sloppy-part", "armijo-by-name-only")
    path = styles.written(tmp_path, {"source": "".join(ENTRIES[n]["source"] for n in names)})
    verdicts = [(e.task.name, e.judgement.suite.passed) for e in examine(path, Wish())]
    assert verdicts == [("gradient-descent", True), ("armijo", False)]


def test_a_good_search_does_not_pass_a_file_whose_solver_cannot_be_called(tmp_path):
    user = "def dfp(f, x):\n    while True:\n        x = backtracking(f, f, x, x, 0.1, 0.5)\n"
    source = ENTRIES["alpha-is-armijos-constant"]["source"] + user
    found = examine(styles.written(tmp_path, {"source": source}), Wish())
    assert [(e.is_solver, e.judgement.suite is None) for e in found] == [
        (True, False),
        (True, True),
    ]


def test_a_search_that_hangs_between_two_steps_has_no_limit_of_its_own():
    source = ENTRIES["creeps-up-to-a-limit-of-its-own"]["source"]
    stuck = source.replace("            low = t", "            low = 2 - low")
    caller, signature = defined(stuck)
    task = recognise(caller, signature).task
    assert task.convention.variant.longest_step is None
    assert not run_suite(task, caller, shrink=False).passed


def test_a_call_may_give_a_search_fgh():
    caller, signature = defined(ENTRIES["unpacks-a-hessian-too"]["source"])
    task = recognise(caller, signature, call=expressions.parsed("backtrack(fgh, x, d, c1)")).task
    assert run_suite(task, caller, shrink=False).passed


def test_the_snippet_builds_the_problem_object(tmp_path):
    source = ENTRIES["a-problem-object"]["source"].replace("< -c1", "< c1")
    (found,) = examine(styles.written(tmp_path, {"source": source}), Wish())
    snippet = found.judgement.suite.failed[0].failure.snippet
    with pytest.raises(AssertionError):
        exec(snippet.replace("from solver import armijo", source), {})


@pytest.mark.parametrize("methods", [("value", "project"), ("value", "loss"), ("dim",), ()])
def test_no_object_is_made_for_methods_that_are_not_understood(methods):
    assert stand_in(Parameter("problem", methods=methods)) is None
