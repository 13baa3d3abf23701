"""Sharing the work among processes. Each job has its own seed, so their number changes nothing."""

import multiprocessing
import signal
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace
from functools import partial

from threadpoolctl import threadpool_limits
from tqdm import tqdm

from oracles.suites import TASKS, SuiteResult

from ..machine import cores
from ..reference_solvers import Subject, subjects
from .findings import Batch, Findings
from .model import Example, Experiment, Family, Group
from .trials import run_part

Job = Subject | tuple[Experiment, Group | Example]

# Each process spends seconds on its imports, which more than this many would not earn back.
_MOST_PROCESSES = 4


def run(families: Sequence[Family], seed: int) -> Iterator[Findings]:
    """Each family's findings as soon as they are complete. A terminal also gets a progress bar."""
    plans = [list(_jobs(family)) for family in families]
    jobs = [job for plan in plans for job in plan]
    with (
        closing(_results(jobs, seed, processes())) as results,
        tqdm(total=len(jobs), leave=False, unit="job", disable=None) as progress,
    ):
        for family, plan in zip(families, plans, strict=True):
            progress.set_description(family.title)
            suites, batches = [], []
            for job, result in zip(plan, results, strict=False):
                progress.update()
                if isinstance(result, Batch):
                    batches.append(result)
                elif isinstance(job, Subject):
                    suites.append((job, result))
            progress.clear()
            yield Findings(family, tuple(suites), tuple(batches))


def _jobs(family: Family) -> Iterator[Job]:
    for task in family.tasks:
        yield from subjects(TASKS[task])
    for experiment in family.experiments:
        for part in experiment.parts:
            yield replace(experiment, parts=()), part


def _results(jobs: list[Job], seed: int, count: int) -> Generator[SuiteResult | Batch]:
    work = partial(_work, seed=seed)
    if count == 1:
        with threadpool_limits(1):
            yield from map(work, jobs)
        return
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield from pool.map(work, jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer.
    threadpool_limits(1)  # Threads would change the order of sums, and so the last digits.


def _work(job: Job, seed: int) -> SuiteResult | Batch:
    if not isinstance(job, Subject):
        return run_part(*job, seed)
    suite = job.run(seed)
    # A failing case may hold functions, which cannot travel between processes.
    results = (
        replace(r, failure=r.failure and replace(r.failure, case=None)) for r in suite.results
    )
    return replace(suite, results=tuple(results))


def processes() -> int:
    return min(cores(), _MOST_PROCESSES)
