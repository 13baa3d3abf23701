"""Many properties are one check on different cases, each with a hint of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...generators.draw import Draw
from ..model import Aspect, Hint, Pool, Property
from .claims import Check


@dataclass(frozen=True)
class Rows:
    check: Callable[[Hint], Check]
    """Makes the check from a hint."""
    prepare: Callable[[Pool], Pool] = lambda pool: pool

    def __call__(
        self,
        aspect: Aspect,
        name: str,
        statement: str,
        hint: Hint = None,
        *,
        examples: Sequence[Any] = (),
        generate: Callable[[Draw], Any] | None = None,
        count: int = 0,
    ) -> Property:
        pool = self.prepare(Pool(name, examples, generate, count))
        return Property(name, aspect, statement, self.check(hint), pool)
