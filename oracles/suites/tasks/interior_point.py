"""An interior-point method for linear programs, with any start, centring and step rule."""

from dataclasses import replace
from functools import partial

from ...generators.draw import Draw
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.rows import Rows
from ..families import linear_program as lp
from ..families.linear_program import CORNER, SMALL, LpCase, drawn, meeting, program
from ..families.optimality import (
    claims_truly,
    iterates,
    last_step,
    out_of_steps,
    solves,
    stays_interior,
)
from ..model import Aspect, Pool, Property, contract_task

_THRESHOLD = (
    "Infeasibility or unboundedness may be declared when x or y passes a fixed size, "
    "which depends on the units."
)


def _accurate(draw: Draw) -> LpCase:
    return replace(drawn(draw), tol=draw.choice((1e-6, 1e-8)))


_UNIQUE = Pool("lp", SMALL, _accurate, 12)
_PATHS = Pool("lp-paths", SMALL[1:], drawn, 2)
_INFEASIBLE = (
    program([1, 2], [[1, 1]], [-1], "infeasible"),
    program([1, 2], [[-1, -1]], [1], "infeasible"),
    meeting(CORNER, CORNER + 2, "infeasible"),
)
# On these the gap can close while Ax is still far from b.
_UNEVEN = (
    program([-400, -900, -700, -900], [[1, 6, 4, 4], [2, 3, 3, 1]], [140, 90], tol=1e-3),
    program([-10, -40, 30], [[0.02, -0.03, 0.03]], [900], tol=1e-3),
)
_UNITS = (program([1, 2], [[1, 1]], [1e5]), program([1e5, 2e5], [[1, 1]], [1]))


def _of_kind(kind: str, count: int, *examples: LpCase) -> Pool:
    return Pool(kind, examples, partial(drawn, kind=kind), count)


_solving = Rows(lambda hint: partial(solves, hint))

TASK = contract_task(
    "interior-point",
    "Maximises cᵀx subject to Ax = b, x ≥ 0, for A of full row rank, with Aᵀy ≥ c and residuals "
    "and gap of order tol. Tells 'infeasible' and 'unbounded'.",
    (
        _solving(
            Aspect.ANSWER,
            "solves",
            "It returns x and y that prove each other optimal: Ax = b, x ≥ 0, Aᵀy ≥ c, cᵀx = bᵀy.",
            None,
            _UNIQUE,
        ),
        _solving(
            Aspect.ANSWER,
            "degenerate",
            "It solves problems whose x or y is not unique.",
            None,
            _of_kind("degenerate", 6, program([1, 1], [[1, 1]], [1]), meeting(CORNER, CORNER)),
        ),
        _solving(
            Aspect.CLAIM,
            "infeasible",
            "It reports 'infeasible' when no x meets the constraints.",
            None,
            _of_kind("infeasible", 6, *_INFEASIBLE),
        ),
        _solving(
            Aspect.CLAIM,
            "unbounded",
            "It reports 'unbounded' when cᵀx can grow without limit.",
            None,
            _of_kind("unbounded", 6, program([1, 1], [[1, -1]], [1], "unbounded")),
        ),
        Property(
            "out-of-steps",
            Aspect.CLAIM,
            "With max_iter = 0 to 3 it returns the point it reached, and a true status.",
            out_of_steps,
            _PATHS,
        ),
        Property(
            "last-step",
            Aspect.CLAIM,
            "With exactly enough steps it reports 'converged'.",
            last_step,
            Pool("lp-last", SMALL[:2]),
        ),
        leaves_inputs_unchanged(_UNIQUE),
        Property(
            "step-count",
            Aspect.METHOD,
            "One iteration is one Newton step, and max_iter bounds them.",
            iterates,
            Pool("lp-steps", SMALL[1:]),
        ),
        Property(
            "interior",
            Aspect.METHOD,
            "Its iterates stay strictly inside x > 0.",
            stays_interior,
            _UNIQUE,
        ),
        _solving(
            Aspect.INVARIANCE,
            "reorder",
            "It works as well when rows and columns are reordered, and rows change sign.",
            "The code may assume that b ≥ 0, or that the last columns are slack variables.",
            Pool("reordered", (), lp.reordered, 4),
        ),
        _solving(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when c, b and the rows are multiplied by moderate constants.",
            _THRESHOLD,
            Pool(
                "rescaled",
                (program([1, 2], [[1, 1]], [200]), program([100, 200], [[1, 1]], [1])),
                lp.rescaled,
                4,
            ),
        ),
        _solving(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes when x or y is as large as 100,000.",
            _THRESHOLD,
            Pool("units", _UNITS),
        ),
        Property(
            "uneven-scales",
            Aspect.ADVICE,
            "Its 'converged' is true also when c, A and b differ much in size.",
            claims_truly,
            Pool("uneven", _UNEVEN),
        ),
        _solving(
            Aspect.ADVICE,
            "dependent-rows",
            "It copes with a constraint that repeats the others.",
            "The Newton system is singular then. Drop dependent rows, or solve by least squares.",
            _of_kind("dependent_rows", 3, program([1, 2], [[1, 1], [2, 2]], [1, 2])),
        ),
        _solving(
            Aspect.ADVICE,
            "no-interior",
            "It copes when some variables are zero at every feasible point.",
            "y can grow without limit then, though the problem is feasible.",
            _of_kind("no_interior", 3),
        ),
        _solving(
            Aspect.ADVICE,
            "both-infeasible",
            "It reports 'infeasible' also when the dual is infeasible too.",
            "A direction that improves for ever means 'unbounded' only if some x is feasible.",
            _of_kind("both_infeasible", 4),
        ),
    ),
)
