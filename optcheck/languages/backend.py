"""The back end for any program that speaks the protocol."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from oracles.conventions.errors import Interrupted, SolverError, SolverHang

from ..isolation import Limits
from ..isolation.link import Lost, clean, clean_lines
from ..isolation.record import Record
from ..loading.order import Order
from ..loading.problem import Unusable
from . import protocol
from .process import Process
from .program import Program

_START_SECONDS = 15.0
_LAST_WORDS_SECONDS = 0.1
# The suite keeps every answer until it ends.
_MOST_RECEIVED = 64 * 2**20

Message = dict[str, Any]


class _Overtime(Exception):
    pass


class ProgramBackend:
    def __init__(
        self, program: Program, order: Order, limits: Limits, scratch: Path, hidden: Sequence[Path]
    ) -> None:
        self.record = Record(order, limits, scratch)
        self.record.file = program.file
        for kind, remarks in (("note", program.notes), ("deviation", program.deviations)):
            for remark in remarks:
                self.record.take((kind, remark))
        self._program, self._order = program, order
        self._confinement = limits, scratch, hidden
        self._process: Process | None = None
        self._earlier_seconds = 0.0
        self._earlier_bytes = 0

    @property
    def seconds(self) -> float:
        running = self._process.clock.seconds() if self._process else 0.0
        return self._earlier_seconds + running / self._program.pace

    def stop(self) -> None:
        if self._process:
            self._process.end()
            self._earlier_bytes += self._process.received
            self._earlier_seconds, self._process = self.seconds, None

    def start(self) -> None:
        if self._process and self._process.alive:
            return
        self.stop()
        process = self._process = Process(
            self._program.command, self._program.folder, *self._confinement, self._printed
        )
        self.record.protections = process.protections
        try:
            first = self._converse(process, _START_SECONDS / self._program.pace, 0.0, {})
        except _Overtime:
            what = "never said that it was ready. Does it flush its output?"
        except Lost as lost:
            what = f"{lost} before it was ready."
        else:
            match first:
                case {"optcheck": "ready", "version": protocol.VERSION}:
                    process.clock.find_members()
                    return
                case {"optcheck": "error"}:
                    kind = "syntax-error" if first.get("syntax") is True else "import-error"
                    raise Unusable(kind, self._text(first.get("message")), self._lines(first))
            what = f'did not begin with {{"optcheck":"ready","version":{protocol.VERSION}}}.'
        process.end()
        raise Unusable("import-error", self._text(f"The program {what}"), self._last_words(process))

    def call(self, arguments: Sequence[Any], seconds: float, per_callback: float) -> Any:
        process = self._process
        assert process is not None
        if self._earlier_bytes + process.received > _MOST_RECEIVED:
            raise Unusable("gave-up", f"The solver returned over {_MOST_RECEIVED >> 20} MB in all.")
        named = dict(zip(self._order.parameters, arguments, strict=True))
        callbacks = {name: value for name, value in named.items() if callable(value)}
        sent = {
            name: {"callback": name} if name in callbacks else protocol.plain(value)
            for name, value in named.items()
        }
        process.post(protocol.encode("call", function=self._order.name, arguments=sent))
        try:
            reply = self._converse(process, seconds, per_callback, callbacks)
        except _Overtime:
            limit = seconds * self._program.pace
            raise SolverHang(f"was stopped after {limit:.3g} s", self._interrupt(process)) from None
        except Interrupted as stop:
            raise SolverHang(str(stop), self._interrupt(process)) from None
        except Lost as lost:
            raise SolverError(self._text(str(lost)), self._last_words(process)) from None
        match reply:
            case {"optcheck": "return", "result": result}:
                _write_back(named, protocol.restored(reply.get("arguments")))
                return self._program.read(protocol.restored(result))
            case {"optcheck": "error", "message": str(message)}:
                raise SolverError(f"raised {self._text(message)}", self._lines(reply))
        process.end()
        raise SolverError(
            f"sent a message that the protocol does not have: {clean(str(reply), 200)}"
        )

    def _converse(
        self,
        process: Process,
        seconds: float,
        per_callback: float,
        callbacks: Mapping[str, Callable[..., Any]],
    ) -> Message:
        """Serve the program until it replies."""
        deadline, extra = self.seconds + seconds, 0.0
        while True:
            match process.receive():
                case "message", {"optcheck": "evaluate", "function": str(name), "at": point}:
                    extra = min(extra + per_callback, seconds)
                    process.post(_evaluated(callbacks, name, point))
                case "message", {"optcheck": "forbidden", "name": str(name)}:
                    self.record.take(("forbidden", name))
                case "message", message:
                    return message
                case ("tick",) if self.seconds > deadline + extra:
                    raise _Overtime

    def _interrupt(self, process: Process) -> tuple[str, ...]:
        """End the program, after asking where it is. One that is not listening cannot say."""
        process.post(protocol.encode("stop"))
        deadline = self.seconds + _LAST_WORDS_SECONDS
        lines: tuple[str, ...] = ()
        with suppress(Lost):
            while not lines and self.seconds < deadline:
                match process.receive():
                    case "message", message:
                        lines = self._lines(message)
        process.end()
        return lines

    def _printed(self, text: str) -> None:
        self.record.take(("output", text))

    def _lines(self, message: Message) -> tuple[str, ...]:
        return clean_lines(self._program.lines(message.get("stack")))

    def _last_words(self, process: Process) -> tuple[str, ...]:
        return clean_lines(tuple(self._text(process.last_words).strip().splitlines()))

    def _text(self, text: Any) -> str:
        """With the student's own names for files."""
        text = clean(text, 4000)
        for alias, name in self._program.aliases.items():
            text = text.replace(str(self._program.folder / alias), name)
        return self.record.text(text)


def _evaluated(callbacks: Mapping[str, Callable[..., Any]], name: str, point: Any) -> bytes:
    if name not in callbacks:
        return protocol.encode("error", message=f"this call has no function {name[:100]}")
    try:
        if point is None or (isinstance(point, list) and None in point):
            raise ValueError(f'{name} was given null; write "NaN" or "Infinity" as a string')
        value = callbacks[name](np.asarray(point, dtype=float))
    except Exception as error:
        return protocol.encode("error", message=str(error)[:1000])
    return protocol.encode("value", value=np.asarray(value, dtype=float).tolist())


def _write_back(named: Mapping[str, Any], after: Any) -> None:
    for name, value in after.items() if isinstance(after, dict) else ():
        argument = named.get(name)
        if isinstance(argument, np.ndarray):
            with suppress(TypeError, ValueError):
                now = np.asarray(value, dtype=float).reshape(argument.shape)
                if not np.array_equal(now, argument, equal_nan=True):
                    argument[...] = now
