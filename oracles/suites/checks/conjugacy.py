"""Reading β off a path: a conjugate-gradient direction is d = −∇f + β·(the direction before)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays import Array
from .path import Step

RESTARTS = "β may be zero here: a restart at the wrong step, or steepest descent throughout."


@dataclass(frozen=True)
class Turn:
    """A step after the first, written as a multiple of −∇f + β·`previous`."""

    step: Step
    previous: Array
    old_gradient: Array
    beta: float

    @property
    def direction(self) -> Array:
        return self.beta * self.previous - self.step.gradient

    @property
    def formulas(self) -> dict[str, Any]:
        """The known choices of β. They agree on a quadratic with exact steps."""
        g, old, d = self.step.gradient, self.old_gradient, self.previous
        y = g - old
        return {
            "Fletcher–Reeves": g @ g / (old @ old),
            "Polak–Ribière": g @ y / (old @ old),
            "Hestenes–Stiefel": g @ y / (d @ y),
            "Dai–Yuan": g @ g / (d @ y),
            "conjugate descent": g @ g / -(d @ old),
            "Liu–Storey": g @ y / -(d @ old),
            "Hager–Zhang": (y - 2 * d * (y @ y) / (d @ y)) @ g / (d @ y),
        }

    @property
    def hint(self) -> str:
        if self.step.angle(self.direction).failed:
            return "The direction may be built from something other than the previous direction."
        right = self.formulas["Fletcher–Reeves"]
        if abs(self.beta) < 1e-4 * right:
            return RESTARTS
        mistakes = {
            "β may be upside down: it is the new ‖∇f‖² over the old.": 1 / right,
            "β may be a ratio of norms, where it should be of their squares.": np.sqrt(right),
            "β may have the wrong sign.": -right,
            "β seems to be 1: the old gradient may be an alias of the new one, not a copy.": 1,
        }
        for hint, beta in mistakes.items():
            if abs(self.beta - beta) < 0.01 * abs(beta):
                return hint
        return "β may be wrong, or an array that it needs may have been overwritten in place."


def turns(path: Iterable[Step]) -> Iterator[Turn]:
    previous = old_gradient = None
    for step in path:
        if not np.isfinite(step.move).all():
            return
        if previous is None or old_gradient is None:
            previous = -step.gradient
        else:
            basis = np.column_stack([-step.gradient, previous])
            (length, weight), *_ = np.linalg.lstsq(basis, step.move)
            turn = Turn(step, previous, old_gradient, weight / length)
            yield turn
            previous = turn.direction
        old_gradient = step.gradient
