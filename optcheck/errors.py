"""The error for input that a user has to correct."""

from os import PathLike


class InputError(ValueError):
    """A file cannot be used. Reads as `path, line N: cause`, or as `path: cause`."""

    def __init__(self, path: str | PathLike[str], cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        place = "" if self.line is None else f", line {self.line}"
        return f"{self.path}{place}: {self.cause}"
