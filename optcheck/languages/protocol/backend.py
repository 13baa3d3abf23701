"""The back end for any program that speaks the protocol."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from oracles.conventions.errors import Interrupted, SolverError, SolverHang
from oracles.conventions.model import Call
from oracles.conventions.repeatable import repeatable

from ...isolation import Limits
from ...isolation.link import Lost, clean, clean_lines
from ..allowance import Account, Allowance, OutOfTime, Overtime
from ..backend import WORN_SECONDS
from ..copying import Copy
from ..problem import Unusable
from ..transcript import Transcript
from . import messages
from .process import Process
from .program import Program

_START_SECONDS = 15.0
_LAST_WORDS_SECONDS = 0.1
# The suite keeps every answer until it ends.
_MOST_RECEIVED = 64 * 2**20

Message = dict[str, Any]
Callbacks = Mapping[str, Callable[..., Any]]


class ProgramBackend:
    _stop_message = messages.encode("stop")

    def __init__(self, program: Program, copy: Copy, limits: Limits) -> None:
        self.transcript = Transcript(copy, limits)
        self.transcript.file = program.file
        self._program, self._copy, self._limits = program, copy, limits
        self._process: Process | None = None
        self._earlier_seconds = 0.0
        self._earlier_bytes = 0

    @property
    def pace(self) -> float:
        return self._program.pace

    @property
    def seconds(self) -> float:
        running = self._process.clock.seconds() if self._process else 0.0
        return self._earlier_seconds + running / self.pace

    def close(self) -> None:
        self._stop()

    def _stop(self) -> None:
        if self._process:
            self._process.end()
            self._earlier_bytes += self._process.received
            self._earlier_seconds, self._process = self.seconds, None

    def renew(self) -> None:
        if self._process and self._process.clock.seconds() > WORN_SECONDS:
            self._stop()
        self._earlier_bytes = -self._process.received if self._process else 0

    def start(self, call: Call | None = None) -> None:
        if self._process and self._process.alive:
            return
        self._stop()
        program, copy = self._program, self._copy
        process = self._process = Process(
            program.command, program.folder, self._limits, copy.scratch, copy.hidden, self._printed
        )
        self.transcript.protections = process.protections
        try:
            first = self._converse(process, Allowance(_START_SECONDS / self.pace), {})
        except OutOfTime:
            what = "never said that it was ready. Does it flush its output?"
        except Lost as lost:
            what = f"{lost} before it was ready."
        else:
            match first:
                case {"optcheck": "ready", "version": messages.VERSION}:
                    process.clock.find_members()
                    return
                case {"optcheck": "error"}:
                    kind = "syntax-error" if first.get("syntax") is True else "import-error"
                    raise Unusable(kind, self._text(first.get("message")), self._lines(first))
            what = f'did not begin with {{"optcheck":"ready","version":{messages.VERSION}}}.'
        process.end()
        raise Unusable("import-error", self._text(f"The program {what}"), self._last_words(process))

    def call(self, call: Call, values: Mapping[str, Any], allowance: Allowance) -> Any:
        process = self._process
        assert process is not None
        if self._earlier_bytes + process.received > _MOST_RECEIVED:
            raise Unusable("gave-up", f"The solver returned over {_MOST_RECEIVED >> 20} MB in all.")
        request, callbacks = self._request(call, values)
        process.post(request)
        try:
            with process.taking_turns():
                reply = self._converse(process, allowance, callbacks)
        except OutOfTime as late:
            limit = late.seconds * self.pace
            raise Overtime(f"was stopped after {limit:.3g} s", self._interrupt(process)) from None
        except Interrupted as stop:
            raise SolverHang(str(stop), self._interrupt(process)) from None
        except Lost as lost:
            raise SolverError(self._text(str(lost)), self._last_words(process)) from None
        match reply:
            case {"optcheck": "return", "result": result}:
                _write_back(values, messages.restored(reply.get("arguments")))
                return self._result(call, result)
            case {"optcheck": "error", "message": str(message)}:
                raise SolverError(f"raised {self._text(message)}", self._lines(reply))
        process.end()
        raise SolverError(
            f"sent a message that the protocol does not have: {clean(str(reply), 200)}"
        )

    def _request(self, call: Call, values: Mapping[str, Any]) -> tuple[bytes, Callbacks]:
        """A program fits the arguments itself, so it is told only the function's name."""
        callbacks = {name: value for name, value in values.items() if callable(value)}
        sent = {
            name: {"callback": name} if name in callbacks else messages.plain(value)
            for name, value in values.items()
        }
        function = call.source.partition("(")[0]
        return messages.encode("call", function=function, arguments=sent), callbacks

    def _point(self, name: str, sent: Any) -> Any:
        """The argument of a callback."""
        if sent is None or (isinstance(sent, list) and None in sent):
            raise ValueError(f'{name} was given null; write "NaN" or "Infinity" as a string')
        return np.asarray(sent, dtype=float)

    def _value(self, value: Any, point: Any) -> bytes:
        """The message with what a callback returned."""
        if isinstance(value, tuple):
            return messages.encode("value", value=list(map(messages.plain, value)))
        return messages.encode("value", value=np.asarray(value, dtype=float).tolist())

    def _error(self, message: str) -> bytes:
        return messages.encode("error", message=message)

    def _take(self, message: Message) -> bool:
        """Keep a message if it is a report and no reply, and say whether it was."""
        name = message.get("name")
        return message[messages.KEY] == "forbidden" and self.transcript.take(("forbidden", name))

    def _result(self, call: Call, result: Any) -> Any:
        return messages.restored(result)

    def _evaluated(self, callbacks: Callbacks, name: str, sent: Any) -> bytes:
        if name not in callbacks:
            return self._error(f"this call has no function {name[:100]}")
        try:
            value = callbacks[name](point := self._point(name, sent))
        except Exception as error:
            return self._error(str(error)[:1000])
        return self._value(value, point)

    def _repeated(self, callbacks: Callbacks, name: str, sent: Any) -> None:
        """An evaluation whose value our own client remembers. It gets no reply."""
        # What this raises now, it raises again at the next evaluation that is waited for.
        with suppress(Exception):
            if function := repeatable(callbacks[name]):
                function.note(self._point(name, sent))

    def _converse(self, process: Process, allowance: Allowance, callbacks: Callbacks) -> Message:
        """Serve the program until it replies."""
        account, read = Account(allowance), self.seconds
        while True:
            match process.receive():
                case "message", {"optcheck": "evaluate", "function": str(name), "at": point}:
                    account.callbacks += 1
                    process.post(self._evaluated(callbacks, name, point))
                case "message", {"optcheck": "repeated", "function": str(name), "at": point}:
                    account.callbacks += 1
                    self._repeated(callbacks, name, point)
                case "message", message if not self._take(message):
                    return message
                case ("tick",):
                    before, read = read, self.seconds
                    account.charge(read - before)

    def _interrupt(self, process: Process) -> tuple[str, ...]:
        """End the program, after asking where it is. One that is not listening cannot say."""
        process.post(self._stop_message)
        deadline = self.seconds + _LAST_WORDS_SECONDS / self.pace
        lines: tuple[str, ...] = ()
        with suppress(Lost):
            while not lines and self.seconds < deadline:
                match process.receive():
                    case "message", message:
                        lines = self._lines(message)
        process.end()
        return lines

    def _printed(self, text: str) -> None:
        self.transcript.take(("output", text))

    def _lines(self, message: Message) -> tuple[str, ...]:
        return clean_lines(self._program.lines(message.get("stack")))

    def _last_words(self, process: Process) -> tuple[str, ...]:
        return clean_lines(tuple(self._text(process.last_words).strip().splitlines()))

    def _text(self, text: Any) -> str:
        """With the student's own names for files."""
        text = clean(text, 4000)
        for alias, name in self._program.aliases.items():
            text = text.replace(str(self._program.folder / alias), name)
        return self.transcript.text(text)


def _write_back(named: Mapping[str, Any], after: Any) -> None:
    for name, value in after.items() if isinstance(after, dict) else ():
        argument = named.get(name)
        if isinstance(argument, np.ndarray):
            with suppress(TypeError, ValueError):
                now = np.asarray(value, dtype=float).reshape(argument.shape)
                if not np.array_equal(now, argument, equal_nan=True):
                    argument[...] = now
