import math

import pytest

from oracles import Measure, Verdict
from oracles.verdict import BELOW_ZERO

GOOD, UNSURE, BAD = Measure("good", 1, 2), Measure("unsure", 1, 2, 3), Measure("bad", 3, 2)


@pytest.mark.parametrize(
    ("numbers", "outcome"),
    [
        ((2, 2), "passed"),
        ((1.5, 2, 1), "inconclusive"),
        ((2.5, 2, 1), "inconclusive"),
        ((3.5, 2, 1), "failed"),
        ((math.nan, 2), "failed"),
        ((1, math.nan), "failed"),
        ((math.inf, math.inf), "failed"),
        ((1, math.inf, math.inf), "inconclusive"),
        ((0, BELOW_ZERO), "failed"),
    ],
)
def test_outcome_of_a_measure(numbers, outcome):
    assert Measure("m", *numbers).outcome == outcome


def test_the_worst_measure_decides_and_nothing_measured_is_no_pass():
    verdicts = [Verdict("c", m) for m in [(GOOD,), (GOOD, UNSURE), (UNSURE, BAD), ()]]
    assert [v.outcome for v in verdicts] == ["passed", "inconclusive", "failed", "inconclusive"]
    assert [bool(v) for v in verdicts] == [True, False, False, False]


def test_a_failure_explains_itself():
    verdict = Verdict("it holds", (GOOD, BAD), ("a hint",))
    assert repr(verdict) == "<failed: bad: 3 exceeds 2 (a hint)>"
    assert verdict["bad"].ratio == 1.5
    assert str(Measure("slope", 0, BELOW_ZERO)) == "slope: 0 is not below 0"
    with pytest.raises(AssertionError, match="a hint"):
        verdict.require()
    with pytest.raises(KeyError, match="good"):
        verdict["missing"]
