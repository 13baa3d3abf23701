"""Someone who waits for a suite: what they are told meanwhile, and how long they will wait."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from .model import Aspect, Property
from .results import PropertyResult


@dataclass(frozen=True)
class Onlooker:
    doing: Callable[[str], None] = lambda _: None
    """Is told, in a few words, whenever something new is begun."""
    found: Callable[[PropertyResult], None] | None = None
    """Is given the first broken property at once. The final result may explain it better."""
    patience: float = math.inf
    """The seconds for which further findings are sought, once the verdict is known."""
    clock: Callable[[], float] = time.thread_time
    """The CPU time so far, with that of a solver that runs elsewhere."""


NOBODY = Onlooker()


class Wait:
    """An onlooker's wait for one suite. Until a property has failed, everything is worth it.

    In a task of several functions each has a patience of its own, since each has its own bugs.
    """

    def __init__(self, onlooker: Onlooker) -> None:
        self.skipped: set[str] = set()
        """The properties that were not run to their end."""
        self._onlooker = onlooker
        self._ends: dict[str, float] = {}

    def has_failed(self, prop: Property, result: Callable[[], PropertyResult]) -> None:
        onlooker = self._onlooker
        if onlooker.found and not self._ends:
            onlooker.found(result())
        self._ends.setdefault(_function(prop), onlooker.clock() + onlooker.patience)

    def is_over(self, prop: Property) -> bool:
        """The checks of the method get twice the patience, since they explain the most."""
        end = self._ends.get(_function(prop), math.inf)
        more = self._onlooker.patience if prop.aspect is Aspect.METHOD else 0
        return end < math.inf and self._onlooker.clock() >= end + more


def _function(prop: Property) -> str:
    return prop.name.rpartition(".")[0]
