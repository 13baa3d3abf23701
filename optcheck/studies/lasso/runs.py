"""Timed runs of the barrier method on random regressions."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

import oracles
import reference
from reference.result import Array

from ..page import Page

TOL, FIRST_T = 1e-5, 1.0
GAMMAS, INNER_TOLS, LAMBDAS = (10, 100), (1e-5, 1e-9), (0.1, 5)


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
    certified: bool


Curves = dict[Setting, Array]
"""For the first instance, a row of Newton steps, seconds and gap after each outer step."""


def regression(page: Page, n: int, m: int, instance: int) -> tuple[Array, Array]:
    rng = page.rng(n, m, instance)
    A, x = rng.standard_normal((m, n)), rng.standard_normal(n) * (np.arange(n) < 0.3 * n)
    return A, A @ x + 0.1 * rng.standard_normal(m)


def measure(page: Page, setting: Setting, instance: int, budget: float) -> tuple[Run, Array]:
    """Repeat the run until it has used `budget` seconds of processor time.

    That time is steadier than the clock on a busy machine, but too coarse for one short run or
    step. So its mean is shared among the steps by the least clock time that each took.
    """
    A, b = regression(page, setting.n, setting.m, instance)
    started, durations = time.process_time(), list[Array]()
    while not durations or time.process_time() - started <= budget:
        result = reference.barrier_lasso(
            A,
            b,
            setting.lam,
            TOL,
            gamma=setting.gamma,
            inner_tol=setting.inner_tol,
            t0=FIRST_T,
            u0=np.ones(setting.n),
            polish=False,
            history=True,
        )
        durations.append(np.diff([entry.seconds for entry in result.history], prepend=0))
    seconds = (time.process_time() - started) / len(durations)
    clock = np.min(durations, axis=0).cumsum()

    verdict = oracles.check_lasso(A, b, setting.lam, result.x, tol=TOL)
    run = Run(
        **vars(setting),
        instance=instance,
        outer=result.nit,
        newton=result.inner_nit,
        seconds=seconds,
        gap=result.gap,
        certified=page.certificates.check(
            f"{setting}, instance {instance}", verdict, result.status
        ),
    )
    newton, gaps = np.array([(entry.inner_nit, entry.gap) for entry in result.history]).T
    return run, np.column_stack([newton, clock / clock[-1] * seconds, gaps])


def experiment(
    page: Page, what: str, settings: Sequence[Setting], instances: int, budget: float
) -> tuple[list[Run], Curves]:
    runs, curves = [], Curves()
    for instance, setting in page.track(product(range(instances), settings), what):
        run, curve = measure(page, setting, instance, budget)
        runs.append(run)
        curves.setdefault(setting, curve)
    return runs, curves


def central_gaps(setting: Setting, outer: int) -> tuple[Array, Array]:
    """The outer steps, and the gap 2n/t of the central path at each."""
    k = np.arange(1.0, outer + 1)
    return k, 2 * setting.n / (FIRST_T * setting.gamma ** (k - 1))
