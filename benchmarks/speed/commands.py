"""Wall time, CPU time and peak memory of a whole command."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    """Of the command and of every descendant that was waited for."""
    memory: float
    """The first process's largest resident size, sampled."""
    output: str = ""
    exit_code: int = 0

    def each(self, count: int) -> "Cost":
        return Cost(self.wall / count, self.cpu / count, self.memory)


def median(costs: Iterable[Cost]) -> Cost:
    columns = zip(*((cost.wall, cost.cpu, cost.memory) for cost in costs), strict=True)
    wall, cpu, memory = map(statistics.median, columns)
    return Cost(wall, cpu, memory)


def run(
    *command: str | Path,
    cwd: Path | None = None,
    env: dict[str, str] | None = None,
    exit_codes: tuple[int, ...] = (0,),
) -> Cost:
    """Raises CalledProcessError, with the output as a note, on any other exit code."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        cpu, start, peak = _children_cpu(), time.perf_counter(), 0
        with psutil.Popen(command, stdout=log, stderr=log, cwd=cwd, env=env) as process:
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(peak, process.memory_info().rss)
                # Looking is rare enough to cost nothing, and adds at most 1% to the time.
                time.sleep(min(0.05, (time.perf_counter() - start) / 100))
        wall, cpu = time.perf_counter() - start, _children_cpu() - cpu
        log.seek(0)
        output = log.read()
    if process.returncode not in exit_codes:
        error = subprocess.CalledProcessError(process.returncode, command, output)
        error.add_note(output)
        raise error
    return Cost(wall, cpu, peak, output, process.returncode)


def _children_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system
