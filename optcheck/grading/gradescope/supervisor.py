"""Running a job in a process of its own, and stopping it before Gradescope would.

Gradescope ends a run that passes its time or its memory, and then shows no results at all. The
limits on a solver do not prevent that: they count its own CPU time, and each process by itself.
"""

import multiprocessing
import tempfile
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from ...isolation.launch import FORK
from ...isolation.scratch import remove
from ..running.job import Job, run_job
from ..running.stored_findings import Record

# A solver can fill some 30 MB in this time.
_POLL_SECONDS = 0.01
OUT_OF_TIME = "The grader ran out of time before it had finished this task."
OUT_OF_MEMORY = "The grader ran out of memory before it had finished this task."
DIED = "The grader was ended before it had finished this task."


@dataclass(frozen=True)
class Outcome:
    record: Record
    stopped: str | None = None
    """Why the job did not end. The record then has at most its visible checks."""


def supervise(job: Job, seconds: float, ceiling_mb: int) -> Outcome:
    """`seconds` go by the clock, and `ceiling_mb` is for this process and all that it starts."""
    deadline = time.monotonic() + seconds
    # A fork shares the libraries and the student's files, which there is no room to hold twice.
    context = multiprocessing.get_context("fork") if FORK else multiprocessing.get_context("spawn")
    pipe, far_end = context.Pipe(duplex=False)
    scratch = tempfile.mkdtemp(prefix="optcheck-")
    judge = context.Process(target=_judge, args=(job, far_end, scratch))
    judge.start()
    far_end.close()
    try:
        with closing(pipe):
            return _watch(psutil.Process(judge.pid), pipe, deadline, ceiling_mb, job)
    finally:
        # Its fork servers see that it has gone, and end the solver.
        judge.kill()
        judge.join()
        remove(Path(scratch))


def _judge(job: Job, pipe: Connection, scratch: str) -> None:
    tempfile.tempdir = scratch
    record = run_job(job, lambda so_far: pipe.send((False, so_far.model_dump_json())))
    pipe.send((True, record.model_dump_json()))


def _watch(
    judge: psutil.Process, pipe: Connection, deadline: float, ceiling_mb: int, job: Job
) -> Outcome:
    record = Record()
    # The student's files are held once, and would be counted both here and in the judge.
    ceiling_mb += job.bundle.size >> 20 if FORK else 0
    while True:
        is_over = time.monotonic() >= deadline
        if pipe.poll(_POLL_SECONDS):
            try:
                is_whole, text = pipe.recv()
            except (EOFError, OSError):
                return Outcome(record, DIED)
            record = Record.model_validate_json(text)
            if is_whole:
                return Outcome(record)
        elif is_over:
            return Outcome(record, OUT_OF_TIME)
        elif not _make_room(judge, ceiling_mb, job.limits.memory_mb):
            return Outcome(record, OUT_OF_MEMORY)


def _make_room(judge: psutil.Process, ceiling_mb: int, solver_mb: int) -> bool:
    """Kill the solver if memory is short, which fails its call. False if it is not the cause."""
    with suppress(psutil.NoSuchProcess):
        below = judge.children(recursive=True)
        servers = [process for process in below if process.ppid() == judge.pid]
        workers = [process for process in below if process not in servers]
        # A worker begins as a fork of its server, and shares those pages.
        inherited = max(map(_megabytes, servers), default=0)
        solver = sum(max(_megabytes(worker) - inherited, 0) for worker in workers)
        if solver + sum(map(_megabytes, (psutil.Process(), judge, *servers))) > ceiling_mb:
            for worker in workers:
                with suppress(psutil.NoSuchProcess):
                    worker.kill()
            return solver > solver_mb / 2
    return True


def _megabytes(process: psutil.Process) -> float:
    """Without the pages of libraries. An exact count of shared pages would take too long."""
    try:
        memory = process.memory_info()
    except psutil.NoSuchProcess:
        return 0
    return (memory.rss - getattr(memory, "shared", 0)) / 2**20
