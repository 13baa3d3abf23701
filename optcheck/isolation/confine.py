"""A worker's first act: giving up whatever a solver does not need."""

import math
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from . import kernel, landlock, seccomp
from .limits import Limits
from .readable import readable

if sys.platform != "win32":
    import resource


def confine(
    scratch: str, hidden: Sequence[str], limits: Limits, supervised: bool, tools: Sequence[str] = ()
) -> list[str]:
    """The guards that took effect. `supervised` says that the server counts new processes."""
    active = ["time"]
    if sys.platform != "win32":
        active += _limit_resources(limits)
    if sys.platform == "linux":
        with suppress(OSError):
            kernel.drop_privileges()
            active += _restrict(scratch, hidden, supervised, tools)
    return active


def become(
    streams: tuple[int, int], limits: Limits, command: str, folder: str, variables: dict[str, str]
) -> NoReturn:
    """Turn a confined worker into a shell command. The guards outlast the change."""
    incoming, outgoing = streams
    for source, standard in ((incoming, 0), (outgoing, 1), (outgoing, 2)):
        os.dup2(source, standard)
    for source in {incoming, outgoing}:
        os.close(source)
    os.chdir(folder)
    if sys.platform == "linux":
        # What Python had mapped is no part of the program's share.
        _lower(resource.RLIMIT_AS, limits.memory_mb * 2**20)
    os.execve("/bin/sh", ["sh", "-c", command], {**os.environ, **variables})


def _limit_resources(limits: Limits) -> list[str]:
    _lower(resource.RLIMIT_CORE, 0)
    _lower(resource.RLIMIT_NOFILE, 256)
    _lower(resource.RLIMIT_FSIZE, limits.file_mb * 2**20)
    # The grader keeps the time. This ends a worker that has somehow outlived it.
    _lower(resource.RLIMIT_CPU, math.ceil(limits.submission_seconds + limits.case_seconds) + 60)
    if sys.platform == "linux":
        with suppress(OSError):
            # Should the machine run out of memory, the kernel ends this process and not the grader.
            Path("/proc/self/oom_score_adj").write_bytes(b"1000")
        with suppress(OSError):
            mapped = int(Path("/proc/self/statm").read_bytes().split()[0]) * resource.getpagesize()
            _lower(resource.RLIMIT_AS, mapped + limits.memory_mb * 2**20)
            return ["file-size", "memory"]
    return ["file-size"]


def _lower(which: int, value: float) -> None:
    hard = resource.getrlimit(which)[1]
    value = int(min(value, 2**62 if hard == resource.RLIM_INFINITY else hard))
    resource.setrlimit(which, (value, value))


def _restrict(
    scratch: str, hidden: Sequence[str], supervised: bool, tools: Sequence[str]
) -> list[str]:
    active = []
    with suppress(OSError):
        landlock.restrict(*readable(hidden, tools), write=[scratch, os.devnull])
        active.append("files")
    scoped = bool(active) and landlock.version() >= landlock.SIGNAL_VERSION
    try:
        seccomp.restrict(signals_scoped=scoped)
        if not supervised:
            seccomp.refuse_processes()
    except OSError:
        return active + ["signals"] * scoped
    return [*active, "network", "signals", "processes"]
