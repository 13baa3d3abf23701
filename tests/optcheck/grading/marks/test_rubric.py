import pytest

from optcheck.grading.assignment import AssignedTask
from optcheck.grading.marks.rubric import mark_task
from optcheck.grading.running.stored_findings import TaskRecord
from oracles.suites import TASKS

from ..builders import CG, checks, findings


def score(record, **keys):
    return mark_task(AssignedTask(name=CG, **keys), record).score


@pytest.mark.parametrize("points", [100, 0.55, 33.333])
def test_no_fault_earns_exactly_full_marks(points):
    record = findings(failed=checks("advice"), inconclusive=checks("method"))
    assert score(record, points=points, weights={"answer": 1 / 3}) == points


def test_one_wrong_answer_leaves_well_under_half():
    assert all(0 < score(findings([check])) <= 34 for check in checks("answer"))


def test_every_check_of_every_task_has_a_heading_and_one_slip_leaves_75_to_99():
    for task in TASKS.values():
        for prop in task.properties:
            mark = mark_task(AssignedTask(name=task.name), findings([prop.name], task=task.name))
            assert prop.statement not in mark.findings[0].title
            assert mark.findings[0].cost == pytest.approx(100 - mark.score, abs=0.01)
            if prop.aspect in ("claim", "invariance", "interface"):
                assert 75 <= mark.score <= 99


def test_another_method_loses_the_whole_part_however_many_checks_show_it():
    assert {score(findings([check])) for check in checks("method")} == {65}
    assert score(findings(checks("method"))) == 65
    assert score(findings(["conjugate"]), partial_credit="cases") > 95


def test_no_fault_in_one_function_touches_the_points_of_the_other():
    task = AssignedTask(name="course-descent")
    newton = [prop.name for prop in task.suite.properties if prop.name.startswith("newton.")]
    assert 50 <= mark_task(task, findings(newton, task=task.name)).score < 60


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
    assert score(record, partial_credit="checks") == 91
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


def test_a_forbidden_call_earns_nothing_even_where_the_function_is_not_installed():
    record = TaskRecord.failing("missing-package", "")
    record.visible.forbidden_calls = ("scipy.optimize.linprog",)
    assert (score(record), score(record, forbidden=["scipy.optimize"])) == (None, 0)
