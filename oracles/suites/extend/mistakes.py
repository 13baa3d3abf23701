"""Saying where a teacher's file went wrong."""

import traceback
from pathlib import Path
from types import CodeType

_OURS = str(Path(__file__).parents[2])


def is_built_in(code: CodeType) -> bool:
    return code.co_filename.startswith(_OURS)


def located(error: BaseException, file: str, line: int | None = None) -> str:
    """The error with its last line in `file`, or else with `line`."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    line, reason = frames[-1].lineno if frames else line, str(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        line, reason = error.lineno, error.msg
    place = Path(file).name + (f", line {line}" if line else "")
    return f"{place}: {type(error).__name__}" + (f": {reason}" if reason else "")
