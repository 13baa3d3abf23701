"""A worker's time, measured so that other work on the machine does not add to it."""

import sys
import time
from contextlib import suppress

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
            status = psutil.Process(self._pid).status()
        except psutil.Error:
            return "dead"
        if status == psutil.STATUS_ZOMBIE:
            return "dead"
        self.seconds()
        worked, self._cpu_at_sample = self._cpu - self._cpu_at_sample, self._cpu
        if sys.platform != "linux":
            # Elsewhere a sleeping process is reported as running.
            return "running" if worked else "waiting"
        return (
            "running" if status in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP) else "waiting"
        )

    def add_wait(self, seconds: float) -> None:
        self._waited += seconds
