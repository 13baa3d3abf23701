"""Many properties are one check on different cases, each with a hint of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...generators.draw import Draw
from ..model import Aspect, Evidence, Hint, Pool, Property, Task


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

    def like(self, task: Task, name: str, hint: Hint = None, /, **changes: Any) -> Property:
        """Another task's row: its words and its cases, with this check."""
        row = borrowed(task, name, self.prepare)
        return replace(row, check=self.check(hint), **changes)


def borrowed(task: Task, name: str, prepare: Callable[[Pool], Pool]) -> Property:
    """Another task's property, on its cases as `prepare` leaves them."""
    prop = next(prop for prop in task.properties if prop.name == name)
    return replace(prop, pool=prepare(prop.pool), witness=None)


def each(convert: Callable[[Any], Any]) -> Callable[[Pool], Pool]:
    """Prepares a pool by converting each of its cases, fixed or drawn."""

    def prepare(pool: Pool) -> Pool:
        generate, examples = pool.generate, tuple(map(convert, pool.examples))
        if generate is None:
            return replace(pool, examples=examples)
        return replace(pool, examples=examples, generate=lambda draw: convert(generate(draw)))

    return prepare
