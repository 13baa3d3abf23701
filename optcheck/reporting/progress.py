"""What a terminal shows while `optcheck check` is at work: what it is doing, and the first failure.

It is wiped when the work is done, so the report that follows is the same as in a file.
"""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

import click

from oracles.suites import PropertyResult
from oracles.suites.onlooker import Onlooker

from .markdown import printable

_UP, _WIPE_BELOW = "\x1b[A", "\r\x1b[J"
# A line that wrapped could not be wiped, and some characters take two columns.
_NO_WRAP, _WRAP = "\x1b[?7l", "\x1b[?7h"


@contextmanager
def waiting(patience: float) -> Iterator[Onlooker]:
    """After Ctrl-C the first failure stays on the screen."""
    if not (sys.stderr.isatty() and os.environ.get("TERM") != "dumb"):
        yield Onlooker(patience=patience)
        return
    display = _Display(sys.stderr)
    kept = False
    try:
        yield Onlooker(display.doing, display.found, patience)
    except KeyboardInterrupt:
        kept = True
        raise
    finally:
        display.close(keep_failure=kept)


class _Display:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._failure: list[str] = []

    def doing(self, what: str) -> None:
        line = " ".join(printable(what).split())
        self._write(f"{_WIPE_BELOW}{click.style(line + ' …', dim=True)}")

    def found(self, result: PropertyResult) -> None:
        if not self._failure:
            size = shutil.get_terminal_size()
            # What has scrolled off the screen could not be wiped.
            self._failure = _in_brief(result, size.columns)[: max(1, size.lines - 2)]
            self._write(_WIPE_BELOW + "".join(f"{line}\n" for line in self._failure))

    def close(self, *, keep_failure: bool) -> None:
        self._write(_UP * (0 if keep_failure else len(self._failure)) + _WIPE_BELOW)

    def _write(self, text: str) -> None:
        click.echo(f"{_NO_WRAP}{text}{_WRAP}", self._stream, nl=False)


def _in_brief(result: PropertyResult, columns: int) -> list[str]:
    failure = result.failure
    assert failure is not None
    heading = " ".join(printable(f"First failure ({result.name}): {result.title}").split())
    lines = [click.style(heading, fg="red", bold=True)]
    facts = {"Expected": failure.expected, "Actual": failure.actual, "Hint": failure.hint}
    for label, text in facts.items():
        indents = f"  {label:10}", " " * 12
        width = max(40, min(columns, 100))
        lines += textwrap.wrap(
            printable(text or ""), width, initial_indent=indents[0], subsequent_indent=indents[1]
        )
    return [*lines, ""]
