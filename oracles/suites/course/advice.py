"""Advice on what the practicals ask for, but the contracts of the first three tasks do not."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...conventions.errors import SolverError
from ..checks.path import along, steps
from ..families.descent import bowl, written
from ..model import Aspect, Bug, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import show
from .cases import OracleCall, oracle_call
from .smooth import searching

_NO_FALLBACK = Bug(
    "It does not backtrack when the Wolfe search fails",
    "scipy's search gives up after ten trials, and returns None as the step. Go on with Armijo's "
    "backtracking from alpha_0 then.",
)
# The step must be below 1e-7, which ten halvings from 1 do not reach.
_STEEP = bowl([1e7, 3e7], [1, 1])
# Here −H⁻¹∇f leads uphill, to the saddle at 0.
_SADDLE = written(
    "x[0] ** 2 - x[1] ** 2 + x[1] ** 4 / 8",
    "np.array([2 * x[0], x[1] ** 3 / 2 - 2 * x[1]])",
    "np.diag([2, 1.5 * x[1] ** 2 - 2])",
    [0.125, 0.5],
)


def _advice(name: str, statement: str, check: Any, *cases: Any) -> Property:
    return Property(name, Aspect.ADVICE, statement, check, Pool(name, cases))


def falls_back(witness: OracleCall) -> Property:
    def check(run: Runner, case: Any) -> Evidence:
        # One that gives no point when its steps run out has another finding for that.
        if not run.returns(witness, max_iter=2):
            return
        try:
            x = run.x(case, max_iter=2)
        except SolverError as error:
            yield replace(run.explain(case, error, Aspect.ADVICE), hint=_NO_FALLBACK)
            return
        if not case.f(x) < case.f(case.x0):
            yield Fault(
                "Two steps lower f.",
                f"It returned {run(case, max_iter=2).details['message']!r} and x = {show(x)}.",
                "x = solve(max_iter=2).x\nassert f(x) < f(x0), x",
                _NO_FALLBACK,
            )
        yield holds("falls back")

    statement = "With 'Wolfe', it backtracks by Armijo's rule where the Wolfe search fails."
    return _advice("fallback", statement, check, searching(witness.function, _STEEP, "Wolfe"))


def _on_saddle(run: Runner, case: Any) -> Evidence:
    answer = run(case)
    if "error" not in answer.details["message"].lower():
        x = run.x(case)
        if not case.grad(case.x0) @ (x - case.x0) <= 0:
            yield Fault(
                "The message 'newton_direction_error', or a step downhill.",
                f"It stepped uphill to {show(x)}, and returned {answer.details['message']!r}.",
                "r = solve()\nassert 'error' in r.message or grad(x0) @ (r.x - x0) <= 0, r.x",
                Bug(
                    "It steps uphill where the Hessian is indefinite",
                    "A Cholesky factorisation fails there, and so tells you. np.linalg.solve and "
                    "np.linalg.inv do not.",
                ),
            )
    yield holds("does not step uphill")


INDEFINITE = _advice(
    "indefinite",
    "It takes no step uphill where the Hessian is indefinite.",
    _on_saddle,
    replace(searching("newton", _SADDLE, "Constant", c=1.0), max_iter=1),
)


def _without_memory(run: Runner, case: Any) -> Evidence:
    hint = Bug(
        "It remembers steps although memory_size is 0",
        "pairs[-0:] is the whole list, and a list that is cut before the new pair is added keeps "
        "one. collections.deque(maxlen=memory_size) gets both right.",
    )
    for step in steps(run, case, 3):
        yield from along(step, -step.gradient, "−∇f", "d = -grad(x)", hint)


NO_MEMORY = _advice(
    "no-memory",
    "With memory_size = 0 it is gradient descent.",
    _without_memory,
    oracle_call("lbfgs", bowl([1, 2, 4], [3, -2, 2], kind="quartic"), memory_size=0),
)


def _has_effect(option: str, one: float, other: float, hint: str) -> Any:
    def check(run: Runner, case: Any) -> Evidence:
        both = [{option: value, "max_iter": 1} for value in (one, other)]
        if not all(run.returns(case, **changes) for changes in both):
            return
        x, y = (run.x(case, **changes) for changes in both)
        if np.array_equal(x, y) and not np.array_equal(x, case.x0):
            yield Fault(
                f"{option} = {one:g} and {option} = {other:g} lead to different points.",
                f"With max_iter = 1, both gave x = {show(x)}.",
                f"assert not np.array_equal(*(solve({option}=value, max_iter=1).x "
                f"for value in {one, other}))",
                Bug(f"The option {option} has no effect", hint),
            )
        yield holds(f"{option} has an effect")

    return check


def _stays_feasible(run: Runner, case: Any) -> Evidence:
    for inner in (1, 2, 3):
        if not run.returns(case, max_iter=1, max_iter_inner=inner):
            return
        answer = run(case, max_iter=1, max_iter_inner=inner)
        x, u = answer.array("x", case.n), answer.values["u"]
        if u is not None and u.size == case.n and not (abs(x) < u.ravel()).all():
            yield Fault(
                "Every Newton step keeps |x| < u.",
                f"With max_iter_inner = {inner} it returned x = {show(x)}, u = {show(u.ravel())}.",
                f"r = solve(max_iter=1, max_iter_inner={inner})\nassert (abs(r.x) < r.u).all(), r",
                Bug(
                    "A Newton step leaves the feasible set",
                    "Start the line search from min(1, 0.99·the step to the boundary). Beyond it "
                    "the barrier is NaN, and `while new > old` lets NaN through.",
                ),
            )
        yield holds("stays feasible")


def for_barrier(case: Any, outward: Any) -> tuple[Property, ...]:
    """From the start of `outward`, a full Newton step leaves the feasible set."""
    return (
        _advice(
            "c1",
            "The line search of its Newton steps uses c1.",
            # A full Newton step gains about half of what its slope predicts.
            _has_effect(
                "c1", 1e-4, 0.8, "c1 may not reach the line search, or that may not be Armijo's."
            ),
            case,
        ),
        _advice(
            "inner-steps",
            "max_iter_inner bounds the Newton steps of a centring.",
            _has_effect("max_iter_inner", 1, 40, "The inner loop may run until it has converged."),
            case,
        ),
        _advice("feasible", "Every Newton step keeps |x| < u.", _stays_feasible, outward),
    )
