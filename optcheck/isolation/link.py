"""The grader's end of the conversation with one worker, which it does not trust."""

import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from . import wire
from .channel import Channel
from .clock import Clock
from .launch import launch
from .limits import Limits
from .one_core import OneCore
from .scratch import disk_use

TICK = 0.02
_TICKS_BETWEEN_DISK_CHECKS = 10
_FILES_WORTH = 8
# Moving a worker to our core costs about as much as it saves on so many messages.
_TURNS_APART = 20
_LAST_WORDS_SECONDS = 0.1
# A process that neither runs nor sleeps, as on a dead network disk, must not hold up a class.
_STUCK_SECONDS = 600


class Lost(Exception):
    """The worker is gone, or had to be killed. The message completes the sentence "It …"."""


class Link:
    def __init__(self, limits: Limits, scratch: Path, guest: str = "") -> None:
        """`guest` names the module that the worker is to run, as worker.py explains."""
        self._process = launch(limits.processes, guest)
        self._channel = Channel(self._process.stream)
        self.clock = Clock(self._process.pid)
        self._core = OneCore(self._process.pid)
        self._turns_to_join = -1
        self._scratch, self._limits = scratch, limits
        self._next_tick = self._heard = time.monotonic()
        self._ticks = 0
        self._disk_at_start = disk_use(scratch)
        self.alive = True
        self.received = 0
        """The bytes of results so far."""

    def post(self, message: bytes) -> None:
        self._channel.post(message)

    @contextmanager
    def taking_turns(self) -> Iterator[None]:
        """A stretch of the conversation that may hold very many short messages."""
        self._turns_to_join = _TURNS_APART
        try:
            yield
        finally:
            self._turns_to_join = -1
            self._core.part()

    def receive(self) -> tuple[Any, ...]:
        """The next message. At least once a tick this is ("tick",), so that time can be checked."""
        try:
            now = time.monotonic()
            if now >= self._next_tick:
                return self._tick()
            data = self._read(self._next_tick - now)
            if data is None:
                data = self._when_silent()
            if data is None:
                return self._tick()
            self._heard = now
            self._turns_to_join -= 1
            if self._turns_to_join == 0:
                self._core.join()
            message = self._unpack(data)
        except (EOFError, ConnectionError):
            raise Lost(self._ending(self.end())) from None
        except ValueError:
            self.end()
            raise Lost("interfered with the connection to the grader") from None
        if message[0] == "returned":
            self.received += len(data)
        return message

    def _unpack(self, data: bytes) -> tuple[Any, ...]:
        return wire.unpack(data)

    def _ending(self, code: int | None) -> str:
        if code is None:
            return "ended Python"
        if code >= 0:
            return f"ended Python with the exit code {code}"
        return f"crashed Python ({cause_of_death(code)})"

    def _read(self, timeout: float) -> bytes | None:
        try:
            return self._channel.receive(timeout)
        except TimeoutError:
            return None

    def _when_silent(self) -> bytes | None:
        """A worker that sleeps with no message on its way is not waiting for us."""
        state = self.clock.state()
        if (data := self._read(0)) is not None:
            return data
        if state == "dead":
            raise EOFError
        if state == "waiting" or time.monotonic() - self._heard > _STUCK_SECONDS:
            self.clock.add_wait(TICK)
        return None

    def _tick(self) -> tuple[str]:
        self._next_tick = time.monotonic() + TICK
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_DISK_CHECKS == 0:
            most = max(1, _FILES_WORTH * self._limits.file_mb)
            if disk_use(self._scratch) - self._disk_at_start > most * 2**20:
                self.end()
                raise Lost(f"wrote more than {most} MB of files")
        return ("tick",)

    def interrupt(self, *, in_callback: bool = False) -> tuple[str, ...]:
        """End the worker, after asking which of the submission's lines it is at."""
        with suppress(Lost, OSError):
            if in_callback:
                self.post(wire.pack("stop"))
            elif sys.platform != "win32" and self.clock.state() != "dead":
                os.kill(self._process.pid, signal.SIGUSR1)
            deadline = self.clock.seconds() + _LAST_WORDS_SECONDS
            while self.clock.seconds() < deadline:
                match self.receive():
                    case "stopped", lines:
                        self.end()
                        return clean_lines(lines)
        self.end()
        return ()

    def end(self) -> int | None:
        if not self.alive:
            return None
        self.alive = False
        self._core.part()
        self.clock.stop()
        with closing(self._process.stream):
            return self._process.end()


def cause_of_death(code: int) -> str | None:
    """When memory runs short, the system ends a process with signal 9 and gives no reason."""
    return "killed, perhaps for using too much memory" if code == -9 else signal.strsignal(-code)


def clean(text: Any, most: int = 1000) -> str:
    """A worker's text, short and without characters that could drive a terminal."""
    text = text if isinstance(text, str) else ""
    text = text if len(text) <= most else text[:most] + "…"
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\n\t" else " " * c.isspace() for c in text)


def clean_lines(lines: Any) -> tuple[str, ...]:
    return tuple(clean(line, 300) for line in lines[-5:]) if isinstance(lines, tuple) else ()
