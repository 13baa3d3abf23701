"""What the template's first-order methods for the LASSO have in common.

Each takes an oracle of φ(x) = ½‖Ax − b‖² + reg_coef·‖x‖₁, and stops once its duality gap is at most
tolerance. The fast and the subgradient method do not lower φ at every step, so they may return the
best point that they have seen. Its gap may exceed that of the point which they tested. But a gap
bounds φ(x) − min φ, and the best point keeps that bound. So this is what they are held to.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.problems import Regression
from ...generators.draw import Draw
from ...generators.lasso import lasso as planted
from ...verdict import Measure
from ..checks.claims import OTHER_EXIT, Check, solves
from ..checks.rows import Rows
from ..checks.stop_rule import StopRule
from ..families import lasso
from ..families.hints import ASSUMES_SCALE
from ..families.lasso import LassoCase
from ..model import Aspect, Bug, Evidence, Fault, Hint, Pool, Property, by_aspect, holds
from ..no_answer import INTEGER_INPUT
from ..runner import Runner
from ..snippet import show, source
from .cases import Call
from .claims import claims
from .counting import step_count
from .history import Columns, Point, entries
from .interface import interface
from .runner import about


@dataclass(frozen=True, eq=False, kw_only=True)
class CompositeCall(LassoCase, Call):
    x0: Array

    @property
    def arguments(self) -> dict[str, Any]:
        return {"oracle": {"A": self.A, "b": self.b, "reg_coef": self.lam}, "x_0": self.x0}

    @property
    def factory(self) -> str:
        """The template's function that makes the oracle."""
        kind = "nonsmooth" if self.function == "subgradient_method" else "prox"
        return f"create_lasso_{kind}_oracle"

    def f(self, x: Array) -> float:
        return Regression(self.A, self.b, self.lam, x).f(x)

    def excess(self, x: Array) -> float:
        assert self.x is not None
        return self.f(x) - self.f(self.x)


class _BestPoint(StopRule):
    """A point that is near enough to the minimum, but whose own gap is too large, is undecided."""

    def measure(self, case: Any, x: Array, tol: float) -> Measure:
        gap = super().measure(case, x, tol)
        return replace(gap, noise=np.inf) if gap.failed and case.excess(x) <= tol else gap


def problem(A: Any, x: Any, lam: float) -> Regression:
    """The LASSO with this minimiser, for an A with independent columns."""
    A, x = np.array(A, float), np.array(x, float)
    return Regression(A, A @ x + lam * np.linalg.lstsq(A.T, np.sign(x))[0].round(12), lam, x)


ONE_VARIABLE = problem([[1]], [1], 1)
COUPLED = problem([[2, 1, 0], [0, 2, 1], [0, 0, 2]], [1, -2, 0.5], 1)
SPARSE = problem(np.diag([1, 2, 0.5]), [0, -1, 2], 0.5)


def _drawn(draw: Draw) -> Regression:
    """So many rows keep the columns far from parallel, and first-order methods quick."""
    found = planted(draw, kind="tall", m=10, n=draw.integer(1, 3))
    return Regression(found.A / 4, found.b / 4, found.lam / 16, found.x)


@dataclass(frozen=True)
class Method:
    function: str
    tol: float
    """For the answers. Comparing rounded values of φ cannot bring the gap much below 1e-6."""
    default_tol: float
    returns_best: bool

    def call(self, given: Regression, x0: Any = 0.0, **options: float) -> CompositeCall:
        return CompositeCall(
            *(given.A, given.b, given.lam, self.tol, 2000, given.x),
            function=self.function,
            options=options,
            x0=x0 + np.zeros(given.n),
        )

    def rule(self, witness: CompositeCall) -> StopRule:
        fields = vars(replace(lasso.RULE, witness=replace(witness, tol=1e-9, max_iter=20)))
        return (_BestPoint if self.returns_best else StopRule)(**fields)

    def properties(
        self, rule: StopRule, easy: CompositeCall, own: Iterable[Property]
    ) -> tuple[Property, ...]:
        """The whole suite around a method's own checks. On `easy` it meets its default tol."""
        call, row = self.call, Rows(partial(self._solves, rule))
        plain = (call(ONE_VARIABLE, -2.0), call(COUPLED), call(SPARSE, (2, 1, -1)))
        ordinary = Pool("composite", plain, lambda draw: call(_drawn(draw)), 2)
        solved = Pool("solved", (call(ONE_VARIABLE, 1.0), call(problem([[2]], [0], 1))))
        # One step solves the first. The best point may then be exact before the tested one is.
        short = Pool("short", plain[self.returns_best :])
        shared = claims(rule, replace(ordinary, count=0), short, solved)
        goal = "φ(x) within tol of its minimum" if self.returns_best else "a duality gap of tol"
        k = 4
        scaled = call(replace(COUPLED, b=k * COUPLED.b, lam=k * COUPLED.lam, x=k * COUPLED.x))
        everything = (
            Property("solves", Aspect.ANSWER, f"It reaches {goal}.", self._solves(rule), ordinary),
            *(_of_best_point(shared, easy) if self.returns_best else shared),
            *own,
            row(
                Aspect.INVARIANCE,
                "scale",
                "It works as well when b changes units, with reg_coef and tol to match.",
                ASSUMES_SCALE,
                examples=(replace(scaled, tol=k**2 * self.tol),),
            ),
            step_count(rule),
            *interface(rule, self._columns(rule), self._traced(easy), self.default_tol),
            row(
                Aspect.ADVICE,
                "integers",
                "It accepts a start of integers.",
                INTEGER_INPUT,
                examples=(replace(call(COUPLED), x0=np.array([2, 1, -1])),),
            ),
        )
        return about(self.function, by_aspect(everything))

    def _solves(self, rule: StopRule, hint: Hint = None) -> Check:
        check = solves(rule, hint)
        return partial(_nears_minimum, check) if self.returns_best else check

    def _traced(self, easy: CompositeCall) -> tuple[CompositeCall, ...]:
        """In two variables the history holds x, which is that of the best point or of the last."""
        plane = self.call(problem([[2, 1], [0, 1]], [1, -2], 1), (3, 3))
        return (easy,) if self.returns_best else (easy, plane)

    def _columns(self, rule: StopRule) -> Columns:
        def column(value: Callable[[Any, Array], float]) -> Callable[[Any, Point], list[float]]:
            """If it returns its best point, only the first entry can be told from outside."""
            return lambda case, point: (
                [value(case, point[0])] if point[0] is case.x0 or not self.returns_best else []
            )

        return {"func": column(CompositeCall.f), "duality_gap": column(rule.error)}


def _nears_minimum(check: Check, run: Runner, case: CompositeCall) -> Evidence:
    """`check` judges by the gap, and finds the cause of a failure."""
    for found in check(run, case):
        excess = Measure("φ(x) − min φ", case.excess(x := run.x(case)), case.tol)
        if not isinstance(found, Fault):
            yield excess if excess.passed else found
            continue
        yield replace(
            found,
            expected=f"φ(x) is within tol = {show(case.tol)} of its minimum, at {show(case.x)}.",
            actual=f"It returned the status {run(case).status!r} and x = {show(x)}, where φ is "
            f"{show(excess.value)} above that.",
            replay=f"excess = oracle.func(solve().x) - oracle.func({source(case.x)})\n"
            "assert excess <= tol, excess",
        )


def _of_best_point(shared: Iterable[Property], easy: CompositeCall) -> list[Property]:
    """The claims that can be judged without knowing at which point the gap was tested."""
    success, *others = (prop for prop in shared if prop.name != "last-step")
    statement = "With the status 'converged', φ(x) is within tol of its minimum."
    return [replace(success, statement=statement), *others, _stops_on_gap(Pool("easy", (easy,)))]


def _stops_on_gap(pool: Pool) -> Property:
    def check(run: Runner, case: CompositeCall) -> Evidence:
        answer = run(case, trace=True)
        gaps = entries(answer, "duality_gap")
        if not len(gaps):
            return
        least = min(*gaps, lasso.gap(case, run.x(case, trace=True)))
        if answer.converged and least > case.tol:
            yield Fault(
                f"'converged' only once a duality gap is at most {show(case.tol)}.",
                f"It returned 'converged', and the least gap in its history is {show(least)}.",
                "r = solve(trace=True)\nassert r.status != 'converged' or "
                "min(r.history['duality_gap']) <= tol, min(r.history['duality_gap'])",
                OTHER_EXIT,
            )
        if not answer.converged and min(gaps) <= case.tol:
            yield Fault(
                f"'converged' once a duality gap is at most {show(case.tol)}.",
                f"It returned {answer.status!r}, though its history has the gap {show(min(gaps))}.",
                "r = solve(trace=True)\n"
                "assert r.status == 'converged' or min(r.history['duality_gap']) > tol, r.status",
                Bug("It goes on although the gap is small", "Compare the gap itself with tol."),
            )
        yield holds("stops on the gap")

    statement = "It reports 'converged' exactly when a duality gap that it has seen is at most tol."
    return Property("stop-rule", Aspect.CLAIM, statement, check, pool)
