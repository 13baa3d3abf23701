"""The compilers and interpreters that an assignment needs, and Ubuntu's packages of them."""

from pathlib import PurePosixPath

from ...languages.protocol.toolchain import first_words
from ..assignment import Assignment

OCTAVE = "octave-cli"
_PACKAGES = {
    OCTAVE: "octave",
    "octave": "octave",
    **dict.fromkeys(("java", "javac", "jar"), "default-jdk-headless"),
    **dict.fromkeys(("cc", "gcc", "c++", "g++", "make"), "build-essential"),
    **dict.fromkeys(("clang", "clang++"), "clang"),
    **dict.fromkeys(("R", "Rscript"), "r-base-core"),
    **{name: name for name in ("cmake", "gfortran", "ghc", "ruby", "rustc")},
    "go": "golang-go",
    "node": "nodejs",
}
# Every image has these, and commands often begin with one.
_ALWAYS = {"bash", "sh", "cat", "cp", "echo", "env", "find", "mkdir", "mv", "rm", "test", "true"}


def needed_programs(assignment: Assignment, octave: bool) -> dict[str, str | None]:
    """Each program, with its package if we know it.

    An assignment does not say which language its students use. So with `octave`, Octave is needed
    if any task may be handed in as a .m file.
    """
    names = [OCTAVE] * (octave and any(not task.suite.is_template for task in assignment.task))
    for task in assignment.task:
        names += [*first_words(task.build or ""), *first_words(task.run or "")]
    return {name: _PACKAGES.get(PurePosixPath(name).name) for name in names if name not in _ALWAYS}
