"""Why a submission could not be judged."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    kind: str
    """no-code, no-function, syntax-error, import-error, build-error or gave-up, which are the
    student's to mend; missing-package or bad-adapter, which are the teacher's."""
    message: str
    lines: tuple[str, ...] = ()
    """The submission's own lines, outermost first."""


class Unusable(Exception):
    """Carries a Problem out to the caller."""

    def __init__(self, kind: str, message: str, lines: tuple[str, ...] = ()) -> None:
        super().__init__(kind, message, lines)
        self.problem = Problem(kind, message, lines)

    @classmethod
    def of(cls, problem: Problem) -> "Unusable":
        return cls(problem.kind, problem.message, problem.lines)

    def __str__(self) -> str:
        return self.problem.message
