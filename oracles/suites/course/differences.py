"""`course-differences` and `course-hess-vec-differences`: derivatives from values of f alone.

The template's formulas are forward differences, so first order is all that is asked. A central
difference passes too.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..._arrays import Array
from ...verdict import Measure
from ..checks.differences import Estimate, has_its_order
from ..checks.rows import each
from ..families import differences
from ..families.differences import DifferenceCase
from ..model import Aspect, Bug, Evidence, Fault, Function, Harm, Pool, Property
from ..no_answer import INTEGER_INPUT
from ..runner import Runner
from ..snippet import show
from .scripts import Given, agrees, ask, fitting, is_plain, leaves_unchanged, named, script_task

_RECORDING = """points = []
def recorded(x):
    points.append(np.array(x, float).ravel())
    return func(x)"""
# Large enough that rounding hides no slip in the formula, and far from either default.
_EPS = 1e-4
_IGNORES_EPS = Bug("The step is not eps", "eps may be ignored, or overwritten.", Harm.OPTION)


@dataclass(frozen=True, eq=False)
class _Point(Given):
    problem: DifferenceCase


def _point(problem: DifferenceCase, *, along: bool) -> _Point:
    """The vector v is no unit vector, and no multiple of x."""
    v = {"v": np.resize([0.5, -1.5, 0.75], problem.n)} if along else {}
    return _Point({"func": problem.f, "x": problem.x, **v, "eps": _EPS}, problem)


def _call(function: Function, func: str = "func", *, with_eps: bool = True) -> str:
    required = function.parameters.partition(", eps")[0].replace("func", func)
    return f"{function.name}({required}{', eps=eps' * with_eps})"


def _estimate(function: Function, run: Runner, case: _Point, *, with_eps: bool = True) -> Estimate:
    """For a product with v this is the true Hessian, with the accuracy that its points allow."""
    call, problem = _call(function, "recorded", with_eps=with_eps), case.problem
    value = ask(run, case, _call(function, with_eps=with_eps))
    visited = ask(run, case, _RECORDING, call, "points")
    points = list(visited.reshape(-1, problem.n)) if visited.size % problem.n == 0 else []
    if function is HESS_VEC:
        return Estimate(problem, problem.hess(problem.x), points, 1)
    shape = (problem.n,) * (1 if function is GRAD else 2)
    return Estimate(
        problem, value.reshape(shape) if value.size == np.prod(shape) else value, points, 1
    )


def _accurate(function: Function, run: Runner, case: _Point, *, with_eps: bool = True) -> Evidence:
    call, problem = _call(function, with_eps=with_eps), case.problem
    true = (problem.grad if function is GRAD else problem.hess)(np.asarray(problem.x, float))
    estimate = _estimate(function, run, case, with_eps=with_eps)
    if function is HESS_VEC:
        v = case["v"]
        limit = estimate.limit * abs(v).sum()
        yield from agrees(run, case, (call,), true @ v, _blame(true, v), limit=limit)
    elif estimate.value.shape != true.shape:
        yield from agrees(run, case, (call,), true)
    else:
        yield from has_its_order(estimate, call)


def _blame(H: Array, v: Array) -> Callable[[Array], Bug]:
    mistakes = {
        "v may be scaled to length 1, and the result not scaled back.": H @ v / np.linalg.norm(v),
        "The values of f may be subtracted the wrong way.": -H @ v,
        "The divisor may not fit the points: the result is twice what it should be.": 2 * H @ v,
        "The divisor may not fit the points: the result is half what it should be.": H @ v / 2,
        "It may be divided by eps, and not by eps².": _EPS * H @ v,
        "Every entry is 0. The points may be one array: y = x makes no copy.": 0 * v,
    }
    formula = "(f(x + eps·v + eps·eᵢ) − f(x + eps·v) − f(x + eps·eᵢ) + f(x)) / eps²"
    return fitting("The product is wrong", mistakes, f"Entry i is {formula}.", rtol=1e-2)


def _uses_eps(function: Function, run: Runner, case: _Point) -> Evidence:
    """A step in proportion to the size of x or v is eps too."""
    step = _estimate(function, run, case).step
    measure = Measure(
        "factor between the step and eps", max(step / _EPS, _EPS / (step or 1e-300)), 5
    )
    if measure.failed:
        yield Fault(
            f"It evaluates func about eps = {show(_EPS)} away from x.",
            f"The nearest of its points is {step:.3g} away.",
            f"{_RECORDING}\n{_call(function, 'recorded')}\nsteps = abs(points - x).max(axis=1)\n"
            "assert eps / 5 <= steps[steps > 1e-14].min() <= 5 * eps, steps",
            _IGNORES_EPS,
        )
    yield measure


def _by_default(function: Function, run: Runner, case: _Point) -> Evidence:
    """Its own step may excuse any error, so the estimate must be of some use as well."""
    yield from _accurate(function, run, case, with_eps=False)
    problem = case.problem
    true = (problem.grad if function is GRAD else problem.hess)(problem.x)
    true = true @ case["v"] if function is HESS_VEC else true
    bug = Bug("The default step is too large or too small", f"Keep {function.signature}.")
    lines = (_call(function, with_eps=False),)
    yield from agrees(run, case, lines, true, lambda _: bug, limit=abs(true).max() / 100)


def _properties(function: Function) -> tuple[Property, ...]:
    pool = each(partial(_point, along=function is HESS_VEC))
    one = pool(Pool("one", (differences.TWO,)))
    accurate, call = partial(_accurate, function), (_call(function),)
    given = ("x", "v") if function is HESS_VEC else ("x",)
    shape = (2, 2) if function is HESS else (2,)

    def on_integers(run: Runner, case: _Point) -> Evidence:
        for found in accurate(run, case):
            yield replace(found, hint=_INTEGERS) if isinstance(found, Fault) else found

    types = Property(
        "types",
        Aspect.INTERFACE,
        "It returns a numpy array.",
        lambda run, case: is_plain(run, case, call, shape),
        one,
    )
    return named(
        function.name,
        Property(
            "value",
            Aspect.ANSWER,
            "Its error is at most that of a forward difference.",
            accurate,
            pool(differences.ordinary()),
        ),
        Property("eps", Aspect.METHOD, "Its step is eps.", partial(_uses_eps, function), one),
        Property(
            "inputs-unchanged",
            Aspect.CLAIM,
            "The caller's arrays are left unchanged.",
            lambda run, case: leaves_unchanged(run, case, call, *given),
            one,
        ),
        Property(
            "zeros",
            Aspect.INVARIANCE,
            "It is right also where entries of x are 0 or negative.",
            accurate,
            pool(differences.at("zeros", 3, (0.0, 0.0, 0.0), (-1.0, 0.0, -0.5))),
        ),
        Property(
            "defaults",
            Aspect.INTERFACE,
            "Without eps it takes a step that gives at least two digits.",
            partial(_by_default, function),
            one,
        ),
        # For the product with v, the template's own test takes a list too.
        *[types] * (function is not HESS_VEC),
        Property(
            "integers",
            Aspect.ADVICE,
            "It accepts an x of integers.",
            on_integers,
            pool(differences.at("integers", 3, (1, -1, 0))),
        ),
    )


_INTEGERS = replace(
    INTEGER_INPUT, hint="An array of integers, or one made like it, drops fractions."
)
GRAD = Function(
    "grad_finite_diff",
    "func, x, eps=1e-8",
    "the gradient",
    "Entry i is (f(x + eps·eᵢ) − f(x)) / eps, where f is func and eᵢ the i-th unit vector.",
)
HESS = Function(
    "hess_finite_diff",
    "func, x, eps=1e-5",
    "the Hessian",
    "Entry i, j is (f(x + eps·eᵢ + eps·eⱼ) − f(x + eps·eᵢ) − f(x + eps·eⱼ) + f(x)) / eps².",
)
HESS_VEC = Function(
    "hess_vec_finite_diff",
    "func, x, v, eps=1e-5",
    "the Hessian times v",
    "Entry i is (f(x + eps·v + eps·eᵢ) − f(x + eps·v) − f(x + eps·eᵢ) + f(x)) / eps².",
)
TASK = script_task(
    "course-differences",
    "The course template's gradient and Hessian by finite differences.",
    (GRAD, HESS),
    (*_properties(GRAD), *_properties(HESS)),
)
ALONG_VECTOR = script_task(
    "course-hess-vec-differences",
    "The course template's product of the Hessian with a vector, by finite differences.",
    (HESS_VEC,),
    _properties(HESS_VEC),
)
