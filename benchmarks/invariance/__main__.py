"""Change problems in ways that keep an answer right or wrong, and write reports/certificates.md.

The exit code is 1 if a right answer fails or a wrong one passes.
"""

import os
import sys
from collections import Counter, defaultdict
from pathlib import Path

from threadpoolctl import threadpool_limits

from optcheck.reporting import markdown as md
from oracles import Outcome
from oracles.generators.draw import as_draw

from . import public
from .subjects import SUBJECTS
from .trial import Subject

REPORT = Path(__file__).parents[2] / "reports" / "certificates.md"
SEEDS, MIXTURES_OF_A_FILE = 100, 4
Tally = Counter[tuple[bool, Outcome]]

_METHOD = f"""\
Each problem comes with answers that are known to be right, and others that are clearly wrong. It is
then changed in ways that keep them so, and every answer is judged again.

- **An idle bound or a loose row**, 10 to 1e30 times the answer. A function of one variable gets a
  wider interval, and a LASSO a row that no weight explains.
- **An independent block**: another problem beside it, 1e-9 to 1e9 times as large.
- **Units** from 1e-9 to 1e9, for each row, each variable and the objective. A linear system's rows
  change by up to 256.
- **A shift** by up to 1e6, of each variable of a program that has a bound. A minimiser moves by up
  to 1e4, and not together with new units. One weight of a LASSO grows up to 65,000 times.
- **A permutation** of rows and variables.

Generated problems are in whole numbers, with their answers planted, and units are powers of two, so
their truth is exact. Each gets a random mixture of the changes, on each of {SEEDS} seeds.
Linear and quadratic programs are judged with and without multipliers. The certificates were
developed against these same families."""

_FILES = f"""\
Each file gets no change, each change alone, and {MIXTURES_OF_A_FILE} mixtures. A right answer to a
Netlib program is HiGHS's, which matches the published exact optimum to 1e-12. One wrong answer is
feasible and 1% worse, and the other is 1% better than the optimum. A shift rounds these data. The
LASSO's minimisers are confirmed by their gap in exact arithmetic, and a wrong one has one weight
moved by a quarter of the largest."""


def tally(subject: Subject, plans: list[list[str] | None]) -> Tally:
    """A plan lists the changes to make, or is None for a random mixture."""
    counts: Tally = Counter()
    for seed, plan in enumerate(plans):
        draw = as_draw(seed)
        names = subject.any_changes(draw) if plan is None else plan
        for right, verdict in subject.judge(subject.changed(draw, names)):
            counts[right, verdict.outcome] += 1
            if not (verdict.passed if right else verdict.failed):
                print(f"  seed {seed}, {names}, right: {right}: {verdict!r}", file=sys.stderr)
    return counts


def table(tallies: dict[str, Tally]) -> str:
    def row(name: str, counts: Tally) -> list[object]:
        right, wrong = (sum(counts[truth, o] for o in Outcome) for truth in (True, False))
        undecided = counts[True, Outcome.INCONCLUSIVE] + counts[False, Outcome.INCONCLUSIVE]
        faults = counts[True, Outcome.FAILED], counts[False, Outcome.PASSED]
        rate = f"{undecided} ({undecided / (right + wrong):.1%})" if undecided else 0
        return [name, right, faults[0], wrong, faults[1], rate]

    headers = ["", "Right answers", "Of these, failed", "Wrong answers", "Of these, passed"]
    every = {**tallies, "**All**": sum(tallies.values(), Counter())}
    return md.table([*headers, "Inconclusive"], [row(*entry) for entry in every.items()])


def main() -> int:
    generated, files = {}, defaultdict(Counter)
    folder = os.environ.get("OPTCHECK_DATA")
    with threadpool_limits(1):
        for name, subject in SUBJECTS.items():
            print(name, file=sys.stderr)
            generated[name] = tally(subject, [None] * SEEDS)
        for name, subject in public.subjects(Path(folder)) if folder else ():
            print(name, file=sys.stderr)
            alone = [[change] for change in subject.changes]
            files[name] += tally(subject, [[], *alone, *[None] * MIXTURES_OF_A_FILE])
    page = md.page(
        "# The certificates, on changed problems",
        _METHOD,
        "## Generated problems",
        table(generated),
        "## Public problems",
        *((_FILES, table(files)) if files else ("Not run: `OPTCHECK_DATA` was not set.",)),
        "Made by `make invariance`. [Oracles](../docs/tolerances.md#what-no-default-can-know) says "
        "where the limits of these checks lie.",
    )
    REPORT.write_text(page, encoding="utf-8")
    every = sum((*generated.values(), *files.values()), Counter())
    return int(bool(every[True, Outcome.FAILED] or every[False, Outcome.PASSED]))


if __name__ == "__main__":
    raise SystemExit(main())
