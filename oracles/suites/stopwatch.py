"""Stopping a solver that runs in this process and does not return."""

import signal
import threading
from collections.abc import Callable
from typing import Any

from ..conventions.errors import Interrupted, SolverHang

_MOST_HANGS = 4


def limited(solver: Callable[..., Any], seconds: float) -> Callable[..., Any]:
    """The solver with a limit on each call's CPU time, and given up on after a few hangs.

    The timer exists only on POSIX systems, and only in the main thread. Elsewhere a loop is still
    stopped by the count of its evaluations of f, if it makes any. Nor can it end a call into
    compiled code; that takes a process of its own.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        return solver
    hangs = 0

    def call(*arguments: Any) -> Any:
        nonlocal hangs
        if hangs >= _MOST_HANGS:
            raise SolverHang(f"was not run, having been stopped {hangs} times already")
        expired = False

        def interrupt(*_: Any) -> None:
            nonlocal expired
            expired = True
            raise Interrupted(f"was still running after {seconds:g} s")

        previous = signal.signal(signal.SIGVTALRM, interrupt)
        try:
            # It rings again and again, since a bare `except:` in the solver may swallow it.
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.1)
            return solver(*arguments)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, previous)
            hangs += expired

    return call
