"""Solvers with the faults that real students make, and the mark that a teacher gives each."""

from dataclasses import replace
from functools import cache

import pytest

from optcheck.grading.assignment import AssignedTask
from optcheck.grading.marks.doubts import doubts
from optcheck.grading.marks.rubric import mark_task
from optcheck.grading.running.stored_findings import Run, TaskRecord
from optcheck.reporting.suite_json import to_json
from oracles.suites import get_task, run_suite
from tests import specimens

SOLVERS = {(s.task, s.name): s for s in (*specimens.right(), *specimens.wrong())}
DESCENT, LASSO, CG = "course-descent", "course-lasso", "conjugate-gradients"
OUT_OF_STEPS = 'return x, "iterations_exceeded", history'
EXTRA_STEPS = (
    ("range(max_iter + 1)", "range(max_iter + 4)"),
    ("k == max_iter", "k == max_iter + 3"),
)
NORMALISED = (
    ("x, -g, alpha and", "x, -g / np.linalg.norm(g), alpha and"),
    ("x -= alpha * g", "x -= alpha * g / np.linalg.norm(g)"),
)
LATE_LENGTH = (
    ("    first = np", "    length = 1.0\n    first = np"),
    (
        "point = point + search.line_search(oracle, point, d, 1.0) * d",
        "point, length = point + length * d, search.line_search(oracle, point, d, 1.0)",
    ),
)
COLUMN_B = (
    (
        "    began = time.time()\n",
        "    began, b = time.time(), (b + np.zeros((len(A), 1))).reshape(len(A))\n",
    ),
)


@cache
def record(task, name, edits=()):
    specimen = SOLVERS[task, name]
    for old, new in edits:
        assert specimen.source.count(old) == 1
        specimen = replace(specimen, source=specimen.source.replace(old, new))
    suite = run_suite(task, specimen.load(get_task(task).function), shrink=False, seconds=5)
    return TaskRecord(visible=Run(suite=to_json(suite), deviations=suite.notes))


def marked(task, name, edits=(), **keys):
    return mark_task(AssignedTask(name=task, **keys), record(task, name, edits))


def titles(mark):
    return [finding.title for finding in mark.findings if not finding.is_advice]


@pytest.mark.parametrize(
    ("task", "name", "edits", "low", "high", "title"),
    [
        (DESCENT, "stale-gradient", (), 70, 85, "before the step"),
        (DESCENT, "search_tool", ((OUT_OF_STEPS, "raise RuntimeError"),), 70, 85, "used up"),
        (
            DESCENT,
            "search_tool",
            ((OUT_OF_STEPS, OUT_OF_STEPS.replace("x,", "None,")),),
            70,
            85,
            "used up",
        ),
        (DESCENT, "search_tool", EXTRA_STEPS, 85, 95, "more steps than max_iter"),
        (DESCENT, "newton-missing", (), 40, 50, "newton is not written"),
        (DESCENT, "search_tool", NORMALISED, 50, 65, "scaled to length 1"),
        (DESCENT, "search_tool", LATE_LENGTH, 50, 65, "constant step has the wrong length"),
        (DESCENT, "nan-passes", (), 75, 85, "success on NaN"),
        (DESCENT, "divergence-unnoticed", (), 90, 95, "overflow"),
        (DESCENT, "newton-diagonal", (), 50, 70, "wrong direction"),
        (DESCENT, "constant-ignored", (), 50, 70, "option c has no effect"),
        (LASSO, "previous-iterate", (), 55, 70, "iterate before"),
        (LASSO, "barrier-term-missing", (), 25, 40, "barrier function"),
        (LASSO, "gap-without-abs", (), 55, 70, "duality gap is wrong"),
        (LASSO, "full_system", COLUMN_B, 75, 95, "b as a column"),
        (CG, "stale-residual", (), 70, 85, "before the step"),
        (CG, "recursive", (("x += alpha", "x += undefined"),), 0, 15, "NameError"),
        (CG, "extra-step", (), 85, 95, "more steps than max_iter"),
        (CG, "beta-inverted", (), 10, 40, "not conjugate"),
        ("gradient-descent", "armijo", (("import numpy as np", ""),), 0, 0, "NameError"),
        ("gradient-descent", "failure-returns-none", (), 70, 85, "used up"),
    ],
)
def test_one_fault_is_one_finding_at_a_teachers_price(task, name, edits, low, high, title):
    mark = marked(task, name, edits)
    assert [title in found for found in titles(mark)] == [True]
    assert low <= mark.score <= high


def test_a_check_that_a_crash_kept_from_running_has_not_failed_and_the_teacher_is_told():
    mark = marked(DESCENT, "search_tool", ((OUT_OF_STEPS, "raise RuntimeError"),))
    assert {r.aspect for r in mark.record.visible.result.failed} == {"claim"}
    assert ["on trust" in doubt for doubt in doubts(mark)] == [True]


def test_a_slip_does_not_hide_a_wrong_method():
    miscounted = marked(DESCENT, "newton-diagonal", (("steps == max_iter", "steps > max_iter"),))
    assert titles(miscounted)[0] == "The steps go in the wrong direction"
    assert marked(CG, "steepest-descent", (('"max_iterations"', "1 / 0"),)).score < 40


def test_a_stale_test_is_no_wrong_answer_even_to_a_teacher_who_gives_those_nothing():
    assert marked(DESCENT, "stale-gradient", wrong_answer_factor=0).score >= 70


def test_a_factor_that_the_teacher_sets_multiplies_the_whole_task():
    whole = marked(DESCENT, "search_tool", NORMALISED, wrong_answer_factor=1).score
    halved = marked(DESCENT, "search_tool", NORMALISED, wrong_answer_factor=0.5).score
    assert halved == pytest.approx(whole / 2, abs=0.01)
    assert marked(DESCENT, "newton-missing", wrong_answer_factor=0).score == 50


def test_a_slip_in_both_functions_is_charged_once():
    newton = ('point, "iterations_exceeded"', 'point, "iteration_exceeded"')
    both = marked(DESCENT, "misspelt-message", (newton,))
    assert both.score == marked(DESCENT, "misspelt-message").score < 100
    assert both.findings[0].functions == ["gradient_descent", "newton"]


def test_a_second_bug_beside_a_wrong_gap_is_kept():
    t_0 = ("x_0.astype(float), u_0.astype(float), t_0", "1.0 * x_0, 1.0 * u_0, 1")
    found = titles(marked(LASSO, "gap-uncapped", (t_0,)))
    assert [title.split()[1] for title in found] == ["duality", "does"]


@pytest.mark.parametrize(
    ("name", "edits", "check", "unsupported"),
    [
        ("search_tool", (('"newton_direction_error"', '"failed"'),), "newton.singular", "Catch"),
        ("search_tool", LATE_LENGTH, "newton.constant", "line_search_options"),
        ("fixed-interval", (), "gradient_descent.wolfe", "line_search_options"),
    ],
)
def test_a_hint_that_the_evidence_contradicts_is_left_out(name, edits, check, unsupported):
    assert unsupported not in (record(DESCENT, name, edits).results[check].failure.hint or "")


def test_no_overflow_is_spoken_of_where_there_was_none():
    assert (
        not record(DESCENT, "search_tool", NORMALISED).results["gradient_descent.divergence"].failed
    )
