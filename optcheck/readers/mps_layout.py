"""Split an MPS file into sections and fields, in the free format or the fixed one."""

import re

from ..errors import InputError
from .mps_syntax import SECTIONS, CleanMps
from .oversize import too_many
from .text import MAX_DIMENSION, FilePath, Text, blame

_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
# An indented name may begin with an asterisk, so there it must stand alone to open a comment.
_COMMENT = re.compile(r"\*|\s+\*+(\s|$)")
_SECTION = re.compile(rf"\n *+({'|'.join(SECTIONS)}) *+(?=\n|$)", re.IGNORECASE)
_CONSTRAINT = re.compile(r"\n[ \t]*+[LGElge][ \t]")
_FIRST_WORD = re.compile(r"\n[ \t]*+([^\s*]\S*)")


def cleaned(text: Text, by_comment: bool) -> CleanMps:
    """The file's checked entries. Whatever solvers would read in different ways is refused."""
    _require_small(text)
    path, lines = text.path, list(text)
    model = _in_either_format(path, [entry for entry in lines if not _COMMENT.match(entry[1])])
    if not model.columns:
        raise InputError(path, "has no columns")
    for column, number in model.negative_uppers.items():
        cause = f"{column!r} has a negative upper bound but no lower one; add an MI or LO bound"
        raise InputError(path, cause, number)
    for number, line in lines:
        # PuLP records the sense in a comment, which other programs skip.
        if not model.sense and line.upper().startswith("*SENSE:MAX"):
            if not by_comment:
                cause = "only this comment says to maximise; add a line `OBJSENSE MAX` before ROWS"
                raise InputError(path, cause, number)
            model.sense = "MAX"
            model.notes.append(f"a maximum, as PuLP's comment in line {number} says")
    return model


def _require_small(text: Text) -> None:
    """Count the constraints and the columns before any is checked."""
    if text.line_count <= MAX_DIMENSION:
        return
    section, constraints, columns = "", 0, set()
    for block in text.blocks():
        # The parts are text, a section's name, text, and so on.
        for k, part in enumerate(_SECTION.split(f"\n{block}")):
            if k % 2:
                section = part.upper()
            elif section == "ROWS":
                constraints += len(_CONSTRAINT.findall(part))
            elif section == "COLUMNS":
                columns.update(_FIRST_WORD.findall(part))
        if max(constraints, len(columns)) > MAX_DIMENSION:
            raise too_many(text, "rows" if constraints > MAX_DIMENSION else "columns")


def _in_either_format(path: FilePath, lines: list[tuple[int, str]]) -> CleanMps:
    """Read the free format, or failing that the fixed one, whose names may hold spaces."""
    errors = []
    for fixed in (False, True):
        try:
            return _parsed(path, lines, fixed)
        except InputError as error:
            errors.append(error)
    # The reading that got further is the one that was meant.
    raise max(errors, key=lambda error: error.line or float("inf"))


def _parsed(path: FilePath, lines: list[tuple[int, str]], fixed: bool) -> CleanMps:
    model, section = CleanMps(), "NAME"
    for number, line in lines:
        if "$" in line and section in ("COLUMNS", "RHS", "RANGES"):
            line = model.without_comment(line)
        words = line.split()
        keyword = words[0].upper()
        with blame(path, number):
            # PuLP puts OBJSENSE before NAME.
            titled = keyword == "OBJSENSE" or (
                keyword == "NAME" and section in ("NAME", "OBJSENSE")
            )
            if section == "ENDATA":
                if keyword in SECTIONS:
                    raise ValueError("a second model, or a quadratic part, follows ENDATA")
            elif keyword in SECTIONS and (len(words) == 1 or (titled and not model.columns)):
                section = keyword
                if keyword == "OBJSENSE" and words[1:]:
                    model.add(section, words[1:], number)
            elif section not in ("NAME", "OBJSENSE") and len(words) == 1:
                raise ValueError(f"{words[0][:40]!r} is not a section of a linear program")
            else:
                model.add(
                    section, _fields(line) if fixed and section != "OBJSENSE" else words, number
                )
    if section != "ENDATA":
        raise InputError(path, "has no ENDATA, so it may have been cut short")
    return model


def _fields(line: str) -> list[str]:
    fields = [field for start, end in _FIXED_FIELDS if (field := line[start:end].strip())]
    if " ".join(fields).split() != line.split():
        raise ValueError("the fields are not in the columns of the fixed format")
    return fields
