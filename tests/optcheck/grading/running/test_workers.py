"""Whoever runs the jobs, and whoever is killed on the way, the marks are the same."""

import multiprocessing
import os
import shutil
import subprocess
import sys
import time

import psutil
import pytest

from optcheck.grading.classroom import grade_class
from optcheck.grading.running.cluster import run_on_cluster
from optcheck.grading.running.local import run_locally

from ..builders import CG, RIGHT, ZEROS, assignment, lay_out, run_here

FILES = {"a.py": ZEROS, "b.py": RIGHT, "c.py": ZEROS, "d.py": "", "e.py": RIGHT, "f.py": ZEROS}


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    root = tmp_path_factory.mktemp("expected")
    grade_class(assignment(), lay_out(root / "class", FILES), root / "out", run_here)
    return (root / "out" / "results.json").read_text()


def until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it did not happen in two minutes")


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_killed_run_leaves_no_process_and_resumes_through_a_killed_worker(tmp_path, expected):
    folder, out = lay_out(tmp_path / "class", FILES), tmp_path / "out"
    command = [sys.executable, "-m", "optcheck", "grade", CG, folder, "--out", out, "--workers=1"]
    with psutil.Popen(
        command, stderr=subprocess.DEVNULL, env=os.environ | {"TMPDIR": str(tmp_path)}
    ) as grader:
        try:
            until(lambda: any(out.glob(".optcheck/*.json")) or grader.poll() is not None)
            family = grader.children(recursive=True)
        finally:
            grader.kill()
    until(lambda: not any(map(alive, family)))
    done = len(list(out.glob(".optcheck/*.json")))
    assert family
    assert 0 < done < len(FILES)

    strangers = set(multiprocessing.active_children())

    def with_a_death(jobs):
        for number, job in enumerate(jobs):
            yield job
            if number == 0:
                (worker,) = set(multiprocessing.active_children()) - strangers
                worker.kill()

    summary = grade_class(assignment(), folder, out, lambda j: run_locally(with_a_death(j), 2))
    assert summary.judged == len(FILES) - done
    assert (out / "results.json").read_text() == expected
    assert set(multiprocessing.active_children()) == strangers


def test_a_cluster_that_loses_a_worker_and_cannot_see_the_files(tmp_path, expected):
    distributed = pytest.importorskip("distributed")
    folder, killed = lay_out(tmp_path / "class", FILES), []
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        local_directory=str(tmp_path / "dask"),
    )

    def kill_a_busy_worker():
        for nanny in cluster.workers.values():
            state = cluster.scheduler.workers.get(nanny.worker_address)
            if state and state.processing:
                killed.append(nanny.pid)
                psutil.Process(nanny.pid).kill()
                return

    def run(jobs):
        jobs = list(jobs)
        shutil.rmtree(folder)
        for result in run_on_cluster(jobs, cluster.scheduler_address):
            if not killed:
                kill_a_busy_worker()
            yield result

    with cluster:
        grade_class(assignment(), folder, tmp_path / "out", run)
    assert killed
    assert (tmp_path / "out" / "results.json").read_text() == expected
