"""`course-proximal` and `course-proximal-fast`: proximal gradient steps, with an estimate of L.

Both try the step 1/L from L = L_0, and raise L until the step passes their test.
"""

from dataclasses import replace

import numpy as np

from ...verdict import Measure
from ..checks.miscount import through_miscount
from ..checks.proximal_fit import Step, plain_fit
from ..checks.proximal_steps import NO_MOMENTUM, SPREAD, gains_momentum
from ..families.proximal import method_properties
from ..model import Aspect, Bug, Evidence, Fault, Function, Harm, Pool, Property, Task, holds
from ..runner import Runner
from ..snippet import show
from .composite import COUPLED, CompositeCall, Method
from .runner import course_task

_IGNORES_L_0 = Bug("The search does not start from L_0", "L_0 may be ignored.", Harm.OPTION)
# Far above the L of `SPREAD`, which is 40, so that the first trial is accepted.
_LARGE_L = 1024.0


def _starts_from_l_0(run: Runner, case: CompositeCall) -> Evidence:
    """L may be halved before the first trial, and the fast method's weight be doubled."""
    step = Step(1, case.x0, case.x0, run.x(case, max_iter=1))
    if not (fit := plain_fit(case, step)).miss.passed:
        return
    ratio = fit.length * _LARGE_L
    measure = Measure("factor between the step and 1/L_0", max(ratio, 1 / ratio), 4.01)
    if measure.failed:
        yield Fault(
            f"With L_0 = {show(_LARGE_L)}, which is large enough, step 1 has about t = 1/L_0.",
            f"{step}, which has t = {show(fit.length)}.",
            "x = solve(max_iter=1).x\nd = oracle.prox(x0 - oracle.grad(x0) / L_0, 1 / L_0) - x0\n"
            "assert 0.24 < np.linalg.norm(x - x0) / np.linalg.norm(d) < 4.1, x",
            _IGNORES_L_0,
        )
    yield measure


def _is_not_plain(run: Runner, case: CompositeCall) -> Evidence:
    """An L that may fall lets the plain method keep the accelerated rate on some problems."""
    for found in gains_momentum(run, case):
        if isinstance(found, Fault) and found.hint == NO_MOMENTUM:
            yield found
    yield holds("no plain steps")


def _task(name: str, method: Method, other_name: str, what: str) -> Task:
    rule = method.rule(method.call(COUPLED, (5, 4, -3)))
    rows = method_properties(accelerated=method.returns_best, as_case=method.call)
    first = Property(
        "l-0",
        Aspect.METHOD,
        "The first step that it tries has a length of about 1/L_0.",
        _starts_from_l_0,
        Pool("large-l", (method.call(SPREAD, L_0=_LARGE_L),)),
    )
    if method.returns_best:
        # The versions of the template use three forms of the method, and return different points.
        named = {row.name: row for row in rows}
        statement = "Its steps are not those of the plain method."
        rows = [replace(named["momentum"], statement=statement, check=_is_not_plain), named["rate"]]
    own = (through_miscount(rule.witness, row) for row in (*rows, first))
    function = Function(
        method.function,
        "oracle, x_0, L_0=1, tolerance=1e-5, max_iter=1000, trace=False, display=False",
        "x, message, history",
        f"{what}, until the duality gap ≤ tolerance. It may be called {other_name}.",
    )
    promise = (
        f"The course template's {'fast ' * method.returns_best}proximal gradient method, on the "
        "LASSO. Its oracle is as in course-prox-oracle."
    )
    easy = replace(method.call(COUPLED, np.array([5.0, 4, -3])), max_iter=1000)
    return course_task(name, promise, (function,), method.properties(rule, easy, own))


TASK = _task(
    "course-proximal",
    Method("proximal_gradient_method", 1e-3, 1e-5, returns_best=False),
    "proximal_gradient_descent",
    "Steps to prox(x − ∇f(x)/L, 1/L), with L adapted from L_0",
)
FAST = _task(
    "course-proximal-fast",
    Method("proximal_fast_gradient_method", 1e-3, 1e-5, returns_best=True),
    "accelerated_proximal_gradient_descent",
    "Takes proximal steps with Nesterov's acceleration, with L adapted from L_0",
)
