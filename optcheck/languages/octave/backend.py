"""The back end for the functions of one .m file."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from oracles.conventions.model import Call

from ...isolation import Limits
from ..copying import Copy
from ..problem import Unusable
from ..protocol import messages
from ..protocol.backend import Callbacks, ProgramBackend
from ..protocol.program import Program
from .layout import PACE, lay_out
from .signatures import declared_global, public_names
from .source import Source
from .values import numbers_text, received, source_of

_HEAD = re.compile(r"\s*(\w+)\s*(?=\()")
_NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)


class OctaveBackend(ProgramBackend):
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
        super().start(call)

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
        request = messages.encode(
            "call",
            handle=f"{takes} {source}",
            callee=callee,
            values=f"{{{', '.join(given)}}}",
            replaced=replaced,
            outputs=call.outputs,
            whole=self._whole,
        )
        return request, callbacks

    def _value(self, value: Any) -> bytes:
        if isinstance(value, tuple):
            return messages.encode("outputs", texts=list(map(numbers_text, value)))
        return super()._value(value)

    def _result(self, call: Call, result: Any) -> Any:
        outputs = received(result)
        if not (isinstance(outputs, list) and outputs):
            return None
        return outputs if call.outputs > 1 else outputs[0]
