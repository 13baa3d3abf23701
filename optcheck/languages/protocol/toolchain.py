"""The compilers and interpreters that a command needs, and what they need in their turn."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from ...isolation import Limits
from ..problem import Unusable

RUNTIME_MB = 512
"""Address space beside the solver's own. A JVM reserves about 400 MB beyond its heap."""
RUNTIME_THREADS = 24
"""A JVM has 13 threads before it runs any code."""

_OCTAVE = (
    "Install GNU Octave: `sudo apt install octave` on Debian or Ubuntu, `brew install octave` on "
    "macOS, or see https://octave.org/download."
)
_JDK = (
    "Install a JDK: `sudo apt install default-jdk-headless` on Debian or Ubuntu, or "
    "`brew install openjdk` on macOS."
)
_HOW_TO_INSTALL = {"octave": _OCTAVE, "octave-cli": _OCTAVE, "java": _JDK, "javac": _JDK}
_SHELL_WORDS = """
    . : [ ! { } alias break case cd command continue do done elif else esac eval exec exit export fi
    for if read return set shift source then time trap ulimit umask unset until wait while
"""
_OF_AN_INSTALLATION = ("bin", "lib", "lib64", "libexec", "include", "conf", "share/octave")
# Debian keeps a JDK's settings apart from it.
_SETTINGS = "java*"


def tools(command: str) -> list[Path]:
    """The installed programs that a shell command starts. One that is missing is a problem."""
    if sys.platform == "win32":
        raise Unusable("missing-package", "On Windows, only Python is run. Use optcheck in WSL.")
    found = []
    for name in first_words(command):
        if not (place := shutil.which(name)):
            how = _HOW_TO_INSTALL.get(Path(name).name, "Install it, or put it on the PATH.")
            raise Unusable("missing-package", f"This machine has no {name}. {how}")
        found.append(Path(place).absolute())
    return found


def words(command: str) -> list[str]:
    """Raises ValueError if a quotation is not closed."""
    lexer = shlex.shlex(command, posix=True, punctuation_chars="();<>|&\n")
    lexer.whitespace, lexer.whitespace_split, lexer.commenters = " \t\r", True, ""
    return list(lexer)


def first_words(command: str) -> Iterator[str]:
    first = True
    for word in words(command):
        if first and re.match(r"\w+=", word):
            continue
        plain = re.fullmatch(r"(/.*/)?\w[\w.+-]*", word)
        if first and plain and word not in _SHELL_WORDS.split():
            yield word
        first = bool(re.fullmatch(r"[;|&(\n]+", word)) or (first and word in ("exec", "then", "do"))


def installations(programs: list[Path]) -> list[str]:
    """What these programs may read. Their prefix may be a home, so it is never opened whole."""
    paths = [*Path("/etc").glob(_SETTINGS), Path("/usr/include"), Path("/usr/local/include")]
    for program in (path.resolve() for path in programs):
        paths.append(program)
        if program.parent.name == "bin":
            paths += [program.parents[1] / part for part in _OF_AN_INSTALLATION]
    return sorted({str(path.resolve()) for path in paths if path.exists()})


def environment(programs: list[Path], limits: Limits, scratch: Path) -> dict[str, str]:
    """Left alone, runtimes size their heaps and threads by the machine and not by the limits."""
    java = (
        f"-Xmx{limits.memory_mb}m -Xms8m -XX:+UseSerialGC -XX:ActiveProcessorCount=1 "
        "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=32m -XX:CompressedClassSpaceSize=32m "
        "-XX:-UsePerfData -XX:-OmitStackTraceInFastThrow -Djava.awt.headless=true "
        f"-Dfile.encoding=UTF-8 {shlex.quote(f'-Djava.io.tmpdir={scratch}')}"
    )
    folders = dict.fromkeys([*(str(program.parent) for program in programs), os.defpath])
    return {
        "PATH": os.pathsep.join(folders),
        "LC_ALL": "C.UTF-8",
        "MALLOC_ARENA_MAX": "1",
        "JAVA_TOOL_OPTIONS": java,
    }
