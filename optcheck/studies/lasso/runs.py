"""Timed runs of the barrier method on random regressions."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

import oracles
import reference
from oracles import Outcome
from reference.lasso.barrier import LassoResult
from reference.result import Array

from ..page import Page

TOL, FIRST_T = 1e-5, 1.0
GAMMAS, INNER_TOLS, LAMBDAS = (10, 100), (1e-5, 1e-9), (0.1, 5)
_TURNS = 20


@dataclass(frozen=True)
class Setting:
    n: int
    m: int
    lam: float
    gamma: int = GAMMAS[0]
    inner_tol: float = INNER_TOLS[0]

    def __str__(self) -> str:
        return f"n = {self.n}, m = {self.m}, λ = {self.lam}, γ = {self.gamma}, ε = {self.inner_tol}"


@dataclass(frozen=True, kw_only=True)
class Run(Setting):
    instance: int
    outer: int
    newton: int
    seconds: float
    gap: float
    outcome: Outcome


Curves = dict[Setting, Array]
"""For the first instance, a row of Newton steps, seconds and gap after each outer step."""


def regression(page: Page, n: int, m: int, instance: int) -> tuple[Array, Array]:
    rng = page.rng(n, m, instance)
    A, x = rng.standard_normal((m, n)), rng.standard_normal(n) * (np.arange(n) < 0.3 * n)
    return A, A @ x + 0.1 * rng.standard_normal(m)


@dataclass
class _Trial:
    """One setting on one instance, solved again and again in order to time it.

    Processor time is steadier than the clock on a busy machine, but too coarse for one short run
    or step. So its mean is shared among the steps by the least clock time that each took.
    """

    setting: Setting
    A: Array
    b: Array
    spent: float = 0.0
    results: list[LassoResult] = field(default_factory=list)

    def repeat(self, until: float) -> None:
        while self.spent <= until:
            started = time.process_time()
            result = reference.barrier_lasso(
                self.A,
                self.b,
                self.setting.lam,
                TOL,
                gamma=self.setting.gamma,
                inner_tol=self.setting.inner_tol,
                t0=FIRST_T,
                u0=np.ones(self.setting.n),
                polish=False,
                history=True,
            )
            self.spent += time.process_time() - started
            self.results.append(result)

    def curve(self) -> Array:
        clocks = [[entry.seconds for entry in result.history] for result in self.results]
        clock = np.diff(clocks, prepend=0).min(axis=0).cumsum()
        seconds = clock / clock[-1] * self.spent / len(self.results)
        newton, gaps = np.array([(e.inner_nit, e.gap) for e in self.results[0].history]).T
        return np.column_stack([newton, seconds, gaps])

    def judged(self, page: Page, instance: int) -> Run:
        result, name = self.results[0], f"{self.setting}, instance {instance}"
        verdict = oracles.check_lasso(self.A, self.b, self.setting.lam, result.x, tol=TOL)
        return Run(
            **vars(self.setting),
            instance=instance,
            outer=result.nit,
            newton=result.inner_nit,
            seconds=self.spent / len(self.results),
            gap=result.gap,
            outcome=page.certificates.check(name, verdict, result.status),
        )


def experiment(
    page: Page, what: str, settings: Sequence[Setting], instances: int, budget: float
) -> tuple[list[Run], Curves]:
    runs, curves = list[Run](), Curves()
    for instance in page.track(range(instances), what):
        data = {size: regression(page, *size, instance) for size in {(s.n, s.m) for s in settings}}
        trials = [_Trial(s, *data[s.n, s.m]) for s in settings]
        # Taking turns, all settings suffer alike when the machine's speed drifts.
        for until, trial in product(np.linspace(0, budget, _TURNS), trials):
            trial.repeat(until)
        runs += [trial.judged(page, instance) for trial in trials]
        curves = curves or {trial.setting: trial.curve() for trial in trials}
    return runs, curves


def central_gaps(setting: Setting, outer: int) -> tuple[Array, Array]:
    """The outer steps, and the gap 2n/t of the central path at each."""
    k = np.arange(1.0, outer + 1)
    return k, 2 * setting.n / (FIRST_T * setting.gamma ** (k - 1))
