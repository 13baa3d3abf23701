"""A worker's time, measured so that other work on the machine does not add to it."""

import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil


class Clock:
    """CPU time, plus the time for which the worker chose to wait."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._cpu = self._waited = self._cpu_at_sample = 0.0
        self._stopped = False

    def stop(self) -> None:
        """Take the last reading, before the process's number can pass to another."""
        self.seconds()
        self._stopped = True

    def seconds(self) -> float:
        if self._stopped:
            return self._cpu + self._waited
        with suppress(OSError, psutil.Error):
            if sys.platform == "linux":
                # What clock_getcpuclockid(3) returns for the process.
                self._cpu = time.clock_gettime(~self._pid << 3 | 2)
            else:
                self._cpu = sum(psutil.Process(self._pid).cpu_times()[:2])
        return self._cpu + self._waited

    def state(self) -> str:
        """`waiting`, `dead` or `running`, which includes queueing for a processor or the disk."""
        try:
            process = psutil.Process(self._pid)
            if process.status() == psutil.STATUS_ZOMBIE:
                return "dead"
        except psutil.Error:
            return "dead"
        if sys.platform == "linux":
            return "running" if _has_runnable_thread(self._pid) else "waiting"
        # Elsewhere a sleeping process is reported as running.
        self.seconds()
        worked, self._cpu_at_sample = self._cpu - self._cpu_at_sample, self._cpu
        return "running" if worked else "waiting"

    def add_wait(self, seconds: float) -> None:
        self._waited += seconds


def _has_runnable_thread(pid: int) -> bool:
    with suppress(OSError):
        for thread in Path(f"/proc/{pid}/task").iterdir():
            if (thread / "stat").read_bytes().rpartition(b") ")[2][:1] in b"RD":
                return True
    return False
