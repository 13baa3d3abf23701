from dataclasses import replace

import pytest

from oracles.suites.course.causes import root_causes

from .test_tasks import WRONG, findings


def causes(specimen):
    found = root_causes(findings(specimen))
    return [result.name.partition(".")[2] for result in found if result.aspect != "advice"]


@pytest.mark.parametrize("fault", ["gap-without-abs", "gap-two-norm", "gap-uncapped"])
def test_a_wrong_gap_is_one_cause(fault):
    assert causes(WRONG["course-lasso", fault]) == ["formula"]


def test_a_second_bug_beside_a_wrong_gap_is_kept():
    base = WRONG["course-lasso", "gap-two-norm"]
    source = base.source.replace(
        "x_0.astype(float), u_0.astype(float), t_0", "1.0 * x_0, 1.0 * u_0, 1"
    )
    assert causes(replace(base, source=source)) == ["formula", "central-path"]
