"""A convention as plain data, which can be printed, compared and written in an assignment file.

A *place* says where something is in the returned value `r`, in Python's notation: `r`, `r[1]`,
`r['x']`, `r.x`, `r[2][-1]` or `r[0][:, -1]`. Octave's outputs count as the items of a tuple.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Word = bool | int | str
"""A value of a status."""


@dataclass(frozen=True)
class Call:
    """What each parameter gets, and in what form."""

    source: str
    """One expression in the solver's language, such as `gd(grad, x0, step, tol)`."""
    parameters: Mapping[str, int | float] = field(default_factory=dict)
    """The values of the solver's own parameters, such as `step` above."""
    replaced: Mapping[str, str] = field(default_factory=dict)
    """Globals of the submission, each with the source of what takes its place: func → f."""
    vectors: Literal["flat", "column", "row", "list", "number"] = "flat"
    """In Octave a flat vector is a column."""
    gradients: Literal["like x", "flat", "column", "row"] = "like x"
    outputs: int = 1
    """How many outputs Octave asks for."""


Caller = Callable[[Call, Mapping[str, Any]], Any]
"""Makes a call with these values for its names, and returns the result or raises SolverError."""


@dataclass(frozen=True)
class Result:
    """The place of each thing that is returned, and what the values of the status mean."""

    x: tuple[str, ...] = ("r",)
    """Several places are joined. With none, x is the best point at which f was evaluated."""
    interval: bool = False
    """The numbers at `x` are the ends of an interval that holds the minimiser."""
    y: str | None = None
    hess_inv: str | None = None
    path: str | None = None
    """The iterates as rows. `.T` ends the place if they are columns."""
    count: str | None = None
    count_offset: int | None = None
    """The count less the number of steps taken, if that is known."""
    status: str | None = None
    converged: Word | None = None
    max_iterations: Word | None = None
    infeasible: Word | None = None
    unbounded: Word | None = None
    """The values of the status that say each of these."""
    gives_up: Literal["raises", "returns nothing"] | None = None
    """What it does when its steps run out, if it does not return the point reached."""
    step: str | None = None
    """A line search's t. With neither this nor x, its step is the last one that it tried."""


@dataclass(frozen=True)
class Stop:
    """The solver stops once a measure is at most tol. stop_rules.py computes each."""

    measure: Literal[
        "gradient",
        "step",
        "direction",
        "change in f",
        "decrement",
        "half the decrement",
        "gap",
        "mean gap",
        "width",
    ]
    """For a linear system the gradient is the residual. `direction` is Newton's."""
    norm: Literal["2", "max", "1"] = "2"
    relative_to: Literal["start", "b", "x", "1 + x", "f", "1 + f"] | None = None
    squared: bool = False
    late: int = 0
    """How many steps it takes after the test is met. −1 leaves out the step that was measured."""


@dataclass(frozen=True)
class Variant:
    """A textbook's free choices."""

    maximises: bool = False
    newton: bool = False
    """Its steps are multiples of Newton's direction. Otherwise the first is one of −∇f."""
    steps: Literal["constant", "backtracking", "searched", "exact"] | None = None
    """`searched` is any other rule that looks along the ray, such as Wolfe's conditions."""
    longest_step: float | None = None
    """The multiple of its direction that a first step never exceeds."""
    keeps_step: bool | None = None
    """Whether backtracking starts from the last step that was taken, and not from the longest."""
    b_factor: Literal[1, -1, 2, -2] = 1
    """The quadratic's minimiser has b = b_factor·Ax. For xᵀAx + bᵀx that is −2."""
    constraints: Literal["Ax = b, x ≥ 0", "Ax ≤ b, x ≥ 0", "Ax ≥ b, x ≥ 0", "Ax ≤ b"] = (
        "Ax = b, x ≥ 0"
    )
    negated_y: bool = False
    """The multipliers have bᵀy = −cᵀx."""
    loss: Literal["1/2", "1", "1/(2m)", "1/m"] = "1/2"
    """The factor of ‖Ax − b‖² in the LASSO, whose A has m rows."""
    intercept: bool = False
    """It fits a constant term besides x, so it gets data for which the best one is 0."""
    roles: Mapping[str, Literal["step", "shrink", "armijo", "matters"]] = field(
        default_factory=dict
    )
    """What the solver's own parameters do. One that `matters` changes the path somehow."""
    first_step: float | None = None
    """The t that a line search tries first, if that is always the same."""
    curvature: Literal["weak", "strong"] | None = None
    """Which of Wolfe's conditions on the slope a line search keeps."""
    c1: float | None = None
    c2: float | None = None
    """A line search's constants, if they are its own and not given to it."""


@dataclass(frozen=True)
class Reach:
    """What it does not offer. The call itself shows whether it takes tol, max_iter and a start."""

    variables: int | None = None
    """The only number of variables that it is written for."""
    quadratics_only: bool = False
    tol: float = 1e-6
    max_iter: int = 1000
    """The values with which it is tried, since a solver's tol may be in any units."""
    accuracy: float = 0.0
    """Its relative error on an easy problem with those values."""
    extra_steps: int | None = None
    """How many steps it takes beyond max_iter, if that is known."""
    iterates: Literal["gradients", "differences", "path", "reruns"] | None = None
    """How its iterates can be seen, if at all. iterates.py explains each way."""
    shortest_step: float | None = None
    """The t at which a line search gives up."""


@dataclass(frozen=True)
class Convention:
    call: Call
    result: Result = Result()
    stop: tuple[Stop, ...] = ()
    """With none, the rule is not known."""
    variant: Variant = Variant()
    reach: Reach = Reach()
    needs_both: bool = False
    """Of two stop rules, both must hold. Otherwise either is enough."""
