"""What `optcheck.check` returns."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """One cause of failure, on the smallest problem that was found to show it."""

    heading: str
    properties: tuple[str, ...]
    """The names of the broken properties, as `only=` takes them."""
    inputs: str
    """The problem, as Python assignments."""
    expected: str
    actual: str
    hint: str | None
    lines: tuple[str, ...]
    """The solver's own lines, if it raised an exception or had to be stopped."""
    snippet: str
    """A program that shows the failure without optcheck."""


@dataclass(frozen=True, repr=False)
class Result:
    """The verdict on one solver. It is true if the solver passed, so it can be asserted."""

    passed: bool
    judged: bool
    """False if the solver could not be called or read. It has then neither passed nor failed."""
    task: str | None
    """The method as which it was judged."""
    findings: tuple[Finding, ...]
    """Its faults. Advice is not among them."""
    details: str
    """Everything, as the command prints it."""
    _summary: str
    _html: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return self._html
