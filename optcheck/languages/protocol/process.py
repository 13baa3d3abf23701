"""A shell command that runs in a worker's place, under its guards."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...isolation import Limits, wire
from ...isolation.handshake import confine_link
from ...isolation.link import Link, Lost, cause_of_death
from . import messages, toolchain
from .clock import GroupClock

_BANNER = re.compile(r"Picked up JAVA_TOOL_OPTIONS.*\n")
_LAST_BYTES = 2000


class Process(Link):
    """It yields ("message", fields), ("tick",) or, after other output, ("printed",)."""

    def __init__(
        self,
        command: str,
        folder: Path,
        limits: Limits,
        scratch: Path,
        hidden: Sequence[Path],
        printed: Callable[[str], None],
    ) -> None:
        programs = toolchain.tools(command)
        roomy = replace(
            limits,
            memory_mb=limits.memory_mb + toolchain.RUNTIME_MB,
            processes=limits.processes + toolchain.RUNTIME_THREADS,
        )
        self._lines: messages.Lines | None = None
        self._printed = printed
        self.last_words = ""
        """The end of what it has printed since its last message."""
        self.exit_code: int | None = None
        super().__init__(roomy, scratch)
        self.protections = confine_link(
            self, roomy, scratch, hidden, toolchain.installations(programs)
        )
        self.clock: GroupClock = GroupClock(self._process.pid)
        self._lines = messages.Lines(self._process.stream, self._print)
        variables = toolchain.environment(programs, limits, scratch)
        self._channel.send(wire.pack("become", command, str(folder), variables))

    def post(self, message: bytes) -> None:
        (self._lines or self._channel).post(message)

    def end(self) -> int | None:
        if self.alive:
            self.exit_code = super().end()
        return self.exit_code

    def _read(self, timeout: float) -> bytes | None:
        if self._lines is None:
            return super()._read(timeout)
        try:
            # Empty, and not None: a program that prints is not silent.
            return self._lines.receive(timeout) or b""
        except TimeoutError:
            return None
        except OverflowError:
            self.end()
            raise Lost("returned far more data than an answer holds") from None

    def _unpack(self, data: bytes) -> tuple[Any, ...]:
        if self._lines is None:
            return super()._unpack(data)
        if not data:
            return ("printed",)
        try:
            before, message = messages.decode(data)
        except ValueError:
            self.end()
            shown = data[:200].decode(errors="replace").strip()
            raise Lost(f"sent a line that is not valid JSON: {shown}") from None
        if before:
            self._printed(before)
        self.last_words = ""
        if message[messages.KEY] == "return":
            self.received += len(data)
        return "message", message

    def _ending(self, code: int | None) -> str:
        if code is None or code >= 0:
            return "ended" + f" with the exit code {code}" * (code is not None)
        return f"crashed ({cause_of_death(code)})"

    def _print(self, data: bytes) -> None:
        if data.strip():
            text = _BANNER.sub("", data.decode(errors="replace"))
            self.last_words = (self.last_words + text)[-_LAST_BYTES:]
            self._printed(text)
