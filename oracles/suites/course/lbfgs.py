"""L-BFGS, started at each step from any multiple of the identity."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...generators.draw import Draw
from ...verdict import Measure
from ..checks import limited_memory
from ..checks.claims import solves
from ..checks.path import steps
from ..checks.rows import borrowed, each
from ..families import descent, ray_search
from ..families.descent import bowl
from ..families.hints import AS_SLOW_AS_STEEPEST
from ..model import Aspect, Evidence, Fault, Function, Pool, Property
from ..runner import Runner
from ..snippet import show
from ..tasks import bfgs_general
from . import advice, line_search, smooth
from .cases import OracleCall, oracle_call

_call = partial(oracle_call, "lbfgs")
_searching = partial(smooth.searching, "lbfgs")


def _directions(run: Runner, case: Any) -> Evidence:
    return limited_memory.directions(run, case, case.options["memory_size"], called="memory_size")


def _scales_with_c(run: Runner, case: Any) -> Evidence:
    """The length of the first direction is free, so two values of c are compared."""
    options = case.options["line_search_options"]
    doubled = options | {"c": 2 * options["c"]}
    twice = replace(case, options={"line_search_options": doubled})
    for step, longer in zip(steps(run, case, 1), steps(run, twice, 1), strict=False):
        ratio = float(np.linalg.norm(longer.move) / np.linalg.norm(step.move))
        measure = Measure("error in the ratio of the steps", abs(ratio - 2), 1e-6)
        if measure.failed:
            yield Fault(
                "With twice the c, the first step is twice as long.",
                f"{step}, and with twice the c it is {show(ratio)} times as long.",
                f"{step.source}longer = solve(max_iter=1, line_search_options={doubled}).x\n"
                "assert np.allclose(longer - x, 2 * (new - x)), (new, longer)",
                "The line search may not be given line_search_options.",
            )
        yield measure


def _remembering(draw: Draw) -> OracleCall:
    return _call(descent.curved(draw, 4, 5), memory_size=draw.choice((1, 2, 3)))


_QUARTIC = bowl([1, 2, 4, 8, 16], [3, -2, 2, 1, -1], kind="quartic")
_RULE = smooth.stop_rule(_call(_QUARTIC))
_TILTED = bowl([[2, 1], [1, 3]], [2, -3])

FUNCTION = Function(
    "lbfgs",
    "oracle, x_0, tolerance=1e-4, max_iter=500, memory_size=10, line_search_options=None, "
    "display=False, trace=False",
    "x, message, history",
    "L-BFGS on the last memory_size steps, until ‖∇f‖² ≤ tolerance·‖∇f(x_0)‖².",
)
PROPERTIES = smooth.properties(
    _RULE,
    (
        borrowed(bfgs_general.TASK, "first-step", each(_call)),
        ray_search.bfgs_update(
            _directions, Pool("full-memory", (_call(_QUARTIC, memory_size=10),))
        ),
        Property(
            "memory",
            Aspect.METHOD,
            "H is made from the last memory_size steps only.",
            _directions,
            Pool("memory", tuple(_call(_QUARTIC, memory_size=m) for m in (1, 2)), _remembering, 2),
        ),
        Property(
            "constant",
            Aspect.METHOD,
            "With the method 'Constant', the step is proportional to c.",
            _scales_with_c,
            Pool("constant", (_searching(_TILTED, "Constant", c=0.1),)),
        ),
        line_search.wolfe_property(
            Pool(
                "wolfe", tuple(_searching(c, "Wolfe", c2=0.1) for c in (_TILTED, bowl([0.5], [1])))
            )
        ),
        replace(
            borrowed(bfgs_general.TASK, "rate", each(_call)),
            check=solves(_RULE, AS_SLOW_AS_STEEPEST),
        ),
    ),
    searches=(
        _searching(_TILTED, "Constant", c=0.5),
        _searching(_QUARTIC, "Armijo", c1=0.25),
        _searching(_QUARTIC, "Wolfe", c1=1e-3, c2=0.5),
    ),
    others=(advice.NO_MEMORY,),
    tolerance=1e-4,
)
