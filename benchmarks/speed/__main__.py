"""Run optcheck beside its peers, and write reports/speed.md.

Named sections are printed instead, so that the page always comes from one complete run. The exit
code is 1 if a target is missed or a section fails to run.
"""

import argparse
import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil
from threadpoolctl import threadpool_limits

from . import grading, lasso, linear_programs, page, smooth, startup, tetrahedra, verdicts
from .model import Broken, Comparison, Growth, InUnits, Row, Section

REPORT = Path(__file__).parents[2] / "reports" / "speed.md"
SECTIONS = {
    "tetrahedra": ("Tetrahedra", tetrahedra.rows),
    "check-lp": ("Checking a linear program", linear_programs.check_rows),
    "lasso": ("LASSO", lasso.rows),
    "bfgs": ("BFGS", smooth.bfgs_rows),
    "cg": ("Linear conjugate gradients", smooth.cg_rows),
    "netlib": ("Netlib", linear_programs.netlib_rows),
    "verdicts": ("Time to a verdict", verdicts.rows),
    "grading": ("Grading", grading.rows),
    "large-class": ("A large class", grading.growth_rows),
    "help": ("Start-up", startup.rows),
}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.speed", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    names = parser.parse_args().sections
    if unknown := [name for name in names if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")

    # The variables reach child processes, and threadpoolctl the libraries already loaded here.
    os.environ.update({f"{name}_NUM_THREADS": "1" for name in ("OPENBLAS", "OMP", "MKL")})
    start, load, sections = time.perf_counter(), psutil.getloadavg()[0], []
    with threadpool_limits(1):
        for name in names or SECTIONS:
            title, measure = SECTIONS[name]
            sections.append(section := Section(title))
            for row in _surviving(title, measure):
                section.rows.append(row)
                if isinstance(row, Comparison | Growth | InUnits):
                    print(
                        f"{time.perf_counter() - start:4.0f} s  {page.line(row)}", file=sys.stderr
                    )

    machine = page.machine(time.perf_counter() - start, load)
    text = page.render(sections, " ".join([parser.prog, *names]), machine)
    rows = [row for section in sections for row in section.rows]
    if names:
        print(text, end="")
    else:
        REPORT.write_text(text, encoding="utf-8")
        print(page.summary(rows))
    return int(
        any(row.missed for row in rows if isinstance(row, Comparison | Growth | InUnits | Broken))
    )


def _surviving(title: str, measure: Callable[[], Iterator[Row]]) -> Iterator[Row]:
    """One section's failure should not cost the minutes spent on the others."""
    try:
        yield from measure()
    except Exception as error:
        traceback.print_exc()
        yield Broken(title, type(error).__name__)


if __name__ == "__main__":
    raise SystemExit(main())
