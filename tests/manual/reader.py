"""Following a page from top to bottom, as its reader would."""

import io
import linecache
import re
import shlex
import shutil
import sys
from contextlib import chdir, contextmanager, redirect_stdout
from functools import partial
from pathlib import Path

from click.testing import CliRunner

from optcheck.cli import group

from .pages import ROOT, blocks
from .shell import opened_shell, require_shown, run_block

TOOLS = {"octave-cli": r"\w\.m\b|\boctave\b", "javac": r"\bjavac?\b"}
"""The programs that a machine may lack, and how to tell that a command needs one."""


def follow(page, folder):
    """Returns the blocks that had to be left out, each with the program that it needs."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    namespace, left_out = {"__name__": "example"}, []
    with opened_shell(folder, Path(sys.executable).parent) as shell, importing_from(folder):
        for block in blocks(page):
            if block.file:
                save(block, shell.folder)
            elif block.language == "python":
                with chdir(shell.folder):
                    _run_python(block, namespace)
            elif block.runs and not block.installs:
                if tool := _lacking(block):
                    left_out.append(f"{block.place} needs {tool}")
                else:
                    run_block(block, partial(_run_command, shell))
    return left_out


def save(block, folder):
    (folder / block.file).parent.mkdir(parents=True, exist_ok=True)
    (folder / block.file).write_text(block.code, encoding="utf-8")


def _lacking(block):
    needed = (tool for tool, sign in TOOLS.items() if re.search(sign, block.code))
    return next((tool for tool in needed if not shutil.which(tool)), None)


def _run_command(shell, command):
    """A plain optcheck command runs in this process, which saves the time of its imports."""
    unquoted = re.sub(r"""'[^']*'|"[^"$`\\]*"|\s#.*""", "", command)
    if not re.fullmatch(r"optcheck [\w ./=,:@+-]*", unquoted):
        return shell.run(command)
    with chdir(shell.folder):
        words = shlex.split(command, comments=True)[1:]
        result = CliRunner().invoke(group, words, catch_exceptions=False)
    return result.exit_code, result.output


def _run_python(block, namespace):
    # A notebook keeps the source of its cells in the same way.
    linecache.cache[block.place] = (0, None, block.code.splitlines(keepends=True), block.place)
    before = dict(namespace)
    with redirect_stdout(io.StringIO()) as printed:
        exec(compile(block.code, block.place, "exec"), namespace)
    require_shown(block, printed.getvalue())
    for name, value in list(namespace.items()):
        if value is not before.get(name) and getattr(value, "is_hypothesis_test", False):
            value()


@contextmanager
def importing_from(folder):
    """Lets a page import the files that it saved, and keeps them from the next page."""
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        for name in {path.stem for path in folder.iterdir()} & set(sys.modules):
            if str(folder) in repr(sys.modules[name]):
                del sys.modules[name]
