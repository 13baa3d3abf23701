"""Every verdict follows from the measurements: on other data it comes out otherwise."""

from dataclasses import replace
from itertools import product

import pytest

from optcheck.studies.bfgs import claims as lab3
from optcheck.studies.bfgs.runs import EXACT, FIXED, GOLDEN, Accuracy, Cluster
from optcheck.studies.claim import decide
from optcheck.studies.conjugate_gradients import claims as lab2
from optcheck.studies.conjugate_gradients import runs as runs2
from optcheck.studies.lasso import claims as lab5
from optcheck.studies.lasso import runs as runs5
from optcheck.studies.newton import claims as lab1
from optcheck.studies.newton import runs as runs1
from optcheck.studies.tetrahedra import claims as lab4
from optcheck.studies.tetrahedra.runs import Comparison, Units
from oracles import Outcome

PASSED = Outcome.PASSED


def newton(true):
    counts = []
    for (n, alpha, step), (rank, method) in product(runs1.PASSES, enumerate(runs1.METHODS)):
        passes = 100 - rank if true else 100 + rank + alpha
        counts.append(runs1.Count(method, n, alpha, step, alpha == 100, 100 - rank, passes, PASSED))
    return lab1.judge(counts)


def lab2_run(method, n, k, iterations, inner=0):
    return runs2.Run(method, n, k, iterations, inner, None, 0.0, 0.0, 0.0, PASSED)


def conjugate_gradients(true):
    settings = product(runs2.METHODS, (10, 100), (1, 50))
    grid = [lab2_run(method, n, k, 7 if true else 2 * n) for method, n, k in settings]
    steepest = [*runs2.SEARCHES, runs2.CONTROL, runs2.STEEPEST]
    searched = [lab2_run(m, 10, 50, 99 if true else 10 * (i + 1)) for i, m in enumerate(steepest)]
    searched += [lab2_run(m, 10, 50, 80) for m in (runs2.DESCENT, runs2.CONJUGATE)]
    return lab2.judge(grid, searched, grid)


def bfgs(true):
    ns = (10, 20)
    points = [
        Accuracy(rule, n, n if true else 5, error, error, 1.0, (PASSED,))
        for rule, error in ((EXACT, 1e-12), (GOLDEN, 1e-7 if true else 2e-12))
        for n in ns
    ]
    clusters = [
        Cluster(FIXED, centre, n, 2.0, n * centre if true else n**2, 1.0, (PASSED,))
        for centre, n in product((10, 50), ns)
    ]
    norms = [10.0**-k for k in range(8)] if true else [*range(10, 3, -1), 1e-9]
    return [
        lab3.linear_in_n(points, clusters),
        lab3.exact_steps_are_more_accurate(points),
        lab3.spread_matters_more(clusters),
        lab3.falls_exponentially({"one": norms}, norms),
    ]


def tetrahedra(true):
    error = 1e-10 if true else 0.5
    statuses = ("converged", "infeasible")[:: 1 if true else -1]
    apart = Comparison(1, False, statuses[1], "", "", 1, 1, 1, PASSED)
    meeting = Comparison(0, True, statuses[0], "", "", 1, 1, 1, PASSED, *[error] * 4, True, True)
    meeting = replace(meeting, kkt=error)
    return lab4.judge([meeting, apart], meeting, [Units(1e-3, 9, 0 if true else 4, 0, 0)])


def lasso(true):
    def run(setting, outer, newton, seconds):
        values = {"outer": outer, "newton": newton, "seconds": seconds, "gap": 1e-6}
        return runs5.Run(**vars(setting), **values, instance=0, outcome=PASSED)

    tuning = []
    for (g, gamma), (e, eps) in product(enumerate(runs5.GAMMAS), enumerate(runs5.INNER_TOLS)):
        measured = (8 - g, 50 + 10 * g + 10 * e, 1.0) if true else (8 + g, 50 - g, 1.0 + g)
        tuning.append(run(runs5.Setting(10, 10, 5, gamma, eps), *measured))
    scaling = [
        run(runs5.Setting(n, m, lam), 8, *((50, n) if true else (50 * lam, m)))
        for (n, m), lam in product([(10, 100), (10, 10000), (1000, 10000)], runs5.LAMBDAS)
    ]
    return lab5.judge(tuning, scaling)


@pytest.mark.parametrize(
    ("lab", "count"),
    [(newton, 4), (conjugate_gradients, 4), (bfgs, 4), (tetrahedra, 5), (lasso, 6)],
)
def test_each_claim_can_hold_and_can_fail(lab, count):
    assert [claim.verdict for claim in lab(True)] == ["Holds."] * count
    assert [claim.verdict for claim in lab(False)] == ["Does not hold."] * count
    for one, other in zip(lab(True), lab(False), strict=True):
        assert one.evidence != other.evidence


def test_a_mixed_outcome_names_the_cases_that_hold():
    claim = decide("It is fast.", {1: True, 2: False, 5: True, 1e-5: True}, "n is {}", "")
    assert claim.verdict == "Holds only if n is 1, 5 or 1e−5."


def test_the_limit_on_k_ends_below_the_first_run_that_needs_more_than_n_steps():
    steps = {1: 5, 10: 10, 100: 11, 1000: 9}
    runs = [lab2_run(runs2.CONJUGATE, 10, k, count) for k, count in steps.items()]
    assert lab2.at_most_n_steps({"even": runs}).verdict.endswith("k ≤ 10 for even eigenvalues.")
