"""`optcheck grade` against otter-grader and against a fresh Python's imports."""

import csv
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, cycle, islice
from pathlib import Path

from optcheck.judging import judge
from optcheck.machine import cores
from oracles.suites import get_task, run_suite
from tests import specimens
from tests.specimens import Specimen

from .commands import Cost, median, run
from .measuring import ROUNDS, profile
from .model import Comparison, Growth, Measured, Note, Row, Skipped, Tally
from .otter_cases import CASES
from .otter_grader import VERSION, Otter, Unavailable

TASK, SIZE = "conjugate-gradients", 200
IMPORT = "import numpy, scipy.linalg"
# "Flat": ten times the class may take this many times the memory.
FLAT = 1.25


def students(size: int) -> list[Specimen]:
    """Right and wrong in turn, through every specimen of the task."""
    right, wrong = (
        [s for s in kind() if s.task == TASK] for kind in (specimens.right, specimens.wrong)
    )
    return list(islice(chain.from_iterable(zip(cycle(right), cycle(wrong))), size))


def grade(size: int) -> tuple[Cost, Tally]:
    """The whole command's cost, and whether exactly those who keep the contract got full marks."""
    named = {f"student-{number}": specimen for number, specimen in enumerate(students(size))}
    with tempfile.TemporaryDirectory() as scratch:
        folder, out = Path(scratch, "class"), Path(scratch, "out")
        folder.mkdir()
        for name, specimen in named.items():
            # No two files are the same, so that nothing can be reused.
            (folder / f"{name}.py").write_text(f"{specimen.source}\n# {name}\n", encoding="utf-8")
        cost = run(sys.executable, "-m", "optcheck", "grade", TASK, folder, "--out", out)
        with (out / "grades.csv").open(encoding="utf-8-sig") as file:
            full = {
                row["student"]: float(row["score"]) == float(row["max_score"])
                for row in csv.DictReader(file)
                if row["status"] == "graded"
            }
    return cost, Tally.of(full.get(name) == (s.breaks != "contract") for name, s in named.items())


def rows() -> Iterator[Row]:
    work = f"One submission in a class of {SIZE}"
    with tempfile.TemporaryDirectory() as scratch:
        try:
            otter = Otter(Path(scratch))
        except Unavailable as error:
            otter = None
            yield Skipped(f"{work}, against otter-grader", str(error))
        # An odd stride takes right and wrong in turn.
        classes, imports, otters, sample = [], [], [], students(SIZE)[::35]
        for turn in range(ROUNDS):
            imports += [run(sys.executable, "-c", IMPORT) for _ in range(5)]
            classes.append(grade(SIZE))
            otters += map(otter.grade, sample[turn::ROUNDS]) if otter else ()

    ours = median(cost for cost, _ in classes).each(SIZE)
    marks = Tally(sum((tally.counts for _, tally in classes), Counter()))
    us, imported = Measured(ours.cpu, marks, ours.memory), median(imports)
    them, peer = Measured(imported.cpu, None, imported.memory), f'`python -c "{IMPORT}"`'
    waited = replace(us, seconds=ours.wall), replace(them, seconds=imported.wall)
    compared = [
        Comparison(f"{work}, in wall time on {cores()} cores", peer, *waited, ROUNDS, 2),
        Comparison(f"{work}, in CPU time", peer, us, them, ROUNDS),
    ]
    if otters:
        costs, right = zip(*otters, strict=True)
        them = Measured(median(costs).cpu, Tally.of(right), median(costs).memory)
        peer = f"otter-grader {VERSION}"
        compared.append(Comparison(f"{work}, in CPU time", peer, us, them, ROUNDS, 20))
    yield from (replace(row, profile=_profile()) if row.missed else row for row in compared)

    yield Note(
        "Our time is the whole of `optcheck grade`, from its start to the last report, divided by "
        "the size of the class. Half of the class is right. The other half goes through every "
        "wrong CG solver in tests/specimens. Our mark passes if it is full exactly when the solver "
        "keeps its contract, and otter's if it is the number of answers that the oracles pass."
    )
    yield Note(
        f"**We use {cores()} cores, and the peers run one command at a time**, so otter is "
        f"compared in CPU time alone. **It is timed on {len(sample)} of the submissions**, by "
        "`otter run` without Docker. **No submission hangs or imports more than numpy**: a hang "
        "would cost its time limit."
    )
    yield Note(
        f"The work is not the same. otter's assignment checks {CASES} residuals. Our suite calls a "
        f"right solver about {_calls()} times in an isolated process, and shrinks a wrong one's "
        "failures. The classes are dealt from a few dozen solvers, each a single small file. "
        "**A picture is drawn once for all who fail alike**, as more do here than in a real class."
    )


def growth_rows() -> Iterator[Row]:
    limit = None
    for size in SIZE, 10 * SIZE:
        cost, marks = grade(size)
        yield Growth(f"A class of {size}", Measured(cost.wall, marks, cost.memory), limit)
        limit = FLAT * cost.memory
    yield Note(
        "Each class is graded once. The memory is that of the grader's main process, without its "
        f"workers, and counts as flat if it grows by at most {FLAT - 1:.0%}."
    )


def _calls() -> int:
    solver, calls = students(1)[0].load(get_task(TASK).function), []
    run_suite(TASK, lambda *arguments: calls.append(None) or solver(*arguments))
    return len(calls)


def _profile() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(number)) for number in range(20)]
        for folder, specimen in zip(folders, students(len(folders)), strict=True):
            folder.mkdir()
            (folder / "solver.py").write_text(specimen.source, encoding="utf-8")
        lines = profile(lambda: [judge(get_task(TASK), folder, seed=0) for folder in folders])
    return f"The judging process, in which the submission's own time shows as waiting:\n{lines}"
