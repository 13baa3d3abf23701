import pytest

from optcheck.grading.assignment import AssignedTask
from optcheck.grading.marks.rubric import mark_task
from optcheck.grading.running.record import TaskRecord

from ..builders import CG, checks, findings


def score(record, **keys):
    return mark_task(AssignedTask(name=CG, **keys), record).score


@pytest.mark.parametrize("points", [100, 0.55, 33.333])
def test_no_fault_earns_exactly_full_marks(points):
    record = findings(failed=checks("advice"), inconclusive=checks("method"))
    assert score(record, points=points, weights={"answer": 1 / 3}) == points


def test_one_wrong_answer_leaves_well_under_half():
    assert all(0 < score(findings([check])) <= 34 for check in checks("answer"))


@pytest.mark.parametrize("aspect", ["method", "claim"])
def test_right_answers_with_another_fault_lose_a_real_but_smaller_share(aspect):
    assert 65 <= score(findings(checks(aspect))) < score(findings(checks(aspect)[:1])) <= 90


def test_another_method_loses_the_whole_part_and_a_miscount_does_not():
    others = [check for check in checks("method") if check != "step-count"]
    assert {score(findings([check])) for check in others} == {65}
    assert score(findings(["step-count"])) == pytest.approx(65 + 35 * 5 / 12, abs=0.01)
    assert score(findings(["conjugate"], inconclusive=set(others) - {"conjugate"})) == 65
    assert score(findings(others[:1]), partial_credit="cases") > 95


@pytest.mark.parametrize(
    ("failed", "points"),
    [
        (["newton.direction"], 82.5),
        (["gradient_descent.armijo", "gradient_descent.wolfe"], 82.5),
        (["gradient_descent.armijo", "newton.direction"], 65),
    ],
)
def test_each_function_has_its_own_share_of_the_method(failed, points):
    record = findings(failed, task="course-descent")
    assert mark_task(AssignedTask(name="course-descent"), record).score == points


def test_the_interface_is_marked_apart_from_the_mathematics():
    assert score(findings(adapted=True)) == 95
    assert score(findings(adapted=True), weights={"interface": 0}) == 100


def test_advice_costs_only_when_it_is_given_weight():
    check = checks("advice")[0]
    assert score(findings([check]), weights={check: 25}) == 80
    assert score(findings(checks("advice")), weights={"advice": 100}) == 50


def test_a_check_of_weight_zero_costs_nothing_even_if_it_is_an_answer():
    check = checks("answer")[0]
    assert score(findings([check]), weights={check: 0}) == 100


def test_the_kinds_of_partial_credit():
    record = findings(checks("claim"))
    assert score(record, partial_credit="none") == 0
    assert score(record, partial_credit="checks") == 80
    assert score(record, partial_credit="cases") == 95


def test_a_call_costs_only_if_the_task_forbids_it():
    record = findings(forbidden_calls=("scipy.optimize.minimize_scalar",))
    assert score(record) == score(record, forbidden=["scipy.optimize.minimize"]) == 100
    assert score(record, forbidden=["scipy.optimize"]) == 0


def test_a_solver_that_passes_nothing_earns_nothing_for_its_signature():
    everything = [name for a in ("answer", "method", "claim", "invariance") for name in checks(a)]
    assert score(findings(everything, passed=0)) == 0


def test_the_graders_trouble_is_no_score_and_the_students_is_zero():
    assert score(TaskRecord.failing("missing-package", "")) is None
    assert score(TaskRecord.failing("syntax-error", "")) == 0
