"""Running jobs on a Dask cluster. Each carries its files, so no disk need be shared."""

import threading
from collections.abc import Generator, Iterable
from typing import Any

from ...errors import InputError
from .job import Job, run_job
from .stored_findings import Record

PATIENCE_SECONDS = 60
# A suite sets process-wide state, so a worker with several threads takes its jobs in turn.
_TURN = threading.Lock()


def run_on_cluster(jobs: Iterable[Job], address: str) -> Generator[tuple[str, Record], None, None]:
    """Each job's key and record as it ends. Dask runs again what a lost worker had in hand."""
    try:
        import distributed
    except ImportError:
        raise InputError(address, "a cluster needs Dask: pip install distributed") from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(address, f"no Dask scheduler answers: {error}") from None
    with client:
        pending: dict[Any, Job] = {}
        waiting = iter(jobs)
        while True:
            room = 2 * _workers(client, address)
            while len(pending) < room and (job := next(waiting, None)):
                pending[client.submit(_run_in_turn, job, pure=False)] = job
            if not pending:
                return
            for future in _some_ended(dask, list(pending)):
                job = pending.pop(future)
                try:
                    record = Record.model_validate_json(future.result())
                except Exception as error:
                    record = job.failed(f"The cluster could not run this: {error!r}")
                yield job.key, record


def _run_in_turn(job: Job) -> str:
    with _TURN:
        return run_job(job).model_dump_json()


def _some_ended(dask: Any, futures: list[Any]) -> list[Any]:
    """Returns now and then with none, so that the loss of the whole cluster is noticed."""
    try:
        return list(dask.wait(futures, timeout=5, return_when="FIRST_COMPLETED").done)
    except (TimeoutError, dask.client.FutureCancelledError, dask.client.FuturesCancelledError):
        return [future for future in futures if future.done()]


def _workers(client: Any, address: str) -> int:
    try:
        if not (count := len(client.nthreads())):
            client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
    except (OSError, RuntimeError, AttributeError):
        advice = "What was graded is kept; run the same command to go on."
        raise InputError(address, f"the cluster has no workers, or is gone. {advice}") from None
    return count or 1
