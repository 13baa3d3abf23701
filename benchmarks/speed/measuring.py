"""Times, peak memory and profiles of calls in this process."""

import cProfile
import pstats
import statistics
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from oracles import Verdict

from .model import Comparison, Growth, Measured, Tally

ROUNDS = 3
# Quick calls are repeated for this long, in turns that are long enough to warm the caches.
_SECONDS, _TURN = 2.0, 0.02


@dataclass(frozen=True)
class Side:
    solve: Callable[[], Any]
    check: Callable[[Any], Iterable[Verdict | bool]]
    share: float = 1.0
    """The part of the work that `solve` does, if it is timed on a sample."""


Build = Callable[[], tuple[Side, ...]]
"""Makes the input, and our side and the peer's. It must pickle, to be run in a fresh process."""


def compare(work: str, peer: str, build: Build, target: float | None = None) -> Comparison:
    sides = build()
    (ours, theirs), rounds = _in_turns(sides)
    ours, theirs = (replace(m, memory=_memory(build, k)[1]) for k, m in enumerate((ours, theirs)))
    row = Comparison(work, peer, ours, theirs, rounds, target)
    return replace(row, profile=profile(sides[0].solve)) if row.missed else row


def grow(work: str, build: Build, memory_limit: float | None = None) -> Growth:
    """Our side alone, with the peak memory of its whole process."""
    (ours,), _ = _in_turns(build()[:1])
    return Growth(work, replace(ours, memory=_memory(build, 0)[0]), memory_limit)


def profile(call: Callable[[], object]) -> str:
    """The ten functions that take most time themselves."""
    profiler, end = cProfile.Profile(), time.perf_counter() + 1
    while time.perf_counter() < end:
        profiler.runcall(call)
    stats: Any = pstats.Stats(profiler).strip_dirs()
    slowest = sorted(stats.stats.items(), key=lambda item: -item[1][2])[:10]
    lines = (
        f"{own / stats.total_tt:5.0%} {whole / stats.total_tt:6.0%}  "
        + (name if file == "~" else f"{name} ({file})")
        for (file, _, name), (_, _, own, whole, _) in slowest
    )
    return "\n".join(["  own  total  function", *lines])


def _in_turns(sides: tuple[Side, ...]) -> tuple[list[Measured], int]:
    times: list[list[float]] = [[] for _ in sides]
    end = time.process_time() + _SECONDS
    while len(times[0]) < ROUNDS or time.process_time() < end:
        turns = [_turn(side.solve) for side in sides]
        for spent, (seconds, _) in zip(times, turns, strict=True):
            spent.append(seconds)
    measured = [
        Measured(statistics.median(spent) / side.share, Tally.of(side.check(answer)))
        for side, spent, (_, answer) in zip(sides, times, turns, strict=True)
    ]
    return measured, len(times[0])


def _turn(solve: Callable[[], Any]) -> tuple[float, Any]:
    start, calls = time.process_time(), 0
    while True:
        answer, calls = solve(), calls + 1
        if (seconds := time.process_time() - start) >= _TURN:
            return seconds / calls, answer


def _memory(build: Build, side: int) -> tuple[float, float] | tuple[None, None]:
    """A fresh process's peak, and its rise during the call. tracemalloc would miss C and Rust."""
    if sys.platform != "linux":
        return None, None
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_peak_and_rise, build, side).result()


def _peak_and_rise(build: Build, side: int) -> tuple[float, float]:
    solve = build()[side].solve
    # Resets the peak, so that making the input does not count.
    Path("/proc/self/clear_refs").write_text("5", encoding="ascii")
    before = _resident_peak()
    solve()
    peak = max(_resident_peak(), before)
    return peak, peak - before


def _resident_peak() -> float:
    status = Path("/proc/self/status").read_text(encoding="utf-8")
    return 1024 * float(status.partition("VmHWM:")[2].split()[0])
