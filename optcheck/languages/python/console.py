"""A worker's standard streams: no input, and output that goes to the grader up to a limit."""

import builtins
import codecs
import io
import sys
from collections.abc import Callable
from typing import Any


class _Sink(io.RawIOBase):
    def __init__(self, send: Callable[[str], None], room: int) -> None:
        self.room, self._send = room, send
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def close(self) -> None:
        """Scripts that wrap stdout anew would close it by dropping the old wrapper."""

    def write(self, data: Any) -> int:
        if self.room > 0:
            # One byte more than fits lets the grader mark the cut.
            self._send(self._decoder.decode(bytes(data[: self.room + 1])))
            self.room -= len(data)
        return len(data)


def capture(send: Callable[[str], None], room: int) -> Callable[[], None]:
    """Redirect the streams, and return what flushes them. Output from C code is dropped."""
    sink = _Sink(send, room)
    stream = io.TextIOWrapper(sink, "utf-8", "backslashreplace", "\n", line_buffering=True)  # type: ignore[type-var]
    sys.stdout = sys.stderr = stream
    sys.stdin = io.TextIOWrapper(io.BytesIO(), "utf-8")
    plain_print = print

    # Formatting an array costs far more than an iteration, and could time a right solver out.
    def print_while_there_is_room(*values: Any, **options: Any) -> None:
        if sink.room > 0 or (options.get("file") or sys.stdout) is not stream:
            plain_print(*values, **options)

    builtins.print = print_while_there_is_room
    return stream.flush
