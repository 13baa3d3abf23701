"""Running jobs in long-lived processes on this machine."""

import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Generator, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import cast

from .job import Job, run_job
from .stored_findings import Record

ATTEMPTS = 3


def run_locally(jobs: Iterable[Job], workers: int) -> Generator[tuple[str, Record], None, None]:
    """Each job's key and record as it ends. A job is drawn only when a worker is free for it.

    In a ProcessPoolExecutor the death of one worker would fail every job in hand.
    """
    started: list[_Worker] = []
    busy: dict[Connection, _Worker] = {}
    waiting = iter(jobs)
    try:
        while True:
            while len(busy) < workers and (job := next(waiting, None)):
                worker = next((w for w in started if w.pipe not in busy), None)
                if worker is None:
                    started.append(worker := _Worker())
                worker.begin(job)
                busy[worker.pipe] = worker
            if not busy:
                return
            worker = busy.pop(cast(Connection, wait(list(busy))[0]))
            if record := worker.finish():
                yield worker.job.key, record
            else:
                busy[worker.pipe] = worker
    finally:
        for worker in started:
            worker.pipe.close()
        for worker in started:
            worker.stop(patience=0 if worker.pipe in busy else 10)


class _Worker:
    job: Job

    def __init__(self) -> None:
        self._start()

    def begin(self, job: Job, attempt: int = 1) -> None:
        self.job, self._attempt = job, attempt
        # A dead worker shows when its answer is read.
        with suppress(OSError):
            self.pipe.send(job)

    def finish(self) -> Record | None:
        """None if the process died and a new one has taken the job on."""
        with suppress(EOFError, OSError):
            return Record.model_validate_json(self.pipe.recv_bytes())
        self.stop()
        self._start()
        if self._attempt == ATTEMPTS:
            return self.job.failed(f"The process grading this died {ATTEMPTS} times.")
        self.begin(self.job, self._attempt + 1)
        return None

    def stop(self, patience: float = 0) -> None:
        """An idle worker leaves by itself once its pipe closes, and ends its fork server."""
        self._process.join(patience)
        self._process.kill()
        self._process.join()
        self.pipe.close()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _start(self) -> None:
        # Not forked: a worker should hold nothing of the class or the assignment.
        context = multiprocessing.get_context("spawn")
        self._scratch = tempfile.mkdtemp(prefix="optcheck-")
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end, self._scratch))
        self._process.start()
        far_end.close()


def _serve(pipe: Connection, scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = scratch
    threading.Thread(target=_die_with_parent, args=(scratch,), daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(run_job(pipe.recv()).model_dump_json().encode())
    shutil.rmtree(scratch, ignore_errors=True)


def _die_with_parent(scratch: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)
