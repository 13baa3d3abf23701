"""Time for each submission against a fresh Python's imports, and the grader's memory by class size.

    python benchmarks/grading.py [SIZE...]    (200 and 2000 by default)

The class cycles through the right and the wrong conjugate-gradient specimens, half of each. Those
that never return are left out: their time is the assignment's limit, not the grader's speed.
"""

import argparse
import csv
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests import specimens

TASK = "conjugate-gradients"
REPEATS = 11


def write_class(folder: Path, size: int) -> None:
    right = [s for s in specimens.right() if s.task == TASK]
    wrong = [s for s in specimens.wrong() if s.task == TASK and "while" not in s.source]
    pairs = zip(itertools.cycle(right), itertools.cycle(wrong))
    folder.mkdir()
    for number, specimen in zip(range(size), itertools.chain.from_iterable(pairs), strict=False):
        source = f"{specimen.source}\n# {number}\n"
        (folder / f"student-{number}.py").write_text(source, encoding="utf-8")


def cpu_seconds() -> float:
    """Of the processes that have ended. Unlike wall time it is the same on a busy machine."""
    times = os.times()
    return times.children_user + times.children_system


def import_seconds() -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", "import numpy, scipy.linalg"], check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def grade(size: int) -> tuple[float, float]:
    """The whole command's wall time, and the peak memory of its parent process in MiB."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, out = Path(scratch, "class"), Path(scratch, "out")
        write_class(folder, size)
        command = [sys.executable, "-m", "optcheck", "grade", TASK, folder, "--out", out]
        start, peak = time.perf_counter(), 0
        with psutil.Popen(command, stdout=subprocess.DEVNULL) as parent:
            while parent.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(peak, parent.memory_info().rss)
                time.sleep(0.02)
        seconds = time.perf_counter() - start
        with (out / "grades.csv").open(encoding="utf-8") as file:
            assert sum(row["status"] == "graded" for row in csv.DictReader(file)) == size
    return seconds, peak / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[200, 2000])
    print(f"{os.cpu_count()} cores")
    for size in parser.parse_args().sizes:
        start = cpu_seconds()
        peer = import_seconds()
        peer_cpu = (cpu_seconds() - start) / REPEATS
        start = cpu_seconds()
        seconds, memory = grade(size)
        cpu = (cpu_seconds() - start) / size
        print(
            f"{size} submissions: {seconds:.1f} s, {1000 * seconds / size:.0f} ms each, "
            f"{seconds / size / peer:.2f} of the import's {1000 * peer:.0f} ms; "
            f"in CPU time {cpu / peer_cpu:.2f}; parent's peak {memory:.0f} MiB"
        )


if __name__ == "__main__":
    main()
