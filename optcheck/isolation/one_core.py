"""Keeping the grader and its worker on one core while they take turns.

Only one of them runs at a time, and on two cores each turn has to wake a sleeping one. That makes
an evaluation of f about half as dear again.
"""

import os
import sys
from contextlib import suppress

from . import kernel


class OneCore:
    """They share it for one call at most, so that the system can still spread a class's graders."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._cores: set[int] | None = None

    def join(self) -> None:
        if sys.platform == "linux" and self._cores is None:
            with suppress(OSError, AttributeError):
                self._cores, here = os.sched_getaffinity(0), {kernel.call("sched_getcpu")}
                os.sched_setaffinity(self._pid, here)
                os.sched_setaffinity(0, here)

    def part(self) -> None:
        """This must come before the worker is ended, and its number is free for another process."""
        if sys.platform == "linux" and self._cores is not None:
            for pid in (0, self._pid):
                with suppress(OSError):
                    os.sched_setaffinity(pid, self._cores)
            self._cores = None
