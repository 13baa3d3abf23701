"""What makes a LASSO solver the proximal gradient method or FISTA, in any convention."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...conventions.problems import Regression
from ..checks import proximal_rate, proximal_steps
from ..model import Aspect, Pool, Property

LATE_STEEP = Regression(np.diag([8.0, 1]), np.array([1 / 16, 10]), 0.25, np.array([1 / 256, 9.75]))
"""The first gradient hardly points along the steep direction, so one search is not enough."""


def method_properties(
    *, accelerated: bool, as_case: Callable[[Regression], Any] = lambda problem: problem
) -> list[Property]:
    """`as_case` adds to a problem whatever else the task's runner needs to make a call."""
    spread = Pool("spread", (as_case(proximal_steps.SPREAD),))
    problems = proximal_rate.FLAT_VALLEYS if accelerated else proximal_rate.VALLEYS
    valleys = Pool("valleys", tuple(map(as_case, problems)))
    plain = (
        (
            "proximal-steps",
            "Each step is a gradient step on the squared error, followed by soft thresholding.",
            proximal_steps.takes_plain_steps,
            spread,
        ),
        (
            "rate",
            "After k steps the objective is within O(1/k) of its minimum.",
            proximal_rate.keeps_plain_rate,
            valleys,
        ),
    )
    with_momentum = (
        (
            "proximal-steps",
            "Each step is a proximal gradient step from a point y = x + β·(x − x_old).",
            proximal_steps.takes_accelerated_steps,
            spread,
        ),
        (
            "momentum",
            "The weight β of the momentum is positive, and grows towards 1.",
            proximal_steps.gains_momentum,
            spread,
        ),
        (
            "rate",
            "After k steps the objective is within O(1/k²) of its minimum.",
            proximal_rate.keeps_accelerated_rate,
            valleys,
        ),
    )
    return [
        Property(name, Aspect.METHOD, statement, check, pool)
        for name, statement, check, pool in (with_momentum if accelerated else plain)
    ]
