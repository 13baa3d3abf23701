"""The back end for the functions of one .m file."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

import numpy as np

from oracles.conventions.model import Call

from ...isolation import Limits
from ...isolation.link import clean_lines
from ..copying import Copy
from ..problem import Problem, Unusable
from ..protocol import messages
from ..protocol.backend import Callbacks, Message, ProgramBackend
from ..protocol.program import Program
from . import frames, matlab_only
from .layout import PACE, lay_out
from .signatures import declared_global, public_names
from .source import Source
from .values import received, source_of

_HEAD = re.compile(r"\s*(\w+)\s*(?=\()")
_NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)
_PARSE_ERROR = re.compile(r"parse error near line (\d{1,9}) of file (.+)")


class OctaveBackend(ProgramBackend):
    _stop_message = frames.STOP

    def __init__(
        self,
        file: str,
        sources: Mapping[str, Source],
        copy: Copy,
        limits: Limits,
        forbidden: Sequence[str] = (),
        whole: bool = True,
    ) -> None:
        """Unless `whole`, the bulky fields of a struct that is returned are left out."""
        super().__init__(Program("", copy.folder, {}, file, pace=PACE), copy, limits)
        self._file, self._sources, self._original = file, sources, copy
        self._forbidden, self._whole = forbidden, whole
        self._functions = public_names(file, sources[file])
        self._variables = {
            name for s in sources.values() for f in s.functions for name in declared_global(f)
        }
        self._replaced: set[str] | None = None
        self._copies = ExitStack()

    def start(self, call: Call | None = None) -> None:
        """A function is replaced by changing files, which takes a new copy and a new Octave."""
        replaced = set(call.replaced if call else ())
        if not self._functions:
            raise Unusable("no-function", f"{self._file} is a script, which cannot be called.")
        if strange := [name for name in replaced if not _NAME.fullmatch(name)]:
            raise Unusable("no-function", f"{strange[0]!r} is not a name in Octave.")
        if replaced != self._replaced:
            self.close()
            self._copy = self._copies.enter_context(self._original.again())
            self.transcript.folder, self._replaced = self._copy.folder, replaced
            functions = replaced - self._variables
            self._program = lay_out(
                self._copy.folder, self._file, self._sources, self._forbidden, functions
            )
        try:
            super().start(call)
        except Unusable as unusable:
            raise Unusable.of(self.transcript.blocked_by or unusable.problem) from None

    def renew(self) -> None:
        """What one solver has needed of MATLAB excuses no other."""
        super().renew()
        self.transcript.blocked_by = None

    def close(self) -> None:
        super().close()
        self._copies.close()
        self._replaced = None

    def _request(self, call: Call, values: Mapping[str, Any]) -> tuple[bytes, Callbacks]:
        callbacks: dict[str, Callable[..., Any]] = {}
        given = [source_of(value, name, callbacks) for name, value in values.items()]
        source, callee = call.source, "[]"
        # The solver may be known by its file's name, or be called `grad` like one of the values.
        if (head := _HEAD.match(source)) and head[1] in self._functions:
            source = f"optcheck_callee{source[head.end() :]}"
            callee = f"@{self._functions[head[1]].name}"
        takes = f"@({', '.join(['optcheck_callee', *values])})"
        replaced = [
            {"name": own, "handle": f"{takes} {ours}", "variable": own in self._variables}
            for own, ours in call.replaced.items()
        ]
        fields = {
            "handle": f"{takes} {source}",
            "callee": callee,
            "values": f"{{{', '.join(given)}}}",
            "replaced": replaced,
            "outputs": call.outputs,
            "whole": self._whole,
        }
        # As an Octave expression, since Octave 6, which Ubuntu 22.04 has, cannot read JSON.
        return frames.text(source_of(fields, "call", {})), callbacks

    def _take(self, message: Message) -> bool:
        kind = message[messages.KEY]
        if kind in ("undefined", "note", "error") and not self.transcript.blocked_by:
            self.transcript.blocked_by = self._matlab_only(message)
        return kind in ("undefined", "note") or super()._take(message)

    def _matlab_only(self, message: Message) -> Problem | None:
        """What this message shows the solver to need of MATLAB, if anything."""
        stack, error = message.get("stack"), str(message.get("message"))
        if place := _PARSE_ERROR.search(error):
            stack = [{"file": place[2].strip(), "line": float(place[1]), "function": "the file"}]
        if not (frame := next(self._program.frames(stack), None)):
            return None
        file, line, *_ = frame
        source = self._sources[file]
        match message:
            case {"optcheck": "undefined", "name": str(name), "listed": bool(listed)}:
                files = self._original.copied
                feature = matlab_only.lacking_function(name[:100], listed, source, line, files)
            case {"optcheck": "note", "feature": str(noted)}:
                feature = matlab_only.NOTED.get(noted)
            case _:
                feature = matlab_only.failing_feature(error, source, line)
        if not feature:
            return None
        texts = self._text(feature), self._text(f"{file}, line {line}")
        return matlab_only.problem(*texts, clean_lines(self._program.lines(stack)))

    def _point(self, name: str, sent: Any) -> Any:
        """The client prints the count of rows and then the numbers, into one string."""
        return np.array([float(word) for word in sent.replace("NA", "NaN").split()[1:]])

    def _value(self, value: Any, point: Any) -> bytes:
        return frames.value(value, point.size)

    def _error(self, message: str) -> bytes:
        return frames.text(message or "the function failed")

    def _result(self, call: Call, result: Any) -> Any:
        outputs = received(result)
        if not (isinstance(outputs, list) and outputs):
            return None
        return outputs if call.outputs > 1 else outputs[0]
