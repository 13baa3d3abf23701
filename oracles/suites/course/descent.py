"""`course-descent`: gradient descent and Newton's method, with the three line searches.

`course-gradient-descent` is its first half.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...generators.draw import Draw
from ...generators.smooth import smooth as smooth_problem
from ..checks.claims import solves
from ..checks.rows import borrowed, each
from ..families import descent
from ..families.descent import bowl, written
from ..families.hints import ASSUMES_SCALE
from ..model import Aspect, Function, Pool, Property
from ..tasks import gradient_descent, newton
from . import advice, line_search, smooth
from .cases import OracleCall, oracle_call
from .claims import notices_divergence, notices_singular_hessian
from .runner import course_task

_gd = partial(smooth.searching, "gradient_descent")
_newton = partial(smooth.searching, "newton")
_TILTED = bowl([[2, 1], [1, 3]], [2, -3])
_QUARTIC = bowl([1, 2], [1, 2], kind="quartic")
_DIVERGING = replace(bowl([1, 2], [0, 0], x=(1, 3)), max_iter=1000)
_OVERSHOOT = written("np.sum(np.exp(x) - x)", "np.exp(x) - 1", "np.diag(np.exp(x))", [-2])


def _backtracked(draw: Draw) -> OracleCall:
    c1, alpha_0 = draw.choice((0.3, 0.6, 0.9)), draw.choice((1.0, 4.0, 0.01))
    return _gd(descent.curved(draw), "Armijo", c1=c1, alpha_0=alpha_0)


def _wolfe(draw: Draw) -> OracleCall:
    """Quadratics, on which a search by interpolation has no reason to give up and backtrack."""
    case = descent.case(smooth_problem(draw, kind="quadratic", n=draw.integer(2, 3)))
    return _gd(case, "Wolfe", c1=1e-4, c2=draw.choice((0.1, 0.3)))


_BACKTRACKS = Pool(
    "armijo",
    (
        _gd(bowl([1, 3], [1, 1]), "Armijo", alpha_0=0.03),
        _gd(bowl([0.01, 0.03], [1, 1]), "Armijo", alpha_0=20.0),
        _gd(bowl([2.0001], [1]), "Armijo", alpha_0=1.0),
        _gd(bowl([1.5], [1]), "Armijo", c1=0.7, alpha_0=1.0),
        _gd(bowl([100, 300], [1, 1]), "Armijo", c1=0.3, alpha_0=1.0),
    ),
    _backtracked,
    3,
)
_WOLFE = Pool(
    "wolfe",
    (
        _gd(bowl([0.5], [1]), "Wolfe", c2=0.1),
        _gd(bowl([1.5], [1]), "Wolfe", c2=0.1),
        _gd(bowl([1.5], [1]), "Wolfe", c1=0.4, c2=0.9),
        _gd(descent.GENTLE[0], "Wolfe"),
    ),
    _wolfe,
    3,
)
_GD_RULE = smooth.stop_rule(_gd(descent.RULE.witness, "Constant", c=0.3))
_GRADIENT_DESCENT = smooth.properties(
    _GD_RULE,
    (
        borrowed(
            gradient_descent.TASK, "direction", each(partial(oracle_call, "gradient_descent"))
        ),
        Property(
            "constant",
            Aspect.METHOD,
            "With the method 'Constant', every step is −c·∇f.",
            line_search.constant(smooth.steepest, "d = -grad(x)"),
            Pool("constant", (_gd(_TILTED, "Constant", c=0.1), _gd(_TILTED, "Constant", c=1.5))),
        ),
        line_search.armijo_property(_BACKTRACKS),
        Property(
            "alpha-0",
            Aspect.METHOD,
            "With 'Armijo', the first search backtracks from alpha_0, and no further than needed.",
            line_search.backtracks_from_alpha_0,
            _BACKTRACKS,
        ),
        line_search.wolfe_property(_WOLFE),
    ),
    searches=(
        _gd(_TILTED, "Constant", c=0.25),
        _gd(_TILTED, "Armijo", c1=0.25),
        _gd(_QUARTIC, "Armijo", c1=0.25, alpha_0=2.0),
        _gd(_QUARTIC, "Wolfe", c1=1e-3, c2=0.5),
    ),
    others=(
        notices_divergence(_GD_RULE, _gd(_DIVERGING, "Constant", c=10.0)),
        advice.falls_back(_GD_RULE.witness),
        Property(
            "extreme-scales",
            Aspect.ADVICE,
            "It copes when f, or the distance to go, is a million times larger or smaller.",
            solves(_GD_RULE, ASSUMES_SCALE),
            Pool(
                "extreme",
                (
                    _gd(bowl([2e6, 6e6], [1, 1]), "Constant", c=2e-7),
                    _gd(bowl([1, 3], [1e-6, 1e-6]), "Constant", c=0.4),
                ),
            ),
        ),
    ),
)


def _newton_direction(case: Any, x: Array | None = None) -> Array:
    x = case.x0 if x is None else x
    return -np.linalg.lstsq(case.hess(x), case.grad(x))[0]


_newton_call = partial(oracle_call, "newton")
_NEWTON_RULE = smooth.stop_rule(_newton_call(bowl([1, 2, 3], [5, -4, 3], kind="quartic")))
_FLAT = borrowed(newton.TASK, "full-step", each(lambda case: _newton(case, "Armijo")))
_SINGULAR = written("x[0] ** 2 + x[1]", "np.array([2 * x[0], 1])", "np.diag([2.0, 0.0])", [1, 1])
_NEWTON = smooth.properties(
    _NEWTON_RULE,
    (
        borrowed(newton.TASK, "direction", each(_newton_call)),
        replace(
            borrowed(newton.TASK, "one-step", each(partial(_newton_call, max_iter=1))),
            check=solves(_NEWTON_RULE, "The line search may not try the full step first."),
        ),
        Property(
            "constant",
            Aspect.METHOD,
            "With the method 'Constant', every step is −c·H⁻¹∇f.",
            line_search.constant(_newton_direction, "d = -np.linalg.solve(hess(x), grad(x))"),
            Pool("constant", tuple(_newton(_QUARTIC, "Constant", c=c) for c in (1.0, 0.5))),
        ),
        line_search.armijo_property(
            each(lambda case: _newton(case, "Armijo", c1=0.3))(replace(_FLAT.pool, count=3))
        ),
        # The template's search may start from the step before, so this is not demanded.
        replace(_FLAT, aspect=Aspect.ADVICE),
    ),
    searches=(
        _newton(_QUARTIC, "Constant", c=1.0),
        _newton(_OVERSHOOT, "Armijo", c1=0.25),
        _newton(_OVERSHOOT, "Wolfe", c1=1e-3, c2=0.5),
    ),
    others=(
        notices_divergence(_NEWTON_RULE, _newton(_DIVERGING, "Constant", c=10.0)),
        advice.INDEFINITE,
        Property(
            "singular",
            Aspect.INTERFACE,
            "With a singular Hessian the message is 'newton_direction_error'.",
            notices_singular_hessian(_NEWTON_RULE),
            Pool("singular", (_newton_call(_SINGULAR, 5),)),
        ),
    ),
)

_STOP = "until ‖∇f‖² ≤ tolerance·‖∇f(x_0)‖²"
_KEYWORDS = "line_search_options=None, trace=False, display=False"
_GIVEN = (
    "An oracle has func, grad, hess, func_directional and grad_directional. line_search_options is "
    "a dict whose method is 'Wolfe' (c1, c2, alpha_0), 'Armijo' (c1, alpha_0) or 'Constant' (c)."
)
TASK = course_task(
    "course-descent",
    f"The course template's gradient descent and Newton's method. {_GIVEN}",
    (
        Function(
            "gradient_descent",
            f"oracle, x_0, tolerance=1e-5, max_iter=10000, {_KEYWORDS}",
            "x, message, history",
            f"Steps along −∇f {_STOP}.",
        ),
        Function(
            "newton",
            f"oracle, x_0, tolerance=1e-5, max_iter=100, {_KEYWORDS}",
            "x, message, history",
            f"Steps along −H⁻¹∇f {_STOP}.",
        ),
    ),
    (*_GRADIENT_DESCENT, *_NEWTON),
)
GRADIENT_DESCENT = course_task(
    "course-gradient-descent",
    f"The course template's gradient descent alone, as in the second practical. {_GIVEN}",
    TASK.functions[:1],
    _GRADIENT_DESCENT,
)
