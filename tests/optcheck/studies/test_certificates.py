import pytest

from optcheck.studies.certificates import Certificates
from optcheck.studies.words import marked
from oracles import Measure, Outcome, Verdict
from reference import Status


@pytest.mark.parametrize(
    ("gap", "status", "may_fail", "cell", "faults", "ending"),
    [
        (0.5, Status.CONVERGED, False, "7", 0, "1 of 1 answers are certified."),
        (0.5, Status.STALLED, False, "7 (failed)", 1, "Failed: 1."),
        (2.0, Status.CONVERGED, False, "7 (failed)", 1, "Failed: 1."),
        (2.0, None, True, "7 (failed)", 0, "Failed as a pitfall shows: 1."),
        (0.95, Status.CONVERGED, False, "7 (inconclusive)", 0, "for rounding to tell: 1."),
    ],
)
def test_each_outcome_is_shown_as_what_it_is(gap, status, may_fail, cell, faults, ending):
    record, verdict = Certificates(), Verdict("", (Measure("gap", gap, 1, noise=0.1),))
    assert marked(7, record.check("run", verdict, status, may_fail=may_fail)) == cell
    assert record.faults == faults
    assert record.summary.endswith(ending)


def test_a_median_says_how_many_of_its_runs_have_no_certificate():
    assert marked(7, [Outcome.PASSED] * 3) == "7"
    assert marked(7, [Outcome.PASSED, Outcome.FAILED, Outcome.PASSED]) == "7 (1 failed of 3)"
