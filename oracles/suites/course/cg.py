"""`course-cg`: linear conjugate gradients through matvec, and L-BFGS."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.contracts import TEMPLATE
from ..checks.claims import solves
from ..checks.miscount import through_miscount
from ..checks.rows import Rows, borrowed, each
from ..checks.stop_rule import StopRule
from ..families import quadratic
from ..families.hints import ASSUMES_SCALE
from ..families.quadratic import system
from ..model import Aspect, Evidence, Fault, Function, Pool, Property, holds
from ..no_answer import INTEGER_INPUT
from ..runner import Runner
from ..snippet import show
from ..tasks import conjugate_gradients
from . import lbfgs
from .cases import SystemCall, system_call
from .claims import claims
from .counting import step_count
from .interface import interface
from .runner import about, course_task

_ABSOLUTE = quadratic.RULE


def _lookalikes(case: SystemCall, x: Array, previous: Array) -> dict[str, float]:
    return {
        "‖Ax − b‖": _ABSOLUTE.error(case, x),
        "‖Ax − b‖² / ‖b‖²": _RULE.error(case, x) ** 2,
        **_ABSOLUTE.lookalikes(case, x, previous),
    }


_RULE: StopRule = StopRule(
    TEMPLATE["conjugate_gradients"].stop[0],
    noise=lambda case, x: _ABSOLUTE.noise(case, x) / float(np.linalg.norm(case.b)),
    source="error = lambda x: np.linalg.norm(A @ x - b) / np.linalg.norm(b)",
    witness=replace(system_call(_ABSOLUTE.witness), tol=1e-9),
    lookalikes=_lookalikes,
)
_recounted = partial(through_miscount, _RULE.witness)
_as_calls = each(system_call)
_borrowed = partial(borrowed, conjugate_gradients.TASK, prepare=_as_calls)
_solving = partial(Rows(partial(solves, _RULE), _as_calls).like, conjugate_gradients.TASK)


def _none_means_n(run: Runner, case: Any) -> Evidence:
    """Rounding keeps this case from its tolerance for more than n steps."""
    x, after_n = run.x(case), run.x(case, max_iter=case.n)
    if not np.allclose(x, after_n, rtol=1e-12, atol=0, equal_nan=True):
        yield Fault(
            f"The point after n = {case.n} steps, {show(after_n)}.",
            f"It returned x = {show(x)}.",
            "assert np.allclose(solve().x, solve(max_iter=len(b)).x, 1e-12, 0)",
            "max_iter = None may be replaced by something other than the dimension.",
        )
    yield holds("None means n")


_SOLVES = _solving(
    "solves", statement=f"For a positive definite A it reaches a point with {_RULE.name} ≤ tol."
)
_SOLVED = (system([1], 1, 1), system([1, 2], (3, 4), (3, 2)))
_EASY = (system([[2, 1], [1, 3]], (1, 2), (2, -1)), system([1, 3, 10, 30], 1, 2))
_SLOW = replace(system_call(system(np.geomspace(1, 1e6, 13).round(), 1)), tol=1e-12)
_PROPERTIES = (
    _SOLVES,
    *claims(
        _RULE,
        _SOLVES.pool,
        _as_calls(quadratic.PATHS),
        Pool("solved", tuple(map(system_call, _SOLVED))),
    ),
    *(_recounted(_borrowed(n)) for n in ("first-step", "exact-steps", "conjugate")),
    _recounted(_solving("n-steps")),
    _solving("scale", ASSUMES_SCALE, statement="It works as well when A and b change units."),
    _solving("rotate"),
    step_count(_RULE),
    Property(
        "default-steps",
        Aspect.INTERFACE,
        "max_iter = None means n steps.",
        _none_means_n,
        Pool("slow", (replace(_SLOW, options={"max_iter": None}),)),
    ),
    *interface(
        _RULE,
        {"residual_norm": lambda case, point: [_ABSOLUTE.error(case, point[0])]},
        tuple(map(system_call, _EASY)),
        1e-4,
    ),
    _solving("integers", INTEGER_INPUT),
    _solving("extreme-scales", ASSUMES_SCALE),
)

TASK = course_task(
    "course-cg",
    "The course template's conjugate gradients and L-BFGS. An oracle and line_search_options are "
    "as in course-descent.",
    (
        Function(
            "conjugate_gradients",
            "matvec, b, x_0, tolerance=1e-4, max_iter=None, trace=False, display=False",
            "x, message, history",
            "Solves Ax = b, where matvec(x) is Ax, until ‖Ax − b‖ ≤ tolerance·‖b‖.",
        ),
        lbfgs.FUNCTION,
    ),
    (*about("conjugate_gradients", _PROPERTIES), *lbfgs.PROPERTIES),
)
