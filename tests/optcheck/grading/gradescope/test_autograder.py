"""A run that reaches the container's time or memory ends by itself, and says what it judged."""

import json
import os
import signal
import time
from types import SimpleNamespace

import pytest

from optcheck.grading.gradescope import autograder, supervisor
from optcheck.grading.gradescope.container import Container
from optcheck.grading.running.stored_findings import Record
from optcheck.isolation.launch import FORK

from ..builders import CG, checks, findings

pytestmark = pytest.mark.skipif(not FORK, reason="Gradescope runs Linux")
TWO_TASKS = (
    f'[[task]]\nname = "{CG}"\nhidden = ["method"]\n[[task]]\nname = "{CG}:again"\npoints = 5'
)


def autograded(root):
    autograder.autograde(root)
    return json.loads((root / "results/results.json").read_bytes())


def test_a_slow_task_may_use_most_of_the_time_and_leaves_some_for_the_rest():
    container = Container()
    assert container.seconds_for(1, 1, spent=0) == 540
    assert container.seconds_for(1, 3, spent=0) == 360
    assert container.seconds_for(2, 3, spent=360) == 90
    assert container.seconds_for(3, 3, spent=20) == 520


@pytest.mark.parametrize("ending", ["time", "ended"])
def test_a_task_that_is_cut_short_is_neither_right_nor_wrong(unpacked, monkeypatch, ending):
    root, _ = unpacked(TWO_TASKS, files={"cg.py": ""})
    signalled = root / "reached the hidden checks"

    def run_job(job, progress):
        if job.orders[0].task != CG:
            return Record(tasks={job.orders[0].task: findings()})
        progress(Record(tasks={CG: findings(checks("answer")[:1], hint="Mind the sign")}))
        if ending == "ended":
            os.kill(os.getpid(), signal.SIGKILL)
        signalled.touch()
        return time.sleep(600)

    def clock():
        """It stands still, but for one leap past the first task's time."""
        return 500 * signalled.exists()

    monkeypatch.setattr(supervisor, "run_job", run_job)
    monkeypatch.setattr(supervisor, "time", SimpleNamespace(monotonic=clock))
    found = autograded(root)
    cut, done = found["tests"]
    assert not {"score", "status"} & cut.keys()
    assert ending in cut["output"]
    assert "Mind the sign" in cut["output"]
    assert (done["score"], done["status"], found["score"]) == (5, "passed", 5)
    assert "not final" in found["output"]
    assert found["extra_data"]["ungraded"] == [CG]


HOARD = """
def conjugate_gradients(A, b, x0, tol, max_iter):
    return bytearray(400 * 2**20)
"""
SHARED_OUT = """
import os, time
def conjugate_gradients(A, b, x0, tol, max_iter):
    os.fork(), os.fork()
    kept = b"x" * (40 * 2**20)
    time.sleep(60)
"""


@pytest.mark.parametrize(
    ("source", "room", "words"),
    [(HOARD, 5000, "384 MB"), (SHARED_OUT, 160, "too much memory")],
    ids=["one process", "four processes"],
)
def test_a_solver_that_eats_memory_gets_a_finding(
    unpacked, monkeypatch, guard, source, room, words
):
    guard("memory")
    limits = "[limits]\nmemory_mb = 64\n" * (source is SHARED_OUT)
    root, _ = unpacked(f'{limits}[[task]]\nname = "{CG}"', files={"cg.py": source})
    # The test's own process is counted twice: as the supervisor, and as its fork.
    ours = 2 * supervisor._megabytes(supervisor.psutil.Process())
    monkeypatch.setattr(Container, "ceiling_mb", ours + room)
    (test,) = autograded(root)["tests"]
    assert test["status"] == "failed"
    assert words in test["output"]


def test_memory_that_the_grader_itself_lacks_is_no_finding(unpacked, monkeypatch):
    root, _ = unpacked(f'[[task]]\nname = "{CG}"', files={"cg.py": HOARD})
    monkeypatch.setattr(Container, "ceiling_mb", 1)
    (test,) = autograded(root)["tests"]
    assert "score" not in test
    assert "grader ran out of memory" in test["output"]
