"""`course-logreg-optimized`: the oracle of logistic regression that remembers products with A.

It keeps Ax for the last x, Ad for the last direction d, and Ax + alpha·Ad for the last trial point.
The counts here are those that the template's own tests allow.
"""

from dataclasses import replace
from itertools import product

from ..checks.claims import Check
from ..model import Aspect, Bug, Evidence, Fault, Harm, Pool, Property
from ..runner import Runner
from .logreg_checks import (
    FACTORY,
    FAR,
    NOT_FOR_SPARSE,
    ONE,
    ORDINARY,
    OVERFLOWS,
    SPARSE,
    Most,
    exact,
    is_right,
    products,
    within,
)
from .scripts import Given, agrees, is_true, leaves_unchanged, named, script_task

_START = "oracle = create_log_reg_oracle(A, b, regcoef, oracle_type='optimized')"
_AT_POINT = ("func", "grad", "hess")
_ON_LINE = ("func_directional", "grad_directional")
_POINT = tuple(f"oracle.{method}(x)" for method in _AT_POINT)
_SEARCH = (
    *_POINT[:2],
    "oracle.func_directional(x, d, 1)",
    "oracle.grad_directional(x, d, 2)",
    "oracle.func_directional(x, d, 2)",
    "oracle.func_directional(x, d, 3)",
)
_ITERATION = (*_SEARCH, "oracle.func(x + 3 * d)", "oracle.grad(x + 3 * d)")
# After either of these, the next call may be at the same point, at the trial point or elsewhere.
_EARLIER = ("oracle.func_directional(x, d, 0.5)", "oracle.grad_directional(x, d, 0.5)")
_POINTS = ("x", "x + 0.5 * d", "2 * x")
# A longer history. Each call differs from the one before in the point, direction or step.
_WALK = (
    "func(x)",
    "func_directional(x, d, 1)",
    "grad_directional(x, d, 0.5)",
    "grad(x)",
    "func_directional(x, -d, 0.5)",
    "grad(x + 0.5 * -d)",
    "func_directional(x + 0.5 * -d, d, 2)",
    "grad_directional(x + 0.5 * -d, -x, 1)",
    "func(x + d)",
    "grad_directional(x, d, 1)",
    "func_directional(2 * x, d, 1)",
    "hess(2 * x + 1 * d)",
    "func(x)",
)
_OUTDATED = Bug(
    "A stored product is used for another point or direction",
    "Before using Ax or Ad, compare both x and d with those for which they were computed.",
)
_ALIASED = Bug(
    "It does not notice that x was changed in place",
    "The stored point may be the caller's own array, and so always equal to it. Store a copy.",
)
_TOO_CLOSE = Bug(
    "It takes a nearby point for the stored one",
    "np.allclose accepts points that differ in the sixth digit, as a method's last iterates do. "
    "Compare with np.array_equal.",
)
_NOT_OPTIMIZED = Bug(
    "It saves no products with A",
    "Store x with Ax, and d with Ad. Then A(x + alpha·d) is Ax + alpha·Ad, without a product.",
    Harm.WASTE,
)


def _after(
    run: Runner,
    case: Given,
    earlier: tuple[str, ...],
    call: str,
    bug: Bug,
    limit: float | None = None,
) -> Evidence:
    """A call such as `func(x + d)` is right after the earlier lines."""
    method, _, rest = call.partition("(")
    values = eval(f"[{rest[:-1]}]", dict(case.values))
    wanted = exact(method, case.values, **dict(zip(("x", "d", "alpha"), values, strict=False)))
    lines = (_START, *earlier, f"oracle.{call}")
    yield from agrees(run, case, lines, wanted, lambda _: bug, limit=limit)


def _walks(run: Runner, case: Given) -> Evidence:
    for earlier, method, x, d in product(_EARLIER, _ON_LINE, _POINTS, ("d", "-x")):
        yield from _after(run, case, (earlier,), f"{method}({x}, {d}, 2)", _OUTDATED)
    for earlier, method, x in product(_EARLIER, _AT_POINT, _POINTS):
        yield from _after(run, case, (earlier,), f"{method}({x})", _OUTDATED)
    for count, call in enumerate(_WALK[1:], start=1):
        yield from _after(run, case, tuple(f"oracle.{c}" for c in _WALK[:count]), call, _OUTDATED)


def _changed_in_place(run: Runner, case: Given) -> Evidence:
    yield from leaves_unchanged(run, case, (_START, *_ITERATION), "x", "d")
    for earlier, change, call in (
        ("func(x)", {"x": case["x"] + 1}, "func(x)"),
        ("func_directional(x, d, 1)", {"d": case["d"] + 1}, "func_directional(x, d, 1)"),
        ("func_directional(x, d, 1)", {"x": case["x"] + 1}, "func_directional(x, d, 1)"),
    ):
        lines = (_START, f"oracle.{earlier}", f"{next(iter(change))} += 1", f"oracle.{call}")
        wanted = exact(call.partition("(")[0], case.values, alpha=1, **change)
        yield from agrees(run, case, lines, wanted, lambda _: _ALIASED)


def _nearby(run: Runner, case: Given) -> Evidence:
    """The gradient there differs by about 1e-6, which is far above rounding."""
    yield from _after(run, case, _POINT[1:2], "grad(1.000009 * x)", _TOO_CLOSE, 1e-8)


def _saves(run: Runner, case: Given) -> Evidence:
    """The usual oracle multiplies by A once in each call."""
    yield from within(_START, _ITERATION, (len(_ITERATION) - 1, None, None), _NOT_OPTIMIZED)(
        run, case
    )


def _reuses(calls: tuple[str, ...], most: Most, hint: str) -> Check:
    def check(run: Runner, case: Given) -> Evidence:
        # One that saves nothing at all has one finding for that.
        saves = not any(isinstance(found, Fault) for found in _saves(run, case))
        bug = Bug("", hint, Harm.WASTE) if saves else _NOT_OPTIMIZED
        yield from within(_START, calls, most, bug)(run, case)

    return check


def _at_trial_point(run: Runner, case: Given) -> Evidence:
    """What the search itself costs is judged apart."""
    most = (products(run, case, _START, *_SEARCH)[0], None, None)
    hint = "Store the last x + alpha·d with Ax + alpha·Ad."
    yield from _reuses(_ITERATION, most, hint)(run, case)


def _with_hess_vec(run: Runner, case: Given) -> Evidence:
    if is_true(run, case, _START, "hasattr(oracle, 'hess_vec')"):
        yield from is_right(_START, "hess_vec")(run, case)


TASK = script_task(
    "course-logreg-optimized",
    "The course template's optimized oracle of logistic regression, which remembers its products "
    "with A.",
    (replace(FACTORY, methods=_ON_LINE),),
    named(
        "oracle",
        Property(
            "value",
            Aspect.ANSWER,
            "With oracle_type='optimized', func_directional(x, d, alpha) is func(x + alpha·d), "
            "grad_directional is grad(x + alpha·d)ᵀd, and func, grad and hess are right.",
            is_right(_START, *_ON_LINE, *_AT_POINT),
            ORDINARY,
        ),
        Property(
            "optimized",
            Aspect.ANSWER,
            "It multiplies by A less often than the usual oracle.",
            _saves,
            ONE,
        ),
        Property(
            "any-order",
            Aspect.ANSWER,
            "Each value is right whatever was asked before.",
            _walks,
            ONE,
        ),
        Property(
            "same-line",
            Aspect.METHOD,
            "A whole line search along d from x multiplies by A only for Ax and Ad.",
            _reuses(_SEARCH, (2, None, None), "Along a line, use Ax + alpha·Ad."),
            ONE,
        ),
        Property(
            "slope",
            Aspect.METHOD,
            "grad_directional does not multiply by Aᵀ.",
            _reuses(_SEARCH[3:4], (None, 0, None), "(Aᵀs)ᵀd is sᵀ(Ad), and Ad is known."),
            ONE,
        ),
        Property(
            "same-point",
            Aspect.METHOD,
            "func, grad and hess at one point share one product Ax.",
            _reuses(_POINT, (1, 1, 1), "func, grad and hess should use the stored Ax too."),
            ONE,
        ),
        Property(
            "trial-point",
            Aspect.METHOD,
            "func and grad at the last point that a line search tried need no new product with A.",
            _at_trial_point,
            ONE,
        ),
        Property(
            "in-place",
            Aspect.CLAIM,
            "It leaves x and d unchanged, and notices when the caller changes them in place.",
            _changed_in_place,
            ONE,
        ),
        Property(
            "nearby",
            Aspect.CLAIM,
            "It does not take a nearby point for the one that it has stored.",
            _nearby,
            ONE,
        ),
        Property(
            "sparse",
            Aspect.INVARIANCE,
            "It is right also when A is a scipy.sparse.csr_matrix.",
            is_right(f"{SPARSE}\n{_START}", *_ON_LINE, hint=NOT_FOR_SPARSE),
            Pool("sparse", ORDINARY.examples),
        ),
        Property(
            "hess-vec",
            Aspect.INTERFACE,
            "If it has hess_vec, that is right too.",
            _with_hess_vec,
            ONE,
        ),
        Property(
            "overflow",
            Aspect.ADVICE,
            "It is right also where exp(−b·Ax) would overflow.",
            is_right(_START, *_ON_LINE, hint=OVERFLOWS),
            FAR,
        ),
    ),
)
