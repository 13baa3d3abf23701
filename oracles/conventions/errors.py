"""The ways in which a call to a solver can end without an answer."""

import traceback
from pathlib import Path

_OURS = str(Path(__file__).parents[1])


class SolverError(Exception):
    """The solver gave no usable answer.

    A wrapper that runs the solver elsewhere raises this to pass on what happened there.
    `lines` are the solver's own frames, outermost first.
    """

    def __init__(self, summary: str, lines: tuple[str, ...] = ()) -> None:
        super().__init__(summary, lines)
        self.summary = summary
        self.lines = lines

    def __str__(self) -> str:
        return self.summary


class SolverHang(SolverError):
    """The solver was stopped because it did not return."""


class BadReturn(SolverError):
    """The solver returned something that the contract does not allow."""


class Unwritten(SolverError):
    """The function is missing, or is only a stub."""

    def __init__(self, function: str, reason: str) -> None:
        super().__init__(reason)
        self.function = function


class Interrupted(BaseException):
    """Thrown into a running solver to stop it; its own `except Exception` lets this through."""


def own_lines(error: BaseException) -> tuple[str, ...]:
    """The frames of a traceback that are the solver's, without ours and numpy's or scipy's."""
    return tuple(
        f"{Path(frame.filename).name}, line {frame.lineno}, in {frame.name}: {frame.line}"
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.line
        and not frame.filename.startswith(_OURS)
        and not {"numpy", "scipy", "optcheck"} & set(_package_parts(frame.filename))
    )[-5:]


def _package_parts(filename: str) -> list[str]:
    """The folders above a file that are packages: a folder merely named `scipy` is not one."""
    return [p.name for p in Path(filename).parents if (p / "__init__.py").is_file()]


def as_solver_error(error: BaseException) -> SolverError:
    """Whatever ended a call, in the solver's own lines."""
    if isinstance(error, SolverError):
        return error
    if isinstance(error, Interrupted):
        return SolverHang(str(error), own_lines(error))
    return SolverError(f"raised {type(error).__name__}: {error}", own_lines(error))


class Misfit(Exception):
    """No way was found to call the solver or to read it. That is no finding against it."""

    def __init__(self, reason: str, call: str | None = None) -> None:
        super().__init__(reason, call)
        self.reason = reason
        self.call = call
        """A call to correct and paste."""

    def __str__(self) -> str:
        return self.reason
