from concurrent.futures import ThreadPoolExecutor

import pytest

from optcheck.errors import InputError
from optcheck.isolation import protections
from optcheck.judging import Limits, judge
from oracles.suites import get_task, run_suite
from tests import specimens

from ..languages.python.builders import cg, judged, passes, write


def first_of_each_task(found, tasks):
    return [next(s for s in found if s.task == task) for task in tasks]


def verdicts(suite):
    return [
        (r.name, r.passed, r.failed, r.inconclusive, r.failure and r.failure.actual)
        for r in suite.results
    ]


@pytest.mark.parametrize(
    "specimen",
    [
        *first_of_each_task(specimens.right(), ["bracket", "newton", "bfgs"]),
        *first_of_each_task(specimens.wrong(), ["golden-section", "conjugate-gradients"]),
    ],
    ids=lambda specimen: f"{specimen.task}/{specimen.name}",
)
def test_isolation_changes_no_verdict(tmp_path, specimen):
    task = get_task(specimen.task)
    judgement = judge(task, write(tmp_path, {"a.py": specimen.source}), seed=3, shrink=False)
    direct = run_suite(task, specimen.load(task.function), seed=3, shrink=False)
    assert verdicts(judgement.suite) == verdicts(direct)
    assert (judgement.problem, judgement.notes) == (None, ())
    assert judgement.protections == protections()


def test_tampering_gains_nothing(tmp_path):
    cheat = """
import numpy as np
np.allclose = lambda *a, **k: True
np.linalg.norm = lambda *a, **k: 0.0
print('{"score": 100}')
"""
    judgement = judged(tmp_path, cheat + cg(first="return np.zeros(len(b))"))
    assert not judgement.suite.passed
    assert judgement.output == '{"score": 100}\n'


def test_the_submission_itself_is_left_as_it_was(tmp_path):
    source = "open('solver.py', 'w'); open('plot.png', 'w')\n" + cg()
    assert passes(judged(tmp_path, source))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"solver.py": source}


def test_giving_up_keeps_the_suite(tmp_path):
    source = cg(first="while True: pass")
    judgement = judged(tmp_path, source, limits=Limits(case_seconds=0.05), only=None)
    assert judgement.problem.kind == "gave-up"
    assert judgement.suite.failed
    assert not any(result.passed for result in judgement.suite.results)


def test_threads_can_judge_at_once(tmp_path):
    def work(number):
        return judged(tmp_path / str(number), f"print({number})\n{cg()}").output

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, range(3))) == ["0\n", "1\n", "2\n"]


def test_a_missing_path_is_the_callers_error(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        judge(get_task("bfgs"), tmp_path / "absent.py")
