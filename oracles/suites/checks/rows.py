"""Many properties are one check on different cases, each with a hint of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...generators.draw import Draw
from ..model import Aspect, Evidence, Hint, Pool, Property


@dataclass(frozen=True)
class Rows:
    check: Callable[[Any], Callable[[Any, Any], Evidence]]
    """Makes the check from a hint."""
    prepare: Callable[[Pool], Pool] = lambda pool: pool

    def __call__(
        self,
        aspect: Aspect,
        name: str,
        statement: str,
        hint: Hint | Callable[..., Hint] = None,
        pool: Pool | None = None,
        *,
        examples: Sequence[Any] = (),
        generate: Callable[[Draw], Any] | None = None,
        count: int = 0,
    ) -> Property:
        """The cases are a `pool` that other rows may share, or else the row's own."""
        pool = self.prepare(pool or Pool(name, examples, generate, count))
        return Property(name, aspect, statement, self.check(hint), pool)
