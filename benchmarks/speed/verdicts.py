"""The time to a verdict: the whole of `optcheck check`, on solvers like those handed in."""

import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tests import specimens

from .commands import run
from .grading import IMPORT
from .model import InUnits, Note, Row, Skipped, Tally

SOLVERS = Path(__file__).with_name("solvers")
MEDIAN, SLOWEST = 5, 50
PASSES, FAILS = 0, 1


@dataclass(frozen=True)
class Check:
    what: str
    solver: str
    """A file in solvers/, or a specimen as TASK/NAME."""
    exit_code: int
    contract: str | None = None
    """The task to whose contract it is held. Without one it is judged on its own terms."""


CHECKS = (
    Check("Conjugate gradients, right", "plain_cg.py", PASSES),
    Check("Newton with scipy and plots, right", "scipy_newton.py", PASSES),
    Check("Gradient descent by constant steps, right", "constant_steps.py", PASSES),
    Check("Golden section, right", "golden-section/", PASSES),
    Check("Conjugate gradients, wrong", "conjugate-gradients/", FAILS, "conjugate-gradients"),
    Check("Octave: conjugate gradients, right", "cg.m", PASSES),
    Check("Golden section, wrong", "kept_worse_side.py", FAILS),
    Check("Interior point, right", "interior-point/", PASSES, "interior-point"),
    Check("Newton, wrong", "newton/", FAILS, "newton"),
    Check("Course template, right", "course-descent/", PASSES, "course-descent"),
    Check("Octave: golden section, right", "golden.m", PASSES),
    Check("Octave: gradient descent, right", "gradient_descent.m", PASSES),
    Check("Steepest descent, right but slow", "costly_descent.py", PASSES),
    Check("BFGS, wrong and slow", "crawling_bfgs.py", FAILS),
    Check("LASSO, wrong and slow", "lasso/barrier-term-missing", FAILS, "lasso"),
    Check("Conjugate gradients, never returns", "endless_cg.py", FAILS),
    Check("Octave: BFGS, wrong and slow", "bfgs.m", FAILS),
    Check("Octave: conjugate gradients, never returns", "conjugate_gradients.m", FAILS),
)


def rows() -> Iterator[Row]:
    checks = [c for c in CHECKS if shutil.which("octave-cli") or not c.solver.endswith(".m")]
    if len(checks) < len(CHECKS):
        yield Skipped("The solvers in Octave", "Octave is not installed")
    measured = []
    for check in checks:
        measured.append(row := _measured(check))
        yield row
    times = [row.units for row in measured]
    verdicts = Tally.of(row.answers.passed for row in measured)
    yield InUnits("A verdict, median", statistics.median(times), verdicts, MEDIAN)
    yield InUnits("A verdict, slowest", max(times), verdicts, SLOWEST)
    yield Note(
        f'One unit is the CPU time of `python -c "{IMPORT}"`, measured just before and after each '
        "row. Our time is the CPU time of the whole of `optcheck check`, with every process that "
        "it starts. An answer passes if the exit code is the one that the solver deserves."
    )
    yield Note(
        "The solvers are our own, written to be like public code: in other conventions, slow, "
        "wrong, endless, and in Octave. A third are slow or endless, as in our sample of public "
        "solvers, and **the median depends on that share**. An endless loop is stopped by the "
        "clock, so it costs more units on a faster machine."
    )


def _measured(check: Check) -> InUnits:
    with tempfile.TemporaryDirectory() as scratch:
        path = _written(check, Path(scratch))
        words = ["check", *filter(None, [check.contract]), path]
        before = _units()
        cost = run(sys.executable, "-m", "optcheck", *words, exit_codes=(0, 1, 2))
    units = cost.cpu / statistics.median(before + _units())
    return InUnits(check.what, units, Tally.of([cost.exit_code == check.exit_code]))


def _units() -> list[float]:
    return [run(sys.executable, "-c", IMPORT).cpu for _ in range(2)]


def _written(check: Check, folder: Path) -> Path:
    """Of the specimens that begin with a name, the first."""
    if "/" not in check.solver:
        return Path(shutil.copy(SOLVERS / check.solver, folder))
    kind = specimens.right() if check.exit_code == PASSES else specimens.wrong()
    specimen = next(s for s in kind if f"{s.task}/{s.name}".startswith(check.solver))
    (folder / "solver.py").write_text(specimen.source, encoding="utf-8")
    return folder / "solver.py"
