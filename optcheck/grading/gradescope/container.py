"""The time and memory that Gradescope gives to one submission, and how they are shared out."""

from dataclasses import dataclass, replace
from typing import Literal

from ...isolation import Limits

GRADER_MB = 384
"""Kept for all but the solver: the judge with cvxpy loaded, the process that forks workers, and
Gradescope's own harness."""
# For fetching the submission and starting Python before, and for sending the results afterwards.
_SPARE_TIME = 0.1
# For the libraries' pages, Gradescope's harness, and what a solver takes before it is noticed.
_SPARE_MB = 176


@dataclass(frozen=True)
class Container:
    """By default, what Gradescope gives unless the teacher changes its settings."""

    minutes: float = 10
    memory_mb: int = 768
    version: Literal[1] = 1

    @property
    def seconds(self) -> float:
        """For judging all the tasks."""
        return 60 * self.minutes * (1 - _SPARE_TIME)

    @property
    def ceiling_mb(self) -> int:
        """For the data of all our processes together."""
        return self.memory_mb - _SPARE_MB

    def fitted(self, limits: Limits) -> Limits:
        """With no more memory for the solver than the container can spare."""
        return replace(limits, memory_mb=min(limits.memory_mb, self.memory_mb - GRADER_MB))

    def seconds_for(self, place: int, tasks: int, spent: float) -> float:
        """How long the task at this place, counted from 1, may take.

        It gets all the time that is left, but for half an equal share for each later task. So a
        slow task can use what the others do not need, and an endless one cannot shut them out.
        """
        return self.seconds - spent - (tasks - place) * self.seconds / tasks / 2
