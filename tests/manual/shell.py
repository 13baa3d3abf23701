"""Running a block of commands, and comparing what they print with what the page shows."""

import os
import re
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from shlex import quote

EXCUSES = {
    1: re.compile(r"\b(?:fail|failed|fails|inconclusive|finding \d)", re.IGNORECASE),
    2: re.compile(r"^\s*Error:"),
}
"""For each exit code but 0, what a shown line must say, so that the reader expects it."""


class Shell:
    """One bash for a whole page, so that its folder and variables last, as in a terminal."""

    def __init__(self, process, folder, log):
        self.process, self.folder, self.log = process, folder, log

    def run(self, command):
        """The exit code and the output."""
        self.log.unlink(missing_ok=True)
        redirected = f"{{ {command}\n}} </dev/null >{quote(str(self.log))} 2>&1"
        print(f'{redirected}; echo "$? $PWD"', file=self.process.stdin, flush=True)
        reply = self.process.stdout.readline()
        assert reply, f"{command!r} ended the shell"
        code, folder = reply.rstrip("\n").split(" ", 1)
        self.folder = Path(folder)
        return int(code), self.log.read_text(encoding="utf-8", errors="replace")


@contextmanager
def opened_shell(folder, programs):
    """A shell in `folder` that looks for commands in the folder `programs` first."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTEST_")}
    environment["PATH"] = f"{programs}{os.pathsep}{environment['PATH']}"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with (
        tempfile.TemporaryDirectory() as scratch,
        subprocess.Popen(
            ["bash", "-o", "pipefail"], cwd=folder, env=environment, start_new_session=True, **pipes
        ) as process,
    ):
        try:
            yield Shell(process, Path(folder), Path(scratch, "output"))
        finally:
            # With it go the jobs that the page left in the background.
            os.killpg(process.pid, signal.SIGKILL)


def commands(code):
    """A command ends with the first line at which bash finds nothing left open."""
    command = ""
    for line in code.replace("\\\n", "").splitlines():
        if command or line.strip()[:1] not in ("", "#"):
            command += f"{line}\n"
            if not subprocess.run(["bash", "-n", "-c", command], capture_output=True).stderr:
                yield command.strip()
                command = ""
    assert not command, f"bash cannot read {command!r}"


def run_block(block, run):
    printed = ""
    for command in commands(block.code):
        code, output = run(command)
        printed += output
        excuses = filter(EXCUSES[code].search, block.shown.splitlines()) if code in EXCUSES else ()
        expected = code == 0 or any(first_missing(line, output) is None for line in excuses)
        assert expected, f"{block.place}: `{command}` exits with {code}:\n{output}"
    require_shown(block, printed)


def require_shown(block, printed):
    missing = first_missing(block.shown, printed)
    assert missing is None, f"{block.place}: {missing!r} is not in its place in:\n{printed}"


def first_missing(shown, printed):
    """Spaces and line breaks do not count, since a page may wrap a line elsewhere."""
    rest = " ".join(printed.split())
    for line in shown.splitlines():
        for part in filter(str.strip, line.split("…")):
            _, found, rest = rest.partition(" ".join(part.split()))
            if not found:
                return line
    return None
