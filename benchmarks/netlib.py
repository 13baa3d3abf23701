"""Time `reference.linprog` beside HiGHS's interior point on a folder of MPS files.

The exit code is 1 if a target is missed or a program is not solved, and 2 if there is none to try.
"""

import argparse
import gzip
import resource
import sys
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
from scipy import optimize
from threadpoolctl import threadpool_limits

import oracles
import reference
from optcheck.errors import InputError
from optcheck.readers.mps import read_mps
from optcheck.readers.text import Text
from optcheck.reporting import markdown

from .speed.page import machine

MOST_RATIO, MOST_BYTES = 10, 1e9
WORST = 8
# A quicker call is repeated until it has taken this many seconds, so that the clock can resolve it.
_LEAST_SECONDS = 0.05
_METHOD = (
    "Each program is solved by both in turn, on one thread, with default settings. Times are CPU "
    "times without reading the file, and the ratio is ours divided by HiGHS's. HiGHS runs through "
    'scipy\'s `linprog(method="highs-ipm")`, with its presolve and its crossover to a vertex; we '
    "have neither. An answer is certified if `oracles.check_linprog` passes it at its default "
    "tolerances. The larger half is that with more entries in its matrices."
)


@dataclass(frozen=True)
class Trial:
    name: str
    shape: tuple[int, int]
    entries: int
    steps: int
    ours: float
    theirs: float
    fault: str | None
    """Why the program does not count as solved."""

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.netlib", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds files NAME.mps or NAME.mps.gz")
    parser.add_argument("--out", type=Path, help="a file for the report, which is printed too")
    options = parser.parse_args(arguments)
    files = sorted(options.folder.glob("*"))
    if not (files := [f for f in files if f.name.lower().endswith((".mps", ".mps.gz"))]):
        parser.error(f"{options.folder} is not a folder with files NAME.mps or NAME.mps.gz")
    if options.out and (options.out.is_dir() or not options.out.parent.is_dir()):
        parser.error(f"{options.out} is not a file in an existing folder")

    start, load, trials, unread = time.perf_counter(), psutil.getloadavg()[0], [], []
    with threadpool_limits(1):
        for file in files:
            try:
                trials.append(done := trial(file))
            except InputError as error:
                unread.append(str(error).replace(str(file), file.name))
                print(unread[-1], file=sys.stderr)
            else:
                print(f"{done.name}: {done.ratio:.1f}× {done.fault or ''}", file=sys.stderr)
    if not trials:
        return 2
    text, met = report(trials, unread, _peak_bytes(), machine(time.perf_counter() - start, load))
    print(text, end="")
    if options.out:
        options.out.write_text(text, encoding="utf-8")
    return 0 if met else 1


def trial(file: Path) -> Trial:
    c, A_ub, _, A_eq, _, _ = lp = read_mps(_unpacked(file)).arguments
    ours, result = _timed(lambda: reference.linprog(*lp))
    theirs, _ = _timed(lambda: optimize.linprog(*lp, method="highs-ipm"))
    if result.status in ("stalled", "max_iterations"):
        fault = f"ended as {result.status}"
    else:
        verdict = oracles.check_linprog(*lp, result=result)
        fault = None if verdict else f"{result.status}, but the check says {verdict.outcome}"
    name = file.name[: file.name.lower().rindex(".mps")]
    shape = A_ub.shape[0] + A_eq.shape[0], c.size
    return Trial(name, shape, A_ub.nnz + A_eq.nnz, result.nit, ours, theirs, fault)


def report(trials: list[Trial], unread: list[str], peak: float, run: str) -> tuple[str, bool]:
    """The page, and whether every target is met."""
    by_size = sorted(trials, key=lambda t: t.entries)
    sets = {"All": trials, "The larger half": by_size[len(trials) // 2 :]}
    totals = {name: _totals(members) for name, members in sets.items()}
    worst = sorted(trials, key=lambda t: -t.ratio)[:WORST]
    longest = sorted(trials, key=lambda t: -t.ours)[:WORST]
    faults = [*(f"{t.name}: {t.fault}" for t in trials if t.fault), *unread]
    headers = "Set", "Programs", "Certified", "Ours", "HiGHS", "Ratio", f"Within {MOST_RATIO}×"
    text = markdown.page(
        "# Linear programs of real size",
        f"Made by `python -m benchmarks.netlib FOLDER`. {run}",
        markdown.table(headers, ((name, *cells) for name, (cells, _) in totals.items())),
        f"The whole process, with HiGHS and the checks, peaked at {peak / 1e6:,.0f} MB. "
        f"The limit of {MOST_BYTES / 1e6:,.0f} MB is {_word(peak < MOST_BYTES)}.",
        _METHOD,
        "## Not solved",
        markdown.bullets(faults) or "None.",
        "## The worst ratios",
        _table(worst),
        "## The longest runs",
        _table(longest),
    )
    return text, not faults and peak < MOST_BYTES and all(met for _, met in totals.values())


def _totals(trials: list[Trial]) -> tuple[tuple[object, ...], bool]:
    """An answer that is not certified meets no target, however fast."""
    ours, theirs = sum(t.ours for t in trials), sum(t.theirs for t in trials)
    certified = sum(t.fault is None for t in trials)
    met = ours <= MOST_RATIO * theirs and certified == len(trials)
    return (len(trials), certified, *_times(ours, theirs), _word(met)), met


def _table(trials: list[Trial]) -> str:
    headers = "Program", "Rows", "Columns", "Entries", "Steps", "Ours", "HiGHS", "Ratio"
    rows = (
        (markdown.text(t.name), *t.shape, t.entries, t.steps, *_times(t.ours, t.theirs))
        for t in trials
    )
    return markdown.table(headers, rows)


def _times(ours: float, theirs: float) -> tuple[str, str, str]:
    return f"{ours:.3g} s", f"{theirs:.3g} s", f"{ours / theirs:.1f}×"


def _word(met: bool) -> str:
    return "met" if met else "**missed**"


def _unpacked(file: Path) -> Path | Text:
    if file.suffix.lower() != ".gz":
        return file
    try:
        return Text(file, gzip.decompress(file.read_bytes()))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(file, f"cannot be unpacked: {error}") from None


def _timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start, calls = time.process_time(), 0
    while True:
        result, calls = call(), calls + 1
        if (seconds := time.process_time() - start) >= _LEAST_SECONDS:
            return seconds / calls, result


def _peak_bytes() -> float:
    """macOS counts in bytes, and Linux in KiB."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


if __name__ == "__main__":
    raise SystemExit(main())
