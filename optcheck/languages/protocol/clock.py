"""The time of a program that may be several processes, as a shell and a compiler are."""

import os
import sys
from contextlib import suppress

import psutil

from ...isolation.clock import Clock


class GroupClock(Clock):
    """Waiting for a child that is at work would otherwise count, and depend on the load."""

    def __init__(self, pid: int) -> None:
        super().__init__(pid)
        self._others: dict[int, Clock] = {}
        self._total = 0.0

    def seconds(self) -> float:
        if not self._stopped:
            others = sum(clock.seconds() for clock in self._others.values())
            reaped = sum(map(_reaped_seconds, (self._pid, *self._others)))
            self._total = max(self._total, super().seconds() + others + reaped)
        return self._total

    def state(self) -> str:
        self.find_members()
        own = super().state()
        if own == "waiting" and any(c.state() == "running" for c in self._others.values()):
            return "running"
        return own

    def find_members(self) -> None:
        members = [pid for pid in psutil.pids() if pid != self._pid and _group(pid) == self._pid]
        self._others = {pid: self._others.get(pid) or Clock(pid) for pid in members}


def _group(pid: int) -> int | None:
    if sys.platform != "win32":
        with suppress(OSError):
            return os.getpgid(pid)
    return None


def _reaped_seconds(pid: int) -> float:
    """The CPU time of a process's children that have ended."""
    try:
        times = psutil.Process(pid).cpu_times()
    except psutil.Error:
        return 0.0
    return times.children_user + times.children_system
