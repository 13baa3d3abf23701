"""How often a kit foretells the teacher's mark, though the teacher has a seed of their own.

    python -m benchmarks.foretelling [EVERY]

Each of the project's right and wrong solvers is graded by a file that `init` wrote, and checked by
the kit made from that file. With EVERY = 5, one solver in five is tried.
"""

import re
import sys
import tempfile
from itertools import groupby
from pathlib import Path

from optcheck.grading.assignment import load_assignment
from optcheck.grading.assignment.starter import assignment_text
from optcheck.grading.classroom import grade_class
from optcheck.grading.kit.contents import make_kit
from optcheck.grading.kit.forecast import foretell
from optcheck.grading.running.job import run_job
from oracles.suites import get_task
from tests import specimens

TEACHERS_SEED = 7310582946115203


def marks(task, solvers, folder):
    """Each solver with the teacher's mark and the foretold one."""
    private, public, work = folder / "private.toml", folder / "public.toml", folder / "class"
    text = re.sub(r"(?m)^seed = \d+", f"seed = {TEACHERS_SEED}", assignment_text([get_task(task)]))
    private.write_text(text, encoding="utf-8")
    assignment = load_assignment(str(private))[0]
    public.write_text(make_kit(assignment, private).files["assignment.toml"], encoding="utf-8")
    work.mkdir()
    for number, solver in enumerate(solvers):
        (work / f"s{number}.py").write_text(solver.source, encoding="utf-8")
    summary = grade_class(
        assignment, work, folder / "out", lambda jobs: ((j.key, run_job(j)) for j in jobs)
    )
    kit = load_assignment(str(public))[0]
    for solver, row in zip(solvers, summary.rows, strict=True):
        yield solver, row.score, foretell(kit, work / f"{row.student.name}.py").score


def main(every=1):
    chosen = sorted([*specimens.right(), *specimens.wrong()], key=lambda s: s.task)[::every]
    found = []
    for task, solvers in groupby(chosen, key=lambda solver: solver.task):
        with tempfile.TemporaryDirectory() as scratch:
            for solver, given, foretold in marks(task, list(solvers), Path(scratch)):
                found.append((bool(solver.breaks), given, foretold))
                if given != foretold:
                    print(f"{task}/{solver.name}: given {given}, foretold {foretold}", flush=True)
    for wrong in (False, True):
        pairs = [(given, foretold) for is_wrong, given, foretold in found if is_wrong == wrong]
        gaps = [abs((given or 0) - (foretold or 0)) for given, foretold in pairs]
        print(
            f"{'Wrong' if wrong else 'Right'} solvers: {gaps.count(0)} of {len(gaps)} exactly, "
            f"the others at most {max(gaps, default=0):g} of 100 points off; "
            f"{sum(foretold == 100 != given for given, foretold in pairs)} false full marks."
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
