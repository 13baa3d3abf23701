"""L-BFGS with any line search that lowers f, started at each step from any multiple of I."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...generators.draw import Draw
from ..checks import limited_memory
from ..extend import new_task
from ..families import descent, ray_search
from ..families.descent import DescentCase, bowl
from ..model import Aspect, Evidence, Pool, Property
from ..runner import Runner

# Enough to fill a memory of three pairs, and to go once round a ring buffer of that size.
_STEPS = 8
# The direction is fitted within a plane, so it takes more variables than two to tell anything.
_CURVED = bowl([1, 2, 4, 8, 16, 32], [3, -2, 2, 1, -1, 0.5], kind="quartic")


def _directions(run: Runner, case: Any) -> Evidence:
    return limited_memory.directions(run, case, case.memory, called="memory", count=_STEPS)


def _scaling(run: Runner, case: Any) -> Evidence:
    return limited_memory.scaling(run, case, case.memory)


def _forgetful(draw: Draw) -> DescentCase:
    return replace(descent.curved(draw, 4, 6), memory=draw.choice((1, 2, 3)))


_REMEMBERING = Pool(
    "remembering",
    tuple(replace(case, memory=10) for case in (bowl([1, 3, 10], [3, 2, 1]), _CURVED)),
)
_FORGETTING = Pool(
    "forgetting", tuple(replace(_CURVED, memory=size) for size in (1, 2, 3)), _forgetful, 3
)
# With fewer pairs than variables, H cannot become the inverse Hessian.
_LARGE = replace(bowl(np.arange(1, 21), np.ones(20), 1e-4), memory=3)

_lbfgs = new_task(
    "lbfgs",
    "lbfgs(f, grad, x0, tol, max_iter, memory) -> x[n], status",
    promise="‖∇f‖₂ ≤ tol, along the directions that the last `memory` steps give.",
)
_lbfgs.include(
    *descent.properties(
        (
            ray_search.FIRST_STEP,
            ray_search.bfgs_update(_directions, _REMEMBERING),
            Property(
                "memory",
                Aspect.METHOD,
                "H is made from the last `memory` steps, and from no others.",
                _directions,
                _FORGETTING,
            ),
            Property(
                "scaling",
                Aspect.METHOD,
                "H starts from a usual multiple of I, such as I itself or (sᵀy / yᵀy)·I.",
                _scaling,
                _REMEMBERING,
            ),
            ray_search.DESCENDS,
            ray_search.crosses_valley(100),
        ),
        max_iter=100,
        hard=(_LARGE,),
    )
)
TASK = _lbfgs.build()
