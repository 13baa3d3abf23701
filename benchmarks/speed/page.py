"""reports/speed.md."""

import platform
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import numpy as np
import psutil

from optcheck.machine import cores
from optcheck.reporting import markdown

from .measuring import ROUNDS
from .model import Broken, Comparison, Growth, InUnits, Measured, Note, Row, Section, Skipped

PACKAGES = "optcheck", "numpy", "scipy", "cvxpy", "clarabel", "scikit-learn"
METHOD = (
    f"The two sides take turns on the same input, at least {ROUNDS} times, with one BLAS thread. "
    "Times are medians: CPU time for calls, and wall time for commands unless a row says "
    "otherwise. Speed-up is the peer's time divided by ours, so below 1× we are slower. Answers "
    "are judged by `oracles`, and a wrong one of ours misses the target. A call's memory is the "
    "rise of a fresh process's resident size during it. For commands, and in the tables of growth, "
    "it is the first process's whole peak. Rows that are not in the table above have no target."
)


def render(sections: list[Section], command: str, machine: str) -> str:
    rows = [row for section in sections for row in section.rows]
    return markdown.page(
        "# Speed",
        f"Made by `{command}`. {machine}",
        "## Targets",
        summary(rows),
        METHOD,
        *(block for section in sections for block in _section(section)),
    )


def summary(rows: list[Row]) -> str:
    lines = filter(None, map(_target, rows))
    return markdown.table(("Work", "Against", "Target", "Measured", "Result"), lines)


def line(row: Comparison | Growth | InUnits) -> str:
    """For following a run."""
    if isinstance(row, InUnits):
        return f"{row.work}: {row.units:.1f} units, {row.answers}"
    against = f"; {_times(row.speed_up)} {row.peer}" if isinstance(row, Comparison) else ""
    return f"{row.work}: {', '.join(_side(row.ours))}{against}"


def machine(seconds: float, load: float) -> str:
    """`load` is the load average from before the run."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
        processor = next(x for x in lines if x.startswith("model name")).partition(":")[2].strip()
    libraries = [f"{name} {metadata.version(name)}" for name in PACKAGES]
    blas = np.show_config("dicts")["Build Dependencies"]["blas"]
    libraries.append(f"{blas['name']} {blas.get('version', '')}")
    busy = " **The machine was busy, which distorts wall times.**" * (load > cores() / 2)
    return (
        f"The run took {seconds / 60:.1f} minutes on {cores()} cores of {processor} with "
        f"{psutil.virtual_memory().total / 1e9:.0f} GB, under {platform.system()} and Python "
        f"{platform.python_version()}, with {', '.join(libraries)}. "
        f"The load average before it was {load:.1f}.{busy}"
    )


def _target(row: Row) -> tuple[str, ...] | None:
    match row:
        case Comparison(target=target) if target is not None:
            return row.work, row.peer, f"≥ {target:g}×", _times(row.speed_up), _result(row)
        case Growth(memory_limit=limit) if limit is not None:
            return (
                row.work,
                "peak memory",
                f"≤ {_bytes(limit)}",
                _bytes(row.ours.memory),
                _result(row),
            )
        case InUnits(limit=limit) if limit is not None:
            return (
                row.work,
                "CPU time",
                f"≤ {limit:g} units",
                f"{row.units:.1f} units",
                _result(row),
            )
        case Skipped():
            return row.work, "", "", "", "**skipped**"
        case Broken():
            return row.work, "", "", "", "**failed to run**"
    return None


def _result(row: Comparison | Growth | InUnits) -> str:
    if isinstance(row, Growth) and row.ours.memory is None:
        return "**skipped**"
    return "**missed**" if row.missed else "met"


def _section(section: Section) -> Iterator[str]:
    yield f"## {section.title}"
    compared = [row for row in section.rows if isinstance(row, Comparison)]
    if compared:
        headers = ["Work", "Peer", "Speed-up", "Turns", "Time", "Memory", "Answers"]
        headers += ["Peer's time", "Peer's memory", "Peer's answers"]
        cells = (
            (r.work, r.peer, _times(r.speed_up), r.rounds, *_side(r.ours), *_side(r.theirs))
            for r in compared
        )
        yield markdown.table(headers, cells)
    if grown := [(r.work, *_side(r.ours)) for r in section.rows if isinstance(r, Growth)]:
        yield markdown.table(("Growth", "Time", "Peak memory", "Answers"), grown)
    if timed := [r for r in section.rows if isinstance(r, InUnits)]:
        yield markdown.table(
            ("Work", "Units", "Answers"), ((r.work, f"{r.units:.1f}", r.answers) for r in timed)
        )
    for row in section.rows:
        if isinstance(row, Skipped):
            yield f"**Skipped:** {row.work}, because {row.reason}."
        elif isinstance(row, Broken):
            yield f"**This section ended with `{row.error}`.**"
        elif isinstance(row, Note):
            yield row.text
    for row in compared:
        if row.missed:
            yield f"**Missed:** {row.work}, against {row.peer}. Our profile:"
            yield markdown.code(row.profile)


def _side(side: Measured) -> tuple[str, str, str]:
    return _seconds(side.seconds), _bytes(side.memory), str(side.answers or "–")


def _digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _times(ratio: float) -> str:
    return f"{_digits(ratio)}×"


def _seconds(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{_digits(seconds * scale)} {unit}"


def _bytes(size: float | None) -> str:
    return "–" if size is None else "< 1 MB" if size < 1e6 else f"{size / 1e6:,.0f} MB"
