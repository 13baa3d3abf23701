"""What the template's functions that take an oracle have in common."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...conventions.contracts import TEMPLATE
from ..checks.claims import solves
from ..checks.miscount import through_miscount
from ..checks.rows import Rows, each
from ..checks.stop_rule import StopRule
from ..families import descent
from ..families.descent import DescentCase, bowl
from ..families.hints import ASSUMES_POSITIVE, ASSUMES_SCALE, RELATIVE_TO_X
from ..model import Pool, Property, by_aspect
from ..no_answer import INTEGER_INPUT
from ..tasks import gradient_descent
from .cases import OracleCall, oracle_call
from .claims import claims, relative_at_start
from .counting import step_count
from .history import Columns
from .interface import interface
from .runner import about

_COLUMNS: Columns = {
    "func": lambda case, point: [case.f(point[0])],
    "grad_norm": lambda case, point: [float(np.linalg.norm(case.grad(point[0])))],
}
_INVARIANCES = {"shift-x": RELATIVE_TO_X, "shift-f": ASSUMES_POSITIVE}
_EASY = (
    bowl([1.3, 4.7], [3, -2], kind="quartic"),
    bowl([1.3, 2.9, 4.7], [3, -2, 2], kind="quartic"),
)
_SOLVED = (bowl([1], [0]), bowl([1, 2], [1, 1], x=1))


def _lookalikes(case: OracleCall, x: Array, previous: Array) -> dict[str, float]:
    norm = float(np.linalg.norm(case.grad(x)))
    return {"‖∇f‖": norm, **descent.RULE.lookalikes(case, x, previous)}


def stop_rule(witness: OracleCall) -> StopRule:
    return StopRule(
        TEMPLATE[witness.function].stop[0],
        noise=lambda case, x: 32 * EPS * case.tol,
        source="error = lambda x: np.sum(grad(x) ** 2) / (np.sum(grad(x0) ** 2) or 1)",
        witness=replace(witness, tol=1e-14),
        lookalikes=_lookalikes,
    )


def searching(function: str, case: DescentCase, method: str, **options: float) -> OracleCall:
    return oracle_call(function, case, line_search_options={"method": method, **options})


def steepest(case: Any, x: Array | None = None) -> Array:
    return -case.grad(case.x0 if x is None else x)


def properties(
    rule: StopRule,
    method: tuple[Property, ...],
    *,
    searches: tuple[OracleCall, ...],
    others: tuple[Property, ...] = (),
    tolerance: float = 1e-5,
) -> tuple[Property, ...]:
    """A function's whole suite. `searches` are cases to solve with each line search."""
    function = rule.witness.function
    call = partial(oracle_call, function)
    rows = Rows(partial(solves, rule, patience=5000), each(partial(call, max_iter=200)))
    solving = partial(rows.like, gradient_descent.TASK)
    answer = solving(
        "solves",
        statement=f"On a smooth convex function it reaches a point with {rule.name} ≤ tol.",
    )
    everything = (
        answer,
        replace(
            answer,
            name="each-search",
            statement="It does so with each kind of line search.",
            pool=Pool("searches", searches),
        ),
        *claims(
            rule,
            answer.pool,
            each(call)(replace(descent.PATHS, count=1)),
            Pool("solved", (*map(call, _SOLVED), searching(function, _SOLVED[0], "Armijo"))),
        ),
        relative_at_start(rule, call(bowl([1.3, 4.7], [3, -2]))),
        *(through_miscount(rule.witness, prop) for prop in method),
        *(solving(name, hint) for name, hint in _INVARIANCES.items()),
        solving(
            "scale",
            ASSUMES_SCALE,
            statement="It works as well when f is multiplied by a constant.",
        ),
        *others,
        step_count(rule),
        *interface(rule, _COLUMNS, tuple(map(call, _EASY)), tolerance),
        solving("integers", INTEGER_INPUT),
    )
    return about(function, by_aspect(everything))
