"""Prove the suites on every specimen and mutant, and write reports/{detection,mutation}.md.

python -m benchmarks.detection [--only specimens|mutants]
"""

import argparse
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

from tests import specimens
from tests.specimens import Specimen

from . import pages
from .trials import try_mutants, try_right, try_wrong

T = TypeVar("T")
REPORTS = Path(__file__).parents[2] / "reports"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("specimens", "mutants"))
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()

    def each(name: str, trial: Callable[[Specimen], T], solvers: Sequence[Specimen]) -> list[T]:
        with ProcessPoolExecutor(options.workers) as pool:
            return list(tqdm(pool.map(trial, solvers), name, len(solvers)))

    proved = True
    if options.only != "mutants":
        right = each("right", partial(try_right, seeds=50), specimens.right())
        wrong = each("wrong", partial(try_wrong, seeds=10), specimens.wrong())
        (REPORTS / "detection.md").write_text(pages.detection(right, wrong), encoding="utf-8")
        misses = [
            f"{t.specimen.task}/{t.specimen.name} fails {t.accused}" for t in right if t.accused
        ]
        misses += [
            f"{t.specimen.task}/{t.specimen.name} escapes" for t in wrong if t.caught < t.seeds
        ]
        print(*misses, sep="\n")
        proved = not misses
    if options.only != "specimens":
        single = [s for s in specimens.right() if not s.task.startswith("course-")]
        trials = each("mutants", try_mutants, single)
        (REPORTS / "mutation.md").write_text(pages.mutation(trials), encoding="utf-8")
    return 0 if proved else 1


if __name__ == "__main__":
    raise SystemExit(main())
