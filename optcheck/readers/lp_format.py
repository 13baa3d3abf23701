"""Linear programs in the LP format of CPLEX, which PuLP, GLPK and Gurobi write too.

HiGHS reads it. But it names no line, and passes over some things in silence, so those are looked
for here.
"""

import re
from dataclasses import replace
from functools import partial
from itertools import islice

import highspy

from ..errors import InputError
from .mps import SMALLEST, MpsModel, model_of, through_highs
from .oversize import too_many
from .text import MAX_DIMENSION, FilePath, Text, blame, require_size

_SENSE = re.compile(r"\s*(min|max)(imum|imi[sz]e)?(\s|:|$)", re.IGNORECASE)
_ROWS = re.compile(r"(?<!\S)(subject\s+to|such\s+that|s\.t\.|st\.?)(?!\S)", re.IGNORECASE)
_AFTER_ROWS = re.compile(r"^[ \t]*+(bounds?|end)\b(?!\s*:)", re.IGNORECASE | re.MULTILINE)
_NUMBER = r"(?<![^\s:+\-])(?<![\d.][eE][+\-])(?>(\d+\.?\d*|\.\d+)([eE][+\-]?\d+)?)"
_RIGHT_SIDE = re.compile(r"[<>=]+\s*[+\-]?\s*(\d+\.?\d*|\.\d+)([eE][+\-]?\d+)?")
_CONSTANT, _COEFFICIENT = re.compile(rf"{_NUMBER}\s*[+\-<>=]"), re.compile(rf"{_NUMBER}(?!\s*:)")
_TERM = re.compile(r"[+\-:][ \d.]*+(?:[eE][+\-]\d+ *)?([A-Za-z_][^\s:+\-<>=]*+)(?!\s*:)")
_COMMENT = re.compile(r"\\.*")
# Looking for a faulty line costs a reading of the file for each line.
_MOST_TRIALS, _MOST_TRIED_BYTES = 300, 2 * 10**7


def is_lp_format(text: Text) -> bool:
    code = [bare for line in (*text.head, *text.tail) if (bare := _COMMENT.sub("", line).strip())]
    return bool(code and _SENSE.match(code[0]) and code[-1].lower().split()[-1] == "end")


def read_lp(file: Text) -> MpsModel:
    _require_small(file)
    path, lines = file.path, list(file)
    code = dict.fromkeys(range(1, lines[-1][0] + 1), "")
    code |= {number: _COMMENT.sub("", line).replace("\xa0", " ") for number, line in lines}
    text = "\n".join(code.values()) + "\n"
    if not _SENSE.match(text):
        line = next((number for number, line in code.items() if line.strip()), None)
        raise InputError(path, "must begin with Minimize or Maximize, as the LP format does", line)
    if (highs := through_highs(text, "model.lp")) is None:
        raise _fault(path, list(code.values()))
    lp = highs.getLp()
    if any(kind != highspy.HighsVarType.kContinuous for kind in lp.integrality_):
        raise InputError(path, "integer variables are not supported, only linear programs")
    if highs.getHessianNumNz():
        raise InputError(path, "a quadratic objective is not supported, only linear programs")
    if not lp.num_col_:
        raise InputError(path, "has no variables")
    with blame(path):
        require_size((lp.num_row_, lp.num_col_), dense=False)
    _require_nothing_dropped(path, text)
    # HiGHS gives no names at all if two rows share one.
    rows = tuple(lp.row_names_) or tuple(str(i + 1) for i in range(lp.num_row_))
    maximize = lp.sense_ == highspy.ObjSense.kMaximize
    return replace(model_of(lp, maximize, tuple(lp.col_names_), rows, {}), format="LP format")


def _require_small(file: Text) -> None:
    """Count the rows by their relations, and the variables by the names after a sign."""
    if len(file.data) <= 2 * MAX_DIMENSION:
        return
    names: set[str] = set()
    rows, in_rows = 0, True
    for block in map(partial(_COMMENT.sub, ""), file.blocks()):
        names.update(name[1] for name in islice(_TERM.finditer(block), 2 * MAX_DIMENSION))
        if in_rows:
            end = _AFTER_ROWS.search(block)
            rows += block.count("=", 0, end.start() if end else None)
            in_rows = not end
        if max(rows, len(names)) > MAX_DIMENSION:
            raise too_many(file, "rows" if rows > MAX_DIMENSION else "columns")


def _require_nothing_dropped(path: FilePath, text: str) -> None:
    if not (start := _ROWS.search(text)):
        return
    end = found.start() if (found := _AFTER_ROWS.search(text, start.end())) else len(text)
    left = _RIGHT_SIDE.sub(lambda side: "=@" + "\n" * side[0].count("\n"), text[start.end() : end])

    def refusal(found: re.Match[str], cause: str) -> InputError:
        line = 1 + text.count("\n", 0, start.end()) + left.count("\n", 0, found.start())
        return InputError(path, cause, line)

    for found in _CONSTANT.finditer(left):
        if float(number := found[1] + (found[2] or "")):
            raise refusal(found, f"the constant {number} must be on the right-hand side")
    for found in _COEFFICIENT.finditer(left):
        if 0 < float(found[0]) <= SMALLEST:
            cause = f"the coefficient {found[0]} is too small for this format; use MPS, or write 0"
            raise refusal(found, cause)


def _fault(path: FilePath, code: list[str]) -> InputError:
    filled = [k for k, line in enumerate(code) if line.strip()]
    if any(code[k].rstrip().endswith(";") for k in filled):
        return InputError(path, "has semicolons, as lp_solve's format does; save it as MPS")
    if not any(code[k].split()[-1].lower() == "end" for k in filled):
        return InputError(path, "has no line `End`, so it may have been cut short")
    cause = (
        "is not in the LP format; write rows such as `name: 1.5 x - y <= 4`, with one limit each"
    )
    # The fault follows the longest beginning that can be read.
    for k in filled[:0:-1][: min(_MOST_TRIALS, _MOST_TRIED_BYTES // sum(map(len, code)))]:
        if through_highs("\n".join([*code[:k], "end", ""]), "model.lp") is not None:
            return InputError(path, cause, k + 1)
    return InputError(path, cause)
