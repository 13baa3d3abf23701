"""Telling what MATLAB has and Octave lacks from a student's own mistake.

`optimoptions(...)` and `nrom(g)` give the same error in Octave. The first would have run in MATLAB,
so it is the teacher's problem, and the work stays ungraded. The second would not.
"""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath

from ..problem import Problem
from .code import code_of
from .signatures import variables
from .source import Source

# Octave keeps a list of the MATLAB functions that it lacks. These are not on it in every version.
_UNLISTED = """
    optimoptions optimproblem optimvar optimexpr optimconstr linprog quadprog intlinprog coneprog
    fmincon lsqlin lsqnonlin checkGradients ga particleswarm patternsearch simulannealbnd
    sym syms str2sym symmatrix dlarray dlgradient dlfeval gpuArray parpool parfeval gcp
    cvx_begin sdpvar wthresh sumsqr dictionary readmatrix writematrix readcell writecell matches
    equilibrate pagemtimes pagetranspose normalize allfinite anynan clip isapprox createArray
    groupsummary combinations namedargs2cell isMATLABReleaseOlderThan
"""
# These are on it, and are far likelier to be a slip for zeros, a variable, or a habit from Python.
# MATLAB's own functions of these names take objects, and would have refused a solver's numbers.
_EVERYDAY = """
    alpha append degree empty handle initial last minus order reg residuals scale sigma simplify
    solve step zero
"""
_NEED_NO_BRACKETS = ("datetime", "dictionary", "gcp", "missing", "optimproblem", "parpool", "table")
_SEALED = re.compile(r"(?i)\.(mlx|p|mex\w*)$")

_STRINGS = 'strings in "double quotes" with + or ==, or in an array'
NOTED = {
    "strings": _STRINGS,
    "arguments": "this kind of arguments block",
    "options": "options that an arguments block declares",
}
"""What translating.py leaves a note of."""

# The feature, how the statement that failed looks, and what Octave's error says.
_FAILURES = (
    (_STRINGS, r'"\s*\+|\+\s*"|\bstring\(.*\)\s*\+|\+\s*string\(', ""),
    (_STRINGS, r'"\s*[=~]=|[=~]=\s*"', "nonconformant"),
    ('a backslash at the end of a "string"', r'\\"', "parse error"),
    ("a name that is a keyword in Octave", r"\b(do|until)\s*=", "parse error"),
    (
        "a newer option of a built-in function",
        r"""[(,]\s*['"](all|omitnan|includenan|omitmissing|like|econ|reverse|ComparisonMethod)['"]""",
        r"unrecognized|wrong type argument|Invalid call to|DIM must|MODE must|not econ",
    ),
    ("round with a number of digits", r"\bround\s*\(.*,", "Invalid call to round"),
    (
        "an argument written as Name=value",
        r"\w\((?:[^()]|\([^()]*\))*?(?<=[(,])\s*\w+\s*=(?!=)",
        "",
    ),
)
# No feature of MATLAB explains these.
_MISTAKES = re.compile(r"undefined|out of bound")
# A longer statement is data, and would take long to search.
_LONGEST = 2000


def problem(feature: str, place: str, lines: tuple[str, ...]) -> Problem:
    message = (
        f"The solver uses {feature} ({place}). MATLAB has that, but the solver is run in Octave, "
        "which does not. To be judged here, it must do without."
    )
    return Problem("missing-package", message, lines)


def live_script(files: Iterable[str]) -> Problem | None:
    """For work in which no solver was found."""
    if not (name := next((name for name in files if name.lower().endswith(".mlx")), None)):
        return None
    message = (
        f"The work seems to be in {name}, a live script, which Octave cannot open. In MATLAB, "
        "save it as a .m file."
    )
    return Problem("missing-package", message.encode(errors="replace").decode())


def lacking_function(
    name: str, listed: bool, source: Source, line: int, files: Iterable[str]
) -> str | None:
    """What MATLAB would have called at this line, where Octave found nothing of this name.

    `listed` says that the name is on Octave's own list.
    """
    offset, statement = _statement(source.text, line)
    around = [function for function in source.functions if function.start <= offset]
    if around and name in variables(around[-1]):
        return None
    for file in map(PurePosixPath, files):
        if file.stem == name and _SEALED.search(file.name):
            return f"a function in the form of {file.name}"
    known = listed or name in _UNLISTED.split() or name.startswith(("mustBe", "matlab."))
    word = re.escape(name)
    called = rf"""\b{word}\s*[(.]|[@'"]\s*{word}\b|(^|[,;])\s*{word}(\s+\w|\s*$)"""
    is_called = name in _NEED_NO_BRACKETS or re.search(called, statement)
    return f"the function {name}" if known and is_called and name not in _EVERYDAY.split() else None


def failing_feature(error: str, source: Source, line: int) -> str | None:
    """What made this line fail with this error, if it would have run in MATLAB."""
    if _MISTAKES.search(error):
        return None
    statement = _statement(source.text, line)[1]
    for feature, looks, says in _FAILURES:
        # A mistake of syntax is the student's, unless the entry is about one.
        fits = re.search(says, error) if says else "parse error" not in error
        if fits and re.search(looks, statement if says else code_of(statement, strings=True)):
            return feature
    return None


def _statement(text: str, line: int) -> tuple[int, str]:
    """Where the line ends, and its text joined to the lines that it continues or runs on to."""
    offset, code = len("\n".join(text.split("\n")[:line])), code_of(text, strings=True)
    start, end = code.rfind("\n", 0, offset) + 1, f"{code}\n".find("\n", offset)
    whole = text[start : start + min(len(code[start:end].rstrip()), _LONGEST)]
    return offset, re.sub(r"\.\.\..*\n", " ", whole)
