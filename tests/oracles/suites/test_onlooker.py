from itertools import count

import reference
from oracles.suites import run_suite
from oracles.suites.onlooker import Onlooker

TASK = "conjugate-gradients"


def idle(A, b, x0, tol, max_iter):
    return {"x": x0, "status": "max_iterations"}


def test_the_first_failure_is_told_before_the_next_check_begins():
    told = []
    suite = run_suite(TASK, idle, shrink=False, onlooker=Onlooker(told.append, told.append))
    (failure,) = (event for event in told if not isinstance(event, str))
    assert failure.failure == suite.failed[0].failure
    assert told[told.index(failure) - 1].startswith(f"Checking {failure.name} (")
    assert len(told) == len(suite.results) + 1
    assert not any(result.skipped for result in suite.results)


def test_patience_runs_out_only_after_a_failure():
    impatient = Onlooker(patience=0, clock=count().__next__)
    assert not any(
        r.skipped
        for r in run_suite(TASK, reference.conjugate_gradients, onlooker=impatient).results
    )
    first, *later = run_suite(TASK, idle, onlooker=impatient).results
    assert first.failed
    assert all(result.skipped and result.outcome == "inconclusive" for result in later)


def test_the_method_is_checked_after_the_rest_is_given_up():
    times = iter([0])
    onlooker = Onlooker(patience=2, clock=lambda: next(times, 3))
    _, *later = run_suite(TASK, idle, onlooker=onlooker).results
    assert all(result.skipped == (result.aspect != "method") for result in later)
    assert any(result.failed for result in later)
